"""Tasks for the tests of workers. A spawned process must be able to import them."""

import os
import signal
import time

from talaan.system.workers import meanwhile, work


def setup():
    return do


def do(task):
    if task == "die":
        os._exit(9)
    if task == "fail":
        raise ValueError(task)
    if task == "hang":
        os.write(1, b"%d\n" % os.getpid())
        time.sleep(60)
        os.write(1, b"finished\n")
    return os.getpid()


def hang():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a test run in the background ignores it
    try:
        list(work(setup, dict.fromkeys("abcdefgh", "hang"), 2))
    except KeyboardInterrupt:
        print("interrupted")


def die_unless_in(process):
    return do("process" if os.getpid() == process else "die")


def processes_used(tasks):
    with meanwhile(os.getpid) as wait:
        return {os.getpid(), wait(), *(process for _, process in work(setup, tasks, 2))}
