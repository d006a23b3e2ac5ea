"""`check`: reads and calculates, and writes nothing."""

from argparse import Namespace

from talaan import console
from talaan.commands.common import calculated


def run(args: Namespace) -> int:
    results = calculated(args.workspace, args.as_of)
    files = {name for read in results.workspace.reads.values() for name in read.digests}
    notices = console.counted(len(set(results.run.problems.notices)), "notice")
    console.say(f"Checked {console.counted(len(files), 'file')}: no problems, {notices}.")
    return 0
