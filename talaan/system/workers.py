"""Work on all cores. Each worker has one task at a time, so one that dies is known by its task."""

import operator
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any, TypeVar

from calc.problems import NOWHERE, RefusedError

Task = TypeVar("Task")
Done = TypeVar("Done")
Setup = Callable[[], Callable[[Task], Done]]

_TASKS_A_WORKER = 400  # it is then replaced, so that what the PDF libraries keep cannot pile up
_WORTH_A_WORKER = 4
_MOST_WORKERS = 60  # Windows can wait for few more at once
_ONE_AT_A_TIME = threading.Lock()  # in `serve`, two threads start workers


def cores() -> int:
    """Count the processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def work(setup: Setup[Task, Done], tasks: Mapping[str, Task], jobs: int) -> Generator[tuple[str, Done], None, None]:
    """Yield each task's name and result when it ends. `setup` runs once a process, and gives the function to call."""
    jobs = min(jobs, len(tasks) // _WORTH_A_WORKER)
    if (jobs > 1 or len(tasks) > _TASKS_A_WORKER) and _can_start_workers():
        yield from _in_workers(setup, tasks, min(jobs, _MOST_WORKERS))
    elif tasks:
        do = setup()
        for name, task in tasks.items():
            yield name, attempt(do, name, task)


@contextmanager
def meanwhile(task: Callable[[], Done]) -> Iterator[Callable[[], Done]]:
    """Start a task in a worker, and give what waits for its result. If no worker gives one, the task is done here."""
    worker = None
    with suppress(OSError):
        worker = _Worker() if _can_start_workers() else None
    if worker is None:
        yield task
        return

    def result() -> Any:
        with suppress(RefusedError):
            return worker.result()
        return task()

    try:
        worker.give(_caller, "", task)
        yield result
    finally:
        worker.end()


def _caller() -> Callable[[Callable[[], Done]], Done]:
    return operator.call


def _can_start_workers() -> bool:
    """A browser has no processes, and a worker of a program that calls Talaan may start none of its own."""
    if sys.platform == "emscripten":
        return False
    from multiprocessing import current_process  # noqa: PLC0415 - Pyodide has none

    return not current_process().daemon


def attempt(do: Callable[[Task], Done], name: str, task: Task) -> Done:
    """Do one task here. A failure is refused with the task's name."""
    try:
        return do(task)
    except (RefusedError, OSError):
        raise
    except Exception as error:
        cause = f"{name} could not be made ({type(error).__name__}: {error})"
        raise RefusedError(NOWHERE, cause, "check its template and images", code="document-failed") from error


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    with suppress(EOFError, ConnectionError):
        try:
            do = pipe.recv()()
            while True:
                pipe.send(attempt(do, *pipe.recv()))
        except (RefusedError, OSError) as error:
            pipe.send(error)
            while True:  # stay until the parent has read it
                pipe.recv()


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """A spawned process first runs its parent's script again, and one that calls Talaan may have no guard."""
    with _ONE_AT_A_TIME:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


class _Worker:
    def __init__(self) -> None:
        from multiprocessing import get_context  # noqa: PLC0415 - Pyodide has none

        context = get_context("spawn")  # the one way that every system has
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with _main_module_hidden():
            self._process.start()
        theirs.close()
        self.task_name = ""
        self.tasks_given = 0

    def give(self, setup: Setup[Task, Done], name: str, task: Task) -> None:
        self.task_name = name
        with suppress(ConnectionError):  # `result` reports it
            if not self.tasks_given:
                self.pipe.send(setup)
            self.pipe.send((name, task))
        self.tasks_given += 1

    def result(self) -> Any:
        try:
            result = self.pipe.recv()
        except (EOFError, OSError):
            cause = f"the worker that was making {self.task_name} died"
            remedy = "check the free memory, and try again with --jobs 1"
            raise RefusedError(NOWHERE, cause, remedy, code="worker-died") from None
        if isinstance(result, Exception):
            raise result
        return result

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _in_workers(setup: Setup[Task, Done], tasks: Mapping[str, Task], jobs: int) -> Iterator[tuple[str, Done]]:
    from multiprocessing.connection import wait  # noqa: PLC0415 - Pyodide has none

    waiting = list(tasks.items())[::-1]
    workers: list[_Worker] = []
    try:
        workers.extend(_Worker() for _ in range(jobs))
        for worker in workers:
            worker.give(setup, *waiting.pop())
        while workers:
            ready = wait([worker.pipe for worker in workers])
            worker = next(worker for worker in workers if worker.pipe in ready)
            finished = worker.task_name, worker.result()
            workers.remove(worker)
            if not waiting or worker.tasks_given == _TASKS_A_WORKER:
                worker.end()
            if waiting:
                workers.append(_Worker() if worker.pipe.closed else worker)
                workers[-1].give(setup, *waiting.pop())
            yield finished
    finally:
        for worker in workers:
            worker.end()
