"""Copies a workspace, with its inputs as workbooks or as YAML."""

import glob
import posixpath
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from calc.problems import NOWHERE, Problem, Problems, RefusedError, Source, error, stop_at_errors
from calc.roster import Roster
from talaan.audit import comparing
from talaan.calculation.results import Results
from talaan.operations.loading import calculate_workspace
from talaan.publishing.forms.inputs import input_file, read_content, renamed, schema_line, schema_name, with_files
from talaan.publishing.kinds import TABLES
from talaan.reading.files import Files, Folder, UnreadableError, resolve
from talaan.reading.forms.content import Content
from talaan.reading.tables.settings import TableSettings
from talaan.reading.tables.table import split_sheet
from talaan.reading.workspace.layout import Place, places_in
from talaan.reading.workspace.settings import Settings
from talaan.reading.yaml.record_schema import plan_of
from talaan.system.folders import BUILT_FROM

_BESIDE = ("schemas", "forms", ".gitignore", ".gitattributes", ".mail.talaan-*", "*.cmd", "*.command")


@dataclass(frozen=True)
class Converted:
    inputs: list[str]  # those that changed their form, by their new names
    renamed_tables: dict[str, str]  # tables that had the name that a form needs


def convert(workspace: Path, folder: Path, *, to_forms: bool) -> Converted:
    """Write a copy into a new or empty folder. It is kept only if it says the same and gives the same results."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        cause, remedy = f"{folder} is not an empty folder", "name a new one; nothing was written"
        raise RefusedError(NOWHERE, cause, remedy, code="folder-not-empty")
    if inside := [name for name in BUILT_FROM if folder.resolve().is_relative_to((workspace / name).resolve())]:
        cause = f"{folder} is in the workspace's {inside[0]}/ folder"
        raise RefusedError(NOWHERE, cause, "name another folder", code="out-in-workspace")
    before = calculate_workspace(workspace)
    stop_at_errors(Problems(before.run.problems.errors))
    existed = folder.exists()
    try:
        _copy(workspace, folder)
        converted = convert_inputs(folder, before.workspace.roster, to_forms=to_forms)
        if differences := list(_differences(before, calculate_workspace(folder), converted)):
            cause, remedy = "the copy would not say the same, so nothing was written", "change what is named above"
            raise RefusedError(NOWHERE, cause, remedy, "copy-differs", differences)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        if existed:
            folder.mkdir(exist_ok=True)
        raise
    return converted


def _copy(workspace: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for path in (path for pattern in (*BUILT_FROM, *_BESIDE) for path in workspace.glob(pattern)):
        if path.is_dir() and not folder.resolve().is_relative_to(path.resolve()):
            ignored = shutil.ignore_patterns("~$*", ".~lock.*")
            shutil.copytree(path, folder / path.name, ignore=ignored, ignore_dangling_symlinks=True)
        elif path.is_file():
            shutil.copy2(path, folder / path.name)
    files = Folder(workspace)
    for name in {name for place in places_in(files) for name in _named_files(files, place)}:
        if not (folder / name).exists():  # a table may lie outside inputs/
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(workspace / name, folder / name)


def _named_files(files: Files, place: Place) -> list[str]:
    found = []

    def noted(written: str) -> str:
        with suppress(UnreadableError):
            found.append(resolve(files, split_sheet(written)[0], place.name))
        return written

    with_files(read_content(files, place, Roster()), plan_of(place.kind), noted)
    return found


def convert_inputs(root: Path, roster: Roster, *, to_forms: bool) -> Converted:
    """Replace each of a workspace's inputs with the same in the other form. Use it on a copy alone."""
    files = Folder(root)
    places, spelling = places_in(files), {name.casefold(): name for name in files.names()}
    wanted = (renamed(place, as_form=True).name.casefold() for place in places if to_forms and not place.is_form)
    moved = {spelling[name]: _free_name(spelling[name], spelling) for name in wanted if name in spelling}
    written: dict[Place, bytes] = {}
    for place in places:
        content = read_content(files, place, roster)
        changed = _with_moved_tables(content, place, files, moved)
        if place.is_form != to_forms or changed != content:
            target = renamed(place, as_form=to_forms)
            has_schema = not to_forms and (root / schema_name(place.kind)).is_file()
            written[place] = input_file(target, changed, roster) + (schema_line(target) if has_schema else b"")
    for old, new in moved.items():
        (root / old).rename(root / new)
    for place, content_bytes in written.items():
        (root / place.name).unlink()
        (root / renamed(place, as_form=to_forms).name).write_bytes(content_bytes)
    return Converted([renamed(place, as_form=to_forms).name for place in written], moved)


def _free_name(name: str, taken: dict[str, str]) -> str:
    names = (f"{name[:-5]}-table{number if number > 1 else ''}.xlsx" for number in count(1))
    return next(each for each in names if each.casefold() not in taken)


def _with_moved_tables(content: Content, place: Place, files: Files, moved: dict[str, str]) -> Content:
    def name_of(written: str) -> str:
        file, sheet = split_sheet(written)
        with suppress(UnreadableError):
            if new := moved.get(resolve(files, file, place.name)):
                return posixpath.relpath(new, posixpath.dirname(place.name)) + (f"#{sheet}" if sheet else "")
        return written

    content = with_files(content, plan_of(place.kind), name_of)
    for row in content.get("tables") or () if place.kind is Settings else ():
        if isinstance(row, dict) and row.get("files"):
            row["files"] = [each for pattern in row["files"] for each in _patterns(pattern, moved)]
    return content


def _patterns(pattern: str, moved: dict[str, str]) -> Iterator[str]:
    """A setting that covered a table must cover it under its new name."""
    yield pattern
    file, sheet = split_sheet(pattern)
    for old, new in moved.items():
        if TableSettings(files=(file,)).covers(old) and not TableSettings(files=(file,)).covers(new):
            yield glob.escape(new) + (f"#{sheet}" if sheet else "")


def _differences(before: Results, after: Results, converted: Converted) -> Iterator[Problem]:
    """Compare what each open input says, and every cell of every result table. Reading compares the closed inputs."""
    if after.run.problems.errors:
        yield from after.run.problems.errors
        return
    copies, remedy = _copies(after), "write it more plainly"
    changed_on_purpose = {"tables"} if converted.renamed_tables else set()
    for plain, (name, original) in _copies(before).items():
        keys = {change.key for change in comparing.changes(original, copies[plain][1])} if plain in copies else {"all"}
        for key in sorted(keys - changed_on_purpose):
            yield error(Source.of(name), f"`{key}` would be read otherwise", remedy, code="copy-differs")
    for table in TABLES:
        if table.typed_rows(before) != table.typed_rows(after):
            yield error(NOWHERE, f"the result table {table.name}.csv would differ", remedy, code="copy-differs")


def _copies(results: Results) -> dict[str, tuple[str, comparing.Copy]]:
    workspace = results.workspace
    return {
        workspace.places[name].plain_name: (name, comparing.Copy(read.record, workspace.files, {}))
        for name, read in workspace.reads.items()
        if read.record
    }
