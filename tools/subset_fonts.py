"""Remakes `site_templates/fonts` from Source Sans 3: `python tools/subset_fonts.py FOLDER_OF_TTF_FILES`.

Subsetting once, here, lets every PDF embed the font whole, which is several times as fast as subsetting for each.
The Open Font License reserves the name "Source", so the subset is renamed.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FAMILY = "Talaan Sans"
WEIGHTS = {"Regular": "Regular", "Semibold": "Bold"}
CHARACTERS = [*range(0x20, 0x7F), *range(0xA0, 0x180), *map(ord, "ΔΣ∑–—‘’“”†•…‰€₱™←↑→↓−≈≠≤≥▲▼■□☐☑✓‑ ")]
TARGET = Path(__file__).resolve().parent.parent / "site_templates" / "fonts"


def make(source: Path, style: str, suffix: str, features: list[str]) -> None:
    font = TTFont(source, recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(layout_features=features, hinting=False, notdef_outline=True))
    subsetter.populate(unicodes=CHARACTERS)
    subsetter.subset(font)
    postscript_name = f"TalaanSans-{style}"
    names = {1: FAMILY, 2: style, 3: postscript_name, 4: f"{FAMILY} {style}", 6: postscript_name}
    for entry in font["name"].names:
        entry.string = names.get(entry.nameID, entry.string)
    font.flavor = "woff2" if suffix == "woff2" else None
    font.save(TARGET / f"{postscript_name}.{suffix}")


if __name__ == "__main__":
    for weight, style_name in WEIGHTS.items():
        original = Path(sys.argv[1], f"SourceSans3-{weight}.ttf")
        make(original, style_name, "ttf", [])  # no ligatures, so that a PDF's text is found as it is typed
        make(original, style_name, "woff2", ["kern"])
