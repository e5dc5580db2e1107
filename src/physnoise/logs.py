"""Send a job's output to its log file."""

import sys
import traceback
from types import TracebackType


def log_to(path: str) -> None:
    """From here on, prints, warnings and tracebacks go to `path`; the console gets the cause."""
    sys.stdout = sys.stderr = open(path, "w", buffering=1, encoding="utf-8")  # noqa: SIM115

    def explain(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        traceback.print_exception(kind, error, trace)
        print(f"{kind.__name__}: {error}", file=sys.__stderr__)

    sys.excepthook = explain


def announce(message: str) -> None:
    """Write to the log and to the console."""
    print(message)
    print(message, file=sys.__stderr__, flush=True)
