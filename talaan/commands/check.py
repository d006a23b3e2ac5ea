"""`check`: reads and calculates, and writes nothing."""

from argparse import Namespace

from talaan import console
from talaan.commands.common import calculated
from talaan.publishing import site
from talaan.publishing.templates import Templates


def run(args: Namespace) -> int:
    results = calculated(args.workspace, args.as_of)
    if results.has_market:
        site.check(results, Templates(args.workspace))
    files = {name for read in results.workspace.reads.values() for name in read.digests}
    notices = console.counted(len(set(results.run.problems.notices)), "notice")
    console.say(f"Checked {console.counted(len(files), 'file')}: no problems, {notices}.")
    return 0
