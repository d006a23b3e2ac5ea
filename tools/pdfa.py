"""Has veraPDF check one PDF of each kind from the example: `python3 noxfile.py -s pdfa`. With `-- --all`, every PDF.

Without `verapdf` on the PATH, micromamba installs it from conda-forge under `.nox/`.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from talaan.cli import main as talaan
from talaan.publishing.kinds import KINDS
from tools.conda import program

_PATTERNS = {
    **{name: f"demo/out/private/**/*-{name}-[0-9]*.pdf" for name in KINDS},
    "bulletin": "demo/out/site/**/*.pdf",
    "review sheet": "reviews/**/*.pdf",
}


def samples(scratch: Path, every: bool) -> list[Path]:
    """The largest of each kind, as the likeliest to use all of its template."""
    demo = str(scratch / "demo")
    if talaan(["init", demo, "--example"]) or talaan(["build", "--workspace", demo]):
        sys.exit("The example did not build.")
    packets = map(str, sorted(scratch.glob("demo/out/private/members/*/*.zip")))
    talaan(["review", *packets, "--workspace", demo, "--out", str(scratch / "reviews")])
    chosen = []
    for kind, pattern in _PATTERNS.items():
        found = sorted(scratch.glob(pattern), key=lambda path: path.stat().st_size)
        if not found:
            sys.exit(f"The example has no {kind}.")
        chosen += found if every else found[-1:]
    return chosen


if __name__ == "__main__":
    command = [*program("verapdf"), "--flavour", "3a", "--format", "text", "--verbose"]
    with tempfile.TemporaryDirectory() as temporary:
        files = [str(path) for path in samples(Path(temporary), "--all" in sys.argv)]
        report = subprocess.run([*command, *files], stdout=subprocess.PIPE, text=True, check=False).stdout
    passed = sum(line.startswith("PASS ") for line in report.splitlines())
    print(f"{report}veraPDF accepts {passed} of {len(files)} as PDF/A-3a.")
    sys.exit(passed != len(files))
