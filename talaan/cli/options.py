"""The options and argument types that commands share."""

import argparse
import re
from datetime import date, time

from calc.periods import Period


def day(text: str) -> date:
    if re.fullmatch(r"(19|20|21)\d\d-\d\d-\d\d", text):
        try:
            return date.fromisoformat(text)
        except ValueError:
            pass
    raise argparse.ArgumentTypeError(f"{text} is not a date; write it as 2025-03-25")


def period(text: str) -> Period:
    if not re.fullmatch(r"20[0-9][0-9]-(0[1-9]|1[0-2])", text):
        raise argparse.ArgumentTypeError(f"{text} is not a billing period; write it as 2026-01")
    return Period(text)


def time_of_day(text: str) -> time:
    if not re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]", text):
        raise argparse.ArgumentTypeError(f"{text} is not a time; write it as 16:30")
    return time.fromisoformat(text.zfill(5))


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is not a port from 0 to 65535")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a count of 1 or more")
    return int(text)


def reason(text: str) -> str:
    if not text.strip():
        raise argparse.ArgumentTypeError("it needs a reason, which is recorded")
    return text


def add_as_of(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--as-of", type=day, metavar="DATE", help="leave out everything dated later")


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=_count, metavar="N", help="documents rendered at once; default: one a core")


def add_strict(parser: argparse.ArgumentParser, while_: str = "a warning is not acknowledged") -> None:
    parser.add_argument("--strict", action="store_true", help=f"end with status 1 while {while_}")
