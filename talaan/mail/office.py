"""The inputs that mail needs. A fault in any other file, such as an open month's, does not stop it."""

from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from calc.roster import Members
from talaan.publishing.staging import MARKER
from talaan.reading.files import Files
from talaan.reading.layout import place_of
from talaan.reading.settings import Parameters, Settings
from talaan.reading.workspace import Workspace, read_workspace

_SHARED_FOLDERS = ("inputs", "out", "archive", "content", "site_templates")


def read_office(files: Files, problems: Problems) -> Workspace:
    needed = (Settings, Members, Parameters)
    others = {name for name in files.names() if not (place := place_of(name)) or place.kind not in needed}
    return read_workspace(files, problems, closed=others)


def refuse_shared_place(path: Path, root: Path) -> None:
    """What is in these folders is published, bundled or replaced, so nothing of mail's may be kept there."""
    workspace = root.resolve()
    for real in (path.resolve(), path.parent.resolve() / path.name):
        for folder in (real, *real.parents):
            shared = folder.parent == workspace and folder.name.casefold() in _SHARED_FOLDERS
            if shared or (folder / MARKER).is_file():
                cause = f"{path} is inside {folder.name}/, which Talaan publishes, archives or replaces"
                raise RefusedError(NOWHERE, cause, "keep it somewhere else, best outside the workspace")
