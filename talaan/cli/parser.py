"""The command line's parser, put together from the modules in `commands/`."""

import argparse
import pkgutil
from importlib import import_module
from pathlib import Path

from talaan import __version__
from talaan.cli import commands


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="talaan",
        description="REC issuance, FIT statements and utility pass-through rates, from Excel, CSV and YAML files.",
        epilog="With no command, it builds. `talaan COMMAND --help` says more.",
    )
    top.add_argument("--version", action="version", version=f"talaan {__version__}")
    choices = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        command = import_module(f"{commands.__name__}.{found.name}")
        description = f"{command.HELP[0].upper()}{command.HELP[1:]}."
        own = choices.add_parser(found.name, help=command.HELP, description=description, allow_abbrev=False)
        own.add_argument("--workspace", type=Path, default=Path(), metavar="DIR", help="default: the current folder")
        own.set_defaults(run=command.run)
        command.add_arguments(own)
    return top
