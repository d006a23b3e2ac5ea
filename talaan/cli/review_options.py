"""The argument types that `review`, `decide` and `pay` share."""

import argparse
import re
from decimal import Decimal


def pesos(text: str) -> Decimal:
    if not re.fullmatch(r"₱?(\d{1,15}|\d{1,3}(,\d{3}){1,4})(\.\d\d?)?", text):
        raise argparse.ArgumentTypeError(f"{text} is not an amount; write it as 150,000,000.00 or 150000000")
    return Decimal(text.lstrip("₱").replace(",", "")).quantize(Decimal("0.01"))


def add_cash(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cash", type=pesos, metavar="PESOS", help="the cash available, to be shared pro rata")
    parser.add_argument("--no-pdf", action="store_true", help="write the papers as web pages, which is quicker")
