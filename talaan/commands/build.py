"""`build`: everything under `out/`."""

from argparse import Namespace
from pathlib import Path

from calc.problems import NOWHERE, RefusedError
from talaan import console
from talaan.commands.common import calculated
from talaan.publishing.output import write_output
from talaan.publishing.staging import staged
from talaan.publishing.templates import Templates
from talaan.results import Results

SOURCES = ("inputs", "content", "site_templates", "archive")


def run(args: Namespace) -> int:
    out = out_folder(args)
    private = out / "private" / "index.html"
    if build(args).has_market:
        console.say(f"Open {out / 'site' / 'index.html'} (public) and {private} (confidential).")
    else:
        console.say(f"Open {private}")
    return 0


def out_folder(args: Namespace) -> Path:
    out: Path = args.out or args.workspace / "out"
    for kept in SOURCES:
        if out.resolve().is_relative_to((args.workspace / kept).resolve()):
            raise RefusedError(NOWHERE, f"{out} is in the workspace's {kept}/ folder", "give --out another folder")
    return out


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
