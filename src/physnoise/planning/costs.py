"""The memory and time that a job asks for, from the size of its recordings."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from physnoise.io.provenance import Provenance
from physnoise.planning.batches import LARGE
from physnoise.planning.plan import Plan
from physnoise.planning.study import Study

_START_MINUTES = 3  # the first job compiles the kernels
_MB_A_DAY = 120  # for the beats of one day, and what is computed from them
_MB_A_MINUTE = 100  # of files in memory, or a tenth of those that are read in pieces
_IN_PIECES = (".edf", ".bdf", ".rec", ".hea", ".dat", ".ecg", ".vhdr", ".eeg", ".fif")
_PACKED = (".gz", ".xlsx", ".xlsm", ".xdfz", ".mat", ".acq")
_GROWTH = {"plain": 15, "packed": 60}  # of a file that is read whole, in memory

Resource = Callable[[Any, int], int]


@dataclass(frozen=True)
class Load:
    megabytes: float  # on disk
    held: float  # megabytes in memory, while its file is open
    days: float


def memory(plan: Plan, megabytes: int, reads: bool = False) -> Resource:
    """`megabytes` serve short recordings. A job that `reads` opens their files."""

    def of(wildcards: Any, attempt: int) -> int:
        more = [
            _MB_A_DAY * one.days + (one.held if reads else 0) for one in _loads(plan, wildcards)
        ]
        return _doubled(megabytes + max(more, default=0), attempt)

    return of


def runtime(plan: Plan, minutes: int, reads: bool = False) -> Resource:
    """In a batch, `minutes` serve one large recording of up to a day; else the whole job."""

    def of(wildcards: Any, attempt: int) -> int:
        loads = _loads(plan, wildcards)
        if not wildcards.get("batch"):
            return _doubled(minutes + sum(one.days for one in loads) / 10, attempt)
        shares = sum(max(min(one.megabytes * 1e6 / LARGE, 1), one.days) for one in loads)
        opened = sum(one.held + one.megabytes / 10 for one in loads) if reads else 0
        return _doubled(_START_MINUTES + minutes * shares + opened / _MB_A_MINUTE, attempt)

    return of


def _doubled(amount: float, attempt: int) -> int:
    """A retry gets twice as much."""
    return math.ceil(amount) * 2 ** (attempt - 1)


def _loads(plan: Plan, wildcards: Any) -> list[Load]:
    if not wildcards.get("study") or wildcards.get("recording"):
        return []
    study = plan.study(wildcards)
    stems = study.batches[wildcards.batch] if wildcards.get("batch") else study.entries
    return [_load(study, stem) for stem in stems]


def _load(study: Study, stem: str) -> Load:
    """Snakemake asks again when it submits a job, and by then `read` has measured the recording."""
    entry, known = study.entries[stem], Provenance.load(study.name, stem)
    size = study.size_of(entry)
    megabytes = (known.size if known and (entry.simulated or entry.remote) else size or 0) / 1e6
    suffix = Path(entry.row["path"]).suffix.lower()
    growth = 0 if suffix in _IN_PIECES else _GROWTH["packed" if suffix in _PACKED else "plain"]
    return Load(megabytes, growth * megabytes, known.seconds / 86400 if known else 0.0)
