"""The command line, and Talaan's one entry module: `main(argv)` runs a command and returns its exit status."""

import argparse
import importlib
import os
import re
import sys
from collections.abc import Sequence
from datetime import date, time
from pathlib import Path

from calc.problems import RefusedError
from talaan import __version__, console

__all__ = ["main"]

_WRONG_USAGE = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """0 means success, 1 a fault in what was read or checked, and 2 a mistake in the arguments."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "build")
    console.prepare()
    try:
        args = parser().parse_args(words)
        status: int = importlib.import_module(f"talaan.commands.{args.command}").run(args)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 1
    except KeyboardInterrupt:
        console.warn("Interrupted.")
        return _INTERRUPTED
    except argparse.ArgumentError as misuse:  # from a command, about arguments that do not go together
        console.warn(f"talaan {args.command}: {misuse}")
        return _WRONG_USAGE
    except RefusedError as refusal:
        console.warn(str(refusal))
        return 1
    except BrokenPipeError:  # as in `talaan calendar | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        console.warn(console.trouble(error))
        return 1
    return status


def _day(text: str) -> date:
    if re.fullmatch(r"(19|20|21)\d\d-\d\d-\d\d", text):
        try:
            return date.fromisoformat(text)
        except ValueError:
            pass
    raise argparse.ArgumentTypeError(f"{text} is not a date; write it as 2025-03-25")


def _time(text: str) -> time:
    if not re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]", text):
        raise argparse.ArgumentTypeError(f"{text} is not a time; write it as 16:30")
    return time.fromisoformat(text.zfill(5))


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is not a port from 0 to 65535")
    return int(text)


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a count of 1 or more")
    return int(text)


def _reason(text: str) -> str:
    if not text.strip():
        raise argparse.ArgumentTypeError("it needs a reason, which is recorded")
    return text


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="talaan",
        description="REC issuance, FIT statements and utility pass-through rates, from a folder of YAML and CSV.",
        epilog="With no command, it builds. `talaan COMMAND --help` says more.",
    )
    top.add_argument("--version", action="version", version=f"talaan {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, does: str, as_of: bool = False, jobs: bool = False) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=does, description=does[0].upper() + does[1:] + ".", allow_abbrev=False)
        sub.add_argument("--workspace", type=Path, default=Path(), metavar="DIR", help="default: the current folder")
        if as_of:
            sub.add_argument("--as-of", type=_day, metavar="DATE", help="leave out everything dated later")
        if jobs:
            sub.add_argument("--jobs", type=_jobs, metavar="N", help="documents rendered at once; default: one a core")
        return sub

    build = command("build", "write the site, documents and tables under out/", as_of=True, jobs=True)
    serve = command("serve", "build, preview on 127.0.0.1 and rebuild on each change", as_of=True, jobs=True)
    for sub in (build, serve):
        sub.add_argument("--out", type=Path, metavar="DIR", help="default: out/ in the workspace")
        sub.add_argument("--no-pdf", action="store_true", help="write the site and tables, and no documents")
    serve.add_argument("--port", type=_port, default=8000, help="default: 8000; 0 picks a free one")

    command("check", "read and calculate, write nothing, and report every problem", as_of=True)

    init = command("init", "make a starter workspace")
    init.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    starter = init.add_mutually_exclusive_group()
    starter.add_argument(
        "--for", dest="user", choices=("registrar", "fit", "reviewer", "utility"), help="default: registrar"
    )
    starter.add_argument("--example", action="store_true", help="the full example instead")

    explain = command("explain", "show how a figure was worked out, or where a REC has been", as_of=True)
    explain.add_argument("subject", metavar="ID|SERIAL", help="a member, plant or utility, or a serial number")
    explain.add_argument("period", nargs="?", metavar="PERIOD", help="such as 2025-03, or a compliance year")

    calendar = command("calendar", "list the deadlines, each with who must meet it and its clause", as_of=True)
    calendar.add_argument("--open", action="store_true", help="only what is still due or overdue")

    review = command("review", "recompute FIT SOA packets and list findings")
    review.add_argument("packets", nargs="+", type=Path, metavar="PACKET", help="a packet or a bare statement file")
    review.add_argument("--received", type=_day, metavar="DATE", help="when they arrived, to check item 10")
    review.add_argument("--out", type=Path, metavar="DIR", help="write review sheets and a batch summary here")

    keygen = command("keygen", "make a signing key")
    keygen.add_argument("file", type=Path, metavar="FILE", help="also writes FILE.pub and FILE.allowed_signers")
    keygen.add_argument("--name", metavar="NAME", help="what `verify` calls the signer; default: the file's name")

    close = command("close", "freeze everything dated up to DATE in a signed bundle", jobs=True)
    close.add_argument("date", type=_day, metavar="DATE", help="the last day to freeze")
    close.add_argument("--key", type=Path, required=True, metavar="FILE", help="an Ed25519 OpenSSH private key")
    close.add_argument("--yes", action="store_true", help="do not ask first")
    close.add_argument("--dry-run", action="store_true", help="show what would be frozen, and stop")
    close.add_argument("--anyway", type=_reason, metavar="REASON", help="close despite the objections, and record why")

    reopen = command("reopen", "undo the last `close`, unless one of its documents was mailed")
    reopen.add_argument("--reason", type=_reason, required=True, metavar="TEXT", help="recorded in the next bundle")

    command("restore", "bring back the files of a lost workspace from its archive/")

    verify = command("verify", "check digests and signatures, with no network")
    verify.add_argument("bundle", type=Path, metavar="BUNDLE", help="a zip, its unzipped folder, or archive/")
    verify.add_argument("--signers", type=Path, metavar="FILE", help="an allowed_signers file that you trust")
    verify.add_argument("--recompute", action="store_true", help="also run the calculations again")

    passwords = command("passwords", "give each member that lacks one a document password")
    passwords.add_argument("file", type=Path, metavar="FILE", help="a CSV of member,password")

    send = command("send", "email closed documents that are not yet sent")
    send.add_argument("--passwords", type=Path, required=True, metavar="FILE", help="the file from `passwords`")
    send.add_argument("--member", action="append", metavar="ID", help="only this member; may be repeated")
    send.add_argument("--kind", action="append", metavar="KIND", help="only this kind of document; may be repeated")
    send.add_argument("--period", action="append", metavar="P", help="only this period or year; may be repeated")
    send.add_argument("--dry-run", action="store_true", help="list who would get what, and connect to nothing")
    send.add_argument("--by-hand", type=_day, metavar="DATE", help="log them as sent on DATE from your own program")
    send.add_argument("--at", type=_time, metavar="HH:MM", help="with --by-hand: the Philippine time; default: 09:00")
    send.add_argument("--eml", type=Path, metavar="DIR", help="with --dry-run: write the messages here as .eml files")
    again = send.add_mutually_exclusive_group()
    again.add_argument("--resend", type=_reason, metavar="REASON", help="also take documents already sent, and log why")
    again.add_argument("--uncertain", action="store_true", help="take only the messages that may not have arrived")
    return top
