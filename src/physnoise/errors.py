"""The errors whose message is meant for the user."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A recording cannot be read. It is excluded and the study goes on."""


class ConfigError(ValueError):
    """The config or a sheet has a mistake. The run stops before any job."""


class BatchError(RuntimeError):
    """A stage failed on some of a job's recordings. The others are done, and will be kept."""


class DownloadError(RuntimeError):
    """A file cannot be fetched intact."""


def nearest_hint(word: object, valid: Iterable[str]) -> str:
    """A sentence that names the valid word nearest to a misspelt one."""
    choices = sorted(valid)
    nearest = difflib.get_close_matches(str(word).lower(), choices, n=1, cutoff=0)
    if not nearest:
        return "Nothing is valid here."
    return f"Did you mean '{nearest[0]}'? Valid: {', '.join(choices)}."
