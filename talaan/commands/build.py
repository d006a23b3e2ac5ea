"""`build`: everything under `out/`."""

from argparse import Namespace

from talaan import console
from talaan.commands.common import calculated, out_folder
from talaan.publishing.output import write_output
from talaan.publishing.staging import staged
from talaan.publishing.templates import Templates
from talaan.results import Results


def run(args: Namespace) -> int:
    out = out_folder(args)
    private = out / "private" / "index.html"
    if build(args).has_market:
        console.say(f"Open {out / 'site' / 'index.html'} (public) and {private} (confidential).")
    else:
        console.say(f"Open {private}")
    return 0


def build(args: Namespace) -> Results:
    results = calculated(args.workspace, args.as_of)
    results.past.record()
    with staged(out_folder(args)) as stage:
        written = write_output(results, stage, Templates(args.workspace), not args.no_pdf, args.jobs)
    if not args.no_pdf:
        documents = console.counted(
            written.made + written.kept, "open document" if results.past.closed_on else "document"
        )
        console.say(f"{documents}: {written.made:,} made, {written.kept:,} unchanged.")
    if results.has_market and not results.past.closed_on:
        console.warn("notice: the public figures can still change; `close` them before you upload the site")
    return results
