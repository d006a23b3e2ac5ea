"""`decide`: records that FIT statements were approved or returned."""

from argparse import ArgumentParser, Namespace

from talaan.cli import console, options, review_options

HELP = "record that FIT statements were approved or returned"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("decision", choices=("approved", "returned"), help="what was decided")
    parser.add_argument("plants", nargs="*", metavar="PLANT", help="default: all that passed, or all to return")
    parser.add_argument("--period", type=options.period, metavar="PERIOD", help="if several are waiting")
    parser.add_argument("--date", type=options.day, metavar="DATE", help="default: today")
    parser.add_argument("--reason", type=options.reason, metavar="TEXT", help="needed to approve one with findings")
    parser.add_argument(
        "--amount", type=review_options.pesos, metavar="PESOS", help="Parts B and C, if not as recomputed"
    )


def run(args: Namespace) -> int:
    from talaan.operations.decide import decide

    decided = decide(args.workspace, args.decision, args.plants, args.period, args.date, args.reason, args.amount)
    for entry in decided.recorded:
        bill = "" if entry.amount is None else f", a bill of {entry.amount:,.2f} PHP"
        console.say(f"{entry.facility}, {entry.period}: {entry.event} on {entry.date}{bill}")
    if not decided.recorded:
        which = "passed" if args.decision == "approved" else "has findings"
        console.say(f"Nothing was recorded: no statement that {which} is waiting.")
    for row in decided.waiting:
        console.say(f"Still waiting: {row.facility}, {row.period} ({(row.verdict or 'no verdict').replace('_', ' ')})")
    return 0
