"""The errors whose message is meant for the user."""

import difflib
import errno
from collections.abc import Iterable

_OF_THE_MACHINE = (
    *(
        errno.EIO,
        errno.ENOMEM,
        errno.EMFILE,
        errno.ENFILE,
        errno.ESTALE,
        errno.ENOSPC,
        errno.EDQUOT,
    ),
    *(errno.EAGAIN, errno.EBUSY, errno.ETIMEDOUT, errno.ENOTCONN, errno.ENETDOWN, errno.EHOSTDOWN),
)


class InputError(ValueError):
    """A recording cannot be read. It is excluded and the study goes on."""


class ConfigError(ValueError):
    """The config or a sheet has a mistake. The run stops before any job."""


class BatchError(RuntimeError):
    """A stage failed on some of a job's recordings. The others are done, and will be kept."""


class DownloadError(RuntimeError):
    """A file cannot be fetched intact."""


def machine_fault_in(error: BaseException | None) -> BaseException | None:
    """The cause of `error`, if that says nothing of the file and another attempt may do better."""
    while error is not None:
        if isinstance(error, MemoryError | ImportError):
            return error
        if isinstance(error, OSError) and error.errno in _OF_THE_MACHINE:
            return error
        error = error.__cause__ or error.__context__
    return None


def nearest_hint(word: object, valid: Iterable[str]) -> str:
    """A sentence that names the valid word nearest to a misspelt one."""
    choices = sorted(valid)
    nearest = difflib.get_close_matches(str(word).lower(), choices, n=1, cutoff=0)
    if not nearest:
        return "Nothing is valid here."
    return f"Did you mean '{nearest[0]}'? Valid: {', '.join(choices)}."
