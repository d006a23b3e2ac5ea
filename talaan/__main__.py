"""The program: `talaan` and `python -m talaan`."""

import gc
import os
import sys
from typing import NoReturn

from talaan.cli import main


def program() -> NoReturn:
    if sys.getfilesystemencoding() == "ascii":  # a bare C locale cannot name año.csv, and only a restart changes that
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    gc.set_threshold(20_000, 50)  # a command makes millions of objects that last, and few that form cycles
    status = main()
    gc.freeze()  # spares a last search for garbage through all that the command made
    sys.exit(status)


if __name__ == "__main__":
    program()
