"""`check`: reads and calculates, and writes nothing."""

from argparse import Namespace

from talaan import console
from talaan.commands.common import calculated
from talaan.folders import OWN_PAGES


def run(args: Namespace) -> int:
    results = calculated(args.workspace, args.as_of)
    has_own_pages = any((args.workspace / folder).exists() for folder in OWN_PAGES)
    if results.has_market and (has_own_pages or results.workspace.settings.logo):
        from talaan.publishing import site  # noqa: PLC0415 - slow to import, and the built-in site needs no check
        from talaan.publishing.templates import Templates  # noqa: PLC0415

        site.check(results, Templates(args.workspace))
    files = {name for read in results.workspace.reads.values() for name in read.digests}
    notices = console.counted(len(set(results.run.problems.notices)), "notice")
    console.say(f"Checked {console.counted(len(files), 'file')}: no problems, {notices}.")
    return 0
