"""`new`: the next period's files, ready to fill."""

from argparse import ArgumentParser, Namespace

from talaan.cli import console, options

HELP = "write a period's input files, with the standing rows filled in and the figures blank"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("period", type=options.period, metavar="PERIOD", help="such as 2026-02")
    parser.add_argument("--xlsx", action="store_true", help="write workbooks; default: like the period before")


def run(args: Namespace) -> int:
    from talaan.operations.new import new

    files = new(args.workspace, args.period, xlsx=args.xlsx)
    for name in files.left_alone:
        console.say(f"Left alone: {name} is there already, or is closed.")
    for name in files.written:
        console.say(f"Wrote {name}")
    if files.written:
        console.say("Next: fill them in, then run `talaan check`. Until then they count as not yet given.")
    return 0
