"""`init`: a starter workspace for one kind of user, or the full example."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from talaan.cli import console

HELP = "make a starter workspace"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    starter = parser.add_mutually_exclusive_group()
    starter.add_argument(
        "--for", dest="user", choices=("registrar", "fit", "reviewer", "utility"), help="default: registrar"
    )
    starter.add_argument("--example", action="store_true", help="the full example instead")
    parser.add_argument("--xlsx", action="store_true", help="write its inputs as workbooks")


def run(args: Namespace) -> int:
    from talaan.operations.init import init

    folder, user = args.workspace / args.folder, args.user or "registrar"
    init(folder, None if args.example else user, xlsx=args.xlsx)
    console.say(
        f"Wrote {'the example' if args.example else f'a starter for: {user}'}. Its files are in {folder / 'inputs'}."
    )
    step = "review PACKET" if user == "reviewer" else "build"
    typed = f'"{folder}"' if " " in str(folder) else folder
    console.say(f"Next: talaan {step} --workspace {typed}")
    return 0
