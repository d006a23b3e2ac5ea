"""Finds a program that a tool needs. If it is not on the PATH, micromamba installs it from conda-forge under .nox/."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def program(name: str) -> list[str]:
    """Give the command that runs it."""
    if found := shutil.which(name):
        return [found]
    micromamba = shutil.which("micromamba") or sys.exit(f"Install {name}, or micromamba to fetch it.")
    prefix = Path(__file__).resolve().parent.parent / ".nox" / name
    if not any(prefix.glob(f"conda-meta/{name}-*")):
        create = ["create", "--yes", "--quiet", "--prefix", str(prefix), "--channel", "conda-forge", name]
        subprocess.run([micromamba, *create], check=True)
    return ["env", f"PATH={prefix / 'bin'}{os.pathsep}{os.environ['PATH']}", name]
