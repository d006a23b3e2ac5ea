"""Rewrites the two lock files from `pyproject.toml`, as pip resolves it now: `python3 noxfile.py -s lock`."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEAD = "# Written by `python3 noxfile.py -s lock` from pyproject.toml.\n"
# pip resolves for this system alone. tests/test_architecture.py finds what another would add.
WINDOWS_ONLY = {'colorama==0.4.6; sys_platform == "win32"'}


def resolved(requirements: list[str]) -> set[str]:
    command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed", "--quiet", "--report", "-"]
    report = json.loads(subprocess.run([*command, *requirements], check=True, stdout=subprocess.PIPE).stdout)
    return {f"{item['metadata']['name']}=={item['metadata']['version']}" for item in report["install"]}


def write(name: str, lines: list[str]) -> None:
    (ROOT / name).write_bytes((HEAD + "".join(f"{line}\n" for line in lines)).encode())


if __name__ == "__main__":
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    running = resolved(project["dependencies"])
    developing = resolved([*running, *project["optional-dependencies"]["dev"]]) - running
    write("requirements.lock", sorted(running | WINDOWS_ONLY, key=str.casefold))
    write("requirements-dev.lock", ["-r requirements.lock", *sorted(developing, key=str.casefold)])
