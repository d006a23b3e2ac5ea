"""The program: `talaan` and `python -m talaan`."""

import os
import sys
from typing import NoReturn

from talaan.cli import main


def program() -> NoReturn:
    if sys.getfilesystemencoding() == "ascii":  # a bare C locale cannot name año.csv, and only a restart changes that
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    sys.exit(main())


if __name__ == "__main__":
    program()
