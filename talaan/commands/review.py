"""`review`: recomputes FIT SOA packets from their sources, and lists the findings."""

from argparse import Namespace
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from talaan import console
from talaan.commands.common import out_folder
from talaan.publishing.templates import Templates
from talaan.reading.files import Folder
from talaan.reading.submitted import read_surroundings
from talaan.review import wording
from talaan.review.desk import Desk
from talaan.review.report import SUMMARY, write_report


def run(args: Namespace) -> int:
    if args.out:
        _refuse_loss(out_folder(args), args.packets)
    problems = Problems()
    own = read_surroundings(Folder(args.workspace), problems)
    console.report(problems)
    if problems.errors:
        return 1
    if not own.settings and not own.roster.facilities and args.workspace.resolve() != Path.cwd().resolve():
        if not args.workspace.is_dir():
            raise RefusedError(NOWHERE, f"there is no folder {args.workspace}", "correct --workspace, or leave it out")
        console.warn(f"notice: {args.workspace} holds no workspace, so there are no FIT rates to check against")
    reviews = Desk(args.workspace, own, args.received).review(args.packets)
    for review in reviews:
        for line in wording.lines(review):
            console.say(line)
        console.say()
    console.say(wording.tally(reviews))
    if args.out:
        reviewer = own.settings.publisher if own.settings else "FIT SOA review"
        write_report(reviews, args.out, Templates(args.workspace), reviewer, args.received)
        console.say(f"Open {args.out / SUMMARY}")
    return int(any(review.findings for review in reviews))


def _refuse_loss(out: Path, packets: list[Path]) -> None:
    """The report replaces its folder whole."""
    if (out / "private").is_dir() or any(packet.resolve().is_relative_to(out.resolve()) for packet in packets):
        cause = f"{out} holds a build or a packet under review, and would be replaced"
        raise RefusedError(NOWHERE, cause, "give --out a folder of its own")
