"""Runs the engine on a thread of its own, so that this one can show progress and hear Ctrl+C."""

import contextvars
import ctypes
import threading
import time
from collections.abc import Callable
from concurrent import futures
from dataclasses import dataclass
from typing import TypeVar

from ._native import Monitor

T = TypeVar("T")

# In seconds.
FIRST_BAR = 1.0
BETWEEN_UPDATES = 0.1
TIME_TO_STOP = 0.5


@dataclass
class Parts:
    """How many graphs the work has, and how many it has finished."""

    count: int = 1
    finished: int = 0


def show_progress(result: futures.Future[T], monitor: Monitor, task: str, parts: Parts, started: float) -> None:
    """Draws a bar until the result is there."""
    from tqdm.auto import tqdm

    with tqdm(desc=task, total=1, leave=False, bar_format="{desc}") as bar:
        while not futures.wait([result], BETWEEN_UPDATES).done:
            (done, total), words = monitor.progress(), [task]
            if parts.count > 1:
                words.append(f"graph {min(parts.finished + 1, parts.count)} of {parts.count}")
            if total:
                words.append(f"{done:,} of {total:,} runs")
            bar.n = max(bar.n, min(1, (parts.finished + done / max(total, 1)) / parts.count))
            bar.bar_format = "{desc} {bar}" if bar.n else "{desc}"
            bar.set_description_str(", ".join([*words, f"{time.monotonic() - started:.0f} s"]))


def computed(task: str, work: Callable[[Monitor], T], parts: Parts | None = None) -> T:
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
            show_progress(result, monitor, task, parts or Parts(), started)
    except BaseException:
        monitor.stop()
        if thread.ident and not futures.wait([result], TIME_TO_STOP).done:
            # A user's function may be in an endless loop.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident), ctypes.py_object(KeyboardInterrupt)
            )
        raise
    return result.result()
