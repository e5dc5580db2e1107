"""The start of a job, and what it says in its log and on the console."""

import atexit
import gc
import os
import sys
import time
import traceback
from collections.abc import Iterable, Iterator
from types import TracebackType
from typing import TypeVar

Item = TypeVar("Item")
_PROGRESS_SECONDS = 30
QUIET = "PHYSNOISE_QUIET_JOBS"  # set where the console shows progress, and reports for the jobs


def start_job(log: str) -> None:
    """A script calls this before its slow imports."""
    # A short job would spend a third of its time looking for garbage that imports never leave.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    log_to(log)


def log_to(path: str) -> None:
    """From here on, prints, warnings and tracebacks go to `path`; the console gets the cause."""
    sys.stdout = sys.stderr = open(path, "w", 1, "utf-8", "backslashreplace")  # noqa: SIM115

    def explain(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        traceback.print_exception(kind, error, trace)
        _to_console(f"{kind.__name__}: {error}")

    sys.excepthook = explain


def announce(message: str) -> None:
    """Write to the log and to the console."""
    print(message)
    _to_console(message)


def _to_console(message: str) -> None:
    if QUIET not in os.environ:
        print(message, file=sys.__stderr__, flush=True)


def with_progress(items: Iterable[Item], what: str) -> Iterator[Item]:
    """Go through `items`, and print how far that has come every half minute."""
    listed, last = list(items), time.monotonic()
    for done, item in enumerate(listed):
        if time.monotonic() - last > _PROGRESS_SECONDS:
            print(f"{what}: {done} of {len(listed)}")
            last = time.monotonic()
        yield item
