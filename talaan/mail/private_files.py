"""Keeping a secret file from other users and from version control."""

import getpass
import os
import subprocess
import sys
from pathlib import Path

from calc.problems import NOWHERE, RefusedError
from talaan import console

_OWNER_ONLY = 0o600
_NOT_IGNORED = 1  # the status of `git check-ignore`, also for a file that is already tracked


def refuse_versioned(path: Path) -> None:
    real = path.resolve()
    tree = next((folder for folder in real.parents if (folder / ".git").exists()), None)
    if tree is None:
        return
    command = ["git", "check-ignore", "--quiet", "--", real.relative_to(tree).as_posix()]
    try:
        status = subprocess.run(command, cwd=tree, capture_output=True, check=False).returncode
    except OSError:
        status = None
    if status == _NOT_IGNORED:
        remedy = "keep it outside, or name it in .gitignore; if it was ever committed, change every password"
        raise RefusedError(NOWHERE, f"{path} is in a git work tree and is not ignored", remedy)
    if status != 0:
        console.warn(f"notice: git could not say whether {path} is ignored; make sure that it is never committed")


def others_can_read(path: Path) -> bool:
    return sys.platform != "win32" and bool(path.stat().st_mode & 0o077)


def restrict(path: Path) -> None:
    path.chmod(_OWNER_ONLY)
    if sys.platform == "win32":
        command = ["icacls", str(path), "/inheritance:r", "/grant:r", f"{getpass.getuser()}:F"]
        if subprocess.run(command, capture_output=True, check=False).returncode:
            console.warn("notice: the passwords file could not be kept to its owner; check its folder's permissions")


def write_private(path: Path, content: bytes) -> None:
    """The file is replaced whole or not at all, and is never open to others, even for a moment."""
    new = path.with_name(f".{path.name}.talaan-new")
    new.unlink(missing_ok=True)
    try:
        with open(new, "xb", opener=lambda name, flags: os.open(name, flags, _OWNER_ONLY)) as file:
            restrict(new)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        new.replace(path)
    finally:
        new.unlink(missing_ok=True)
