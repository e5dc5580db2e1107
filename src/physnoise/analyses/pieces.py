"""Run a stage on each piece of a recording, and reduce the repeats of a condition to one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob, joined
from physnoise.io import layout, store
from physnoise.signals.conditions import find_pieces


def over_pieces(
    job: RecordingJob,
    rule: str,
    stage: Callable[[RecordingJob], list[Feature]],
    conditions: dict[str, Any],
    has_tables: bool,
) -> list[Feature]:
    reading = store.load(layout.product(job.study, "read", job.stem, "reading"))
    pieces = find_pieces(conditions, reading.events, reading.start, reading.stop)
    jobs = [replace(job, piece=piece, number=k) for k, piece in enumerate(pieces)]
    repeats: dict[tuple[str, ...], list[Feature]] = {}
    for own, piece in zip(jobs, pieces, strict=True):
        features = stage(own)
        own.save(f"{rule}.features", features)
        for row in features:
            note = "; ".join(filter(None, [piece.note, row.note]))
            row = replace(row, condition=joined(piece.condition, row.condition), note=note)
            repeats.setdefault((row.condition, row.channel, row.measure), []).append(row)
    job.save("pieces", pieces)
    if has_tables:
        _join_tables(job, jobs)
    return list(map(_median, repeats.values()))


def _median(repeats: list[Feature]) -> Feature:
    measured = [row for row in repeats if np.isfinite(row.value)]
    if len(repeats) == 1 or not measured:
        return repeats[0]
    notes = [f"median of {len(measured)} of {len(repeats)} repeats", *(r.note for r in measured)]
    value = float(np.median([row.value for row in measured]))
    return replace(measured[0], value=value, note="; ".join(filter(None, dict.fromkeys(notes))))


def _join_tables(whole: RecordingJob, jobs: list[RecordingJob]) -> None:
    import pandas as pd

    from physnoise.io.tables import read_table, write_table

    tables = [
        read_table(job.draft_table).assign(condition=job.piece.condition)
        for job in jobs
        if job.piece
    ]
    write_table(whole.draft_table, pd.concat([t for t in tables if len(t)] or tables[:1]))
