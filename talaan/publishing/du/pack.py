"""One zip of a month's report and its supporting documents, with a list of what is in it and what is not."""

import io
import re
import zipfile
from collections.abc import Mapping
from datetime import date

from calc.du.inputs.month import UtilityMonth
from talaan.publishing.du.checklist import ITEMS, checklist, name_of
from talaan.system.digests import digest

_FIRST_ZIP_DAY, _LAST_ZIP_DAY = date(1980, 1, 1), date(2107, 12, 31)


def filing_pack(
    filed: UtilityMonth, utility_name: str, files: Mapping[str, bytes], pdf: bytes, workbook: bytes
) -> bytes:
    """`files` has each supporting document by its name in the workspace."""
    stem = f"{filed.utility}-rate-report-{filed.month}"
    entries = {f"{stem}.pdf": ("The monthly rate report", pdf), f"{stem}.xlsx": ("Its workbook", workbook)}
    for row in filed.documents:
        for path in row.file:
            folder = re.sub(r"[^\w.-]+", "-", f"{ITEMS[row.item][1]} {row.item} {row.for_ or ''}").strip("-.")
            name, number = f"{folder}/{path.rpartition('/')[2]}", 1
            while name.casefold() in map(str.casefold, entries):
                number += 1
                name = f"{folder}/{number}-{path.rpartition('/')[2]}"
            entries[name] = (name_of(row), files[path])
    lines = [f"{utility_name}: supporting documents for {filed.month.label}", "ERC Resolution 14 s.2022, Art. 3 §3", ""]
    lines += [*checklist(filed), "", "Files, each with its SHA-256", ""]
    lines += [f"{name}\r\n    {what}\r\n    {digest(content)}" for name, (what, content) in entries.items()]
    contents = {"CONTENTS.txt": "\r\n".join([*lines, ""]).encode("utf-8-sig")}
    contents |= {name: content for name, (_, content) in entries.items()}
    day, target = min(max(filed.issued_on, _FIRST_ZIP_DAY), _LAST_ZIP_DAY), io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name, (day.year, day.month, day.day, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o644 << 16  # the same on every system
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return target.getvalue()
