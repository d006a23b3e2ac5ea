import multiprocessing
import os
import signal
import subprocess
import sys
from functools import partial

import pytest

from calc.problems import RefusedError
from talaan.system import workers
from talaan.system.workers import meanwhile, work
from tests import worker_tasks
from tests.support import ROOT

TASKS = {f"document {number}": "process" for number in range(10)}


def test_each_task_is_done_once_in_other_processes():
    done = list(work(worker_tasks.setup, TASKS, 2))
    assert sorted(name for name, _ in done) == sorted(TASKS)
    assert len({process for _, process in done} - {os.getpid()}) == 2


def test_a_worker_is_replaced_before_its_memory_can_pile_up(monkeypatch):
    monkeypatch.setattr(workers, "_TASKS_A_WORKER", 4)
    processes = [process for _, process in work(worker_tasks.setup, TASKS, 1)]
    assert [processes.count(process) for process in dict.fromkeys(processes)] == [4, 4, 2]


@pytest.mark.parametrize(("task", "said"), [("die", "making document 7 died"), ("fail", "document 7 could not be")])
def test_a_failure_names_its_document_and_ends_the_workers(task, said):
    with pytest.raises(RefusedError, match=said):
        list(work(worker_tasks.setup, TASKS | {"document 7": task}, 2))
    assert multiprocessing.active_children() == []


def test_a_script_with_no_guard_is_not_run_again_by_its_workers(tmp_path):
    (script := tmp_path / "script.py").write_text(
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); print('started', flush=True)\n"
        "from tests.worker_tasks import setup, work\n"
        f"print(len(list(work(setup, {TASKS}, 2))))",
        encoding="utf-8",
    )
    assert subprocess.run([sys.executable, script], capture_output=True, check=True).stdout.split() == [
        b"started",
        b"10",
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_ends_workers_that_are_in_the_middle_of_a_task():
    command = [sys.executable, "-c", "from tests.worker_tasks import hang; hang()"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, start_new_session=True) as parent:
        busy = [int(parent.stdout.readline()) for _ in range(2)]
        os.killpg(parent.pid, signal.SIGINT)
        assert parent.stdout.read() == b"interrupted\n"
    for process in busy:
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


def test_a_task_is_done_meanwhile_in_another_process():
    with meanwhile(os.getpid) as wait:
        assert wait() != os.getpid()
    assert multiprocessing.active_children() == []


def test_that_task_is_done_here_if_its_worker_dies():
    with meanwhile(partial(worker_tasks.die_unless_in, os.getpid())) as wait:
        assert wait() == os.getpid()


def test_a_program_s_own_worker_does_all_the_work_itself():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert len(pool.apply(worker_tasks.processes_used, (TASKS,))) == 1
