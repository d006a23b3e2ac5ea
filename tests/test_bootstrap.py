"""The bootstrap, in a checkout of its own whose pip is a stand-in: the real one takes a minute and a network."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support import ROOT, write

STAND_INS = {
    "stand_ins/sitecustomize.py": """
        import venv

        venv.EnvBuilder._setup_pip = lambda *_: None
    """,
    "stand_ins/pip.py": """
        import os, pathlib, sys, time

        with open(pathlib.Path(__file__).with_name("installs.txt"), "a") as log:
            print(pathlib.Path(sys.argv[-1]).name, file=log)
        pathlib.Path(sys.prefix, os.environ["INSTALL"]).touch()
        if os.environ["INSTALL"] == "hangs":
            print("installing", flush=True)
            time.sleep(60)
        sys.exit(os.environ["INSTALL"] == "fails")
    """,
    "talaan/__main__.py": """
        import sys

        print(sys.prefix, *sys.argv[2:], sep="|")
        sys.exit(int(sys.argv[1]))
    """,
    "requirements.lock": "first==1\n",
}


class Checkout:
    def __init__(self, root):
        self.root = write(root, STAND_INS)
        for name in ("bootstrap.py", "build.py"):
            shutil.copy(ROOT / name, root)

    def start(self, *args, install="works"):
        environment = {**os.environ, "PYTHONPATH": str(self.root / "stand_ins"), "INSTALL": install}
        command = [sys.executable, self.root / "build.py", *args]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen(command, env=environment, cwd=self.root.parent, start_new_session=True, **pipes)

    def run(self, *args, install="works"):
        process = self.start(*args, install=install)
        out, err = process.communicate()
        return process.returncode, out, err

    @property
    def installs(self):
        return len((self.root / "stand_ins/installs.txt").read_bytes().splitlines())


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path / "a checkout")


def test_it_prepares_once_and_keeps_the_arguments_and_the_exit_status(checkout):
    status, out, err = checkout.run("3", "two words")
    assert (status, out) == (3, f"{checkout.root / '.venv'}|two words\n")
    assert "Preparing .venv" in err
    assert checkout.run("0")[::2] == (0, "")
    assert checkout.installs == 1


def test_a_changed_lock_file_or_another_python_means_preparing_again(checkout):
    checkout.run("0")
    write(checkout.root, {"requirements.lock": "first==2\n"})
    assert (checkout.run("0")[0], checkout.installs) == (0, 2)
    write(checkout.root, {".venv/pyvenv.cfg": "version = 3.1.0\n"})
    assert (checkout.run("0")[0], checkout.installs) == (0, 3)


def test_a_failed_installation_is_explained_and_tried_again(checkout):
    status, out, err = checkout.run("0", install="fails")
    assert (status, out) == (1, "")
    assert "Could not prepare" in err
    assert "Traceback" not in err
    assert (checkout.run("0")[0], checkout.installs) == (0, 2)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no process groups to signal")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_an_interrupted_installation_is_thrown_away(checkout, name, status):
    process = checkout.start("0", install="hangs")
    assert "installing\n" in iter(process.stderr.readline, "")
    os.killpg(process.pid, getattr(signal, name))
    process.communicate()
    assert process.returncode == status
    assert (checkout.run("0")[0], checkout.installs) == (0, 2)
    assert not (checkout.root / ".venv/hangs").exists()


def test_two_at_once_prepare_once(checkout):
    both = [checkout.start("0"), checkout.start("0")]
    assert [process.communicate()[0].count(".venv") for process in both] == [1, 1]
    assert checkout.installs == 1
