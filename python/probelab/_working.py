"""Runs the engine on a thread of its own, so that this one can show progress and hear Ctrl+C."""

import contextvars
import ctypes
import threading
import time
from collections.abc import Callable
from concurrent import futures
from typing import TypeVar

from ._native import Monitor

T = TypeVar("T")

# In seconds.
FIRST_BAR = 1.0
BETWEEN_UPDATES = 0.1
TIME_TO_STOP = 0.5


def show_progress(result: futures.Future[T], monitor: Monitor, task: Callable[[], str], started: float) -> None:
    """Draws a bar until the result is there."""
    from tqdm.auto import tqdm

    # A notebook's bar appears only if it has a total from the start.
    with tqdm(desc=task(), total=1, leave=False, bar_format="{desc}") as bar:
        while not futures.wait([result], BETWEEN_UPDATES).done:
            done, total = monitor.progress()
            bar.n, bar.total = done, total or 1
            bar.bar_format = "{desc} {bar} {n:,}/{total:,} runs" if total else "{desc}"
            bar.set_description_str(f"{task()}, {time.monotonic() - started:.0f} s")


def computed(task: str | Callable[[], str], work: Callable[[Monitor], T]) -> T:
    """The result of `work`, or its exception with its own traceback. `task` says what is being done."""
    monitor, started = Monitor(), time.monotonic()
    result = futures.Future[T]()

    def carry_out() -> None:
        try:
            result.set_result(work(monitor))
        except BaseException as error:  # noqa: BLE001 - the caller gets it
            result.set_exception(error)

    # A solver that has not yet heard of the stop must not keep the program from ending.
    thread = threading.Thread(target=contextvars.copy_context().run, args=[carry_out], name="probelab", daemon=True)
    try:
        thread.start()
        if not futures.wait([result], FIRST_BAR).done:
            show_progress(result, monitor, task if callable(task) else lambda: task, started)
    except BaseException:
        monitor.stop()
        if thread.ident and not futures.wait([result], TIME_TO_STOP).done:
            # A user's function may be in an endless loop.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident), ctypes.py_object(KeyboardInterrupt)
            )
        raise
    return result.result()
