"""Runs a module in `.venv`, first bringing that in line with a lock file. It needs the standard library alone."""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(lock_file: str, arguments: list[str]) -> NoReturn:
    """Ends with the module's own exit status."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python reaches first
        sys.exit("Talaan needs Python 3.11 or later.")
    try:
        if not _is_ready(lock_file):
            with _alone():
                _prepare(lock_file)
    except KeyboardInterrupt:
        sys.exit(130)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not prepare {VENV}: {error}\nCheck the network and that Python has venv, and run this again.")
    # -P keeps the current folder off the import path, so the checkout is named instead.
    search_path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    environment = {**os.environ, "PYTHONPATH": search_path}
    command = [str(PYTHON), "-P", "-m", *arguments]
    if os.name != "nt":
        os.execve(PYTHON, command, environment)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the command too, which must be left to tidy up
    sys.exit(subprocess.call(command, env=environment))


def _stamp(lock_file: str) -> Path:
    """Written last, so an interrupted installation is never taken for a finished one."""
    return VENV / f"{lock_file}.installed"


def _wanted(lock_file: str) -> bytes:
    """The development lock includes the other, so either one changing means installing again."""
    locks = b"".join((ROOT / name).read_bytes() for name in sorted({"requirements.lock", lock_file}))
    return hashlib.sha256(locks).hexdigest().encode()


def _has_this_python() -> bool:
    """An upgrade of the system's Python leaves the old one's packages behind."""
    settings = VENV / "pyvenv.cfg"
    version = b"version = %d.%d." % sys.version_info[:2]
    return PYTHON.exists() and settings.is_file() and version in settings.read_bytes()


def _is_ready(lock_file: str) -> bool:
    return _has_this_python() and _stamp(lock_file).is_file() and _stamp(lock_file).read_bytes() == _wanted(lock_file)


def _prepare(lock_file: str) -> None:
    if _is_ready(lock_file):  # another process did it while this one waited
        return
    print(f"Preparing {VENV.name} from {lock_file}. This is done once.", file=sys.stderr, flush=True)
    if not _has_this_python() or not any(VENV.glob("*.installed")):
        venv.create(VENV.resolve(), clear=True, with_pip=True, symlinks=os.name != "nt")
    for stamp in VENV.glob("*.installed"):
        stamp.unlink()
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement"]
    subprocess.run([*install, str(ROOT / lock_file)], check=True, stdout=sys.stderr)
    for name in {"requirements.lock", lock_file}:
        _stamp(name).write_bytes(_wanted(name))


@contextmanager
def _alone() -> Iterator[None]:
    """The lock stands beside the real folder, since several checkouts may link to one `.venv`."""
    with VENV.resolve().with_name(".venv.lock").open("ab") as lock:
        if sys.platform == "win32":
            import msvcrt  # noqa: PLC0415 - only Windows has it

            while True:
                with suppress(OSError):  # it gives up after ten seconds
                    msvcrt.locking(lock.fileno(), msvcrt.LK_LOCK, 1)
                    break
        else:
            import fcntl  # noqa: PLC0415 - Windows has none

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
