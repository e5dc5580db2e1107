"""The recordings under review: their order, what the page shows of each, and saving its edits."""

import hashlib
import threading
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.edits import checked_edit, read_edits, write_edits
from physnoise.io.quality import Reading, quality_row
from physnoise.io.readers import open_recording
from physnoise.io.source import Source
from physnoise.io.tables import read_table
from physnoise.planning.study import Study
from physnoise.recording import Channel, Recording
from physnoise.review import views
from physnoise.signals.cleaning import Cleaned, clean
from physnoise.signals.edits import edited
from physnoise.signals.heart import find_heartbeats


class ChangedOnDisk(RuntimeError):
    """Someone else has saved these edits since the page read them."""


@dataclass(frozen=True)
class Opened:
    """A recording as it is without edits, so that each of them can be taken back."""

    recording: Recording
    cleaned: Cleaned
    channel: Channel | None


class Session:
    def __init__(self, studies: list[Study]) -> None:
        self._lock = threading.Lock()
        self._last: tuple[tuple[str, str], Opened] | None = None
        found = []
        for study in studies:
            judged = _judged_by_the_last_run(study)
            for stem, entry in study.entries.items():
                if not entry.excluded:
                    row = judged.get(entry.row["recording"]) or self._judged_now(study, stem)
                    found.append((_trouble(row), study, stem))
        found.sort(key=lambda item: -item[0][0])
        self._items = [(study, stem) for _, study, stem in found]
        self._remarks = [remark for (_, remark), *_ in found]

    def listing(self) -> list[dict[str, Any]]:
        """Worst first."""
        return [
            {
                "study": study.name,
                "name": study.entries[stem].row["recording"],
                "remark": remark,
                "reviewed": study.entries[stem].edits.is_file(),
            }
            for (study, stem), remark in zip(self._items, self._remarks, strict=True)
        ]

    def recording(self, k: int) -> dict[str, Any]:
        opened, path = self._opened(*self._items[k]), self._edits_file(k)
        edits = read_edits(path) if path.is_file() else []
        return views.overview(opened.recording, opened.cleaned, opened.channel) | {
            "edits": [{"action": e.action, "time": e.time, "until": e.until} for e in edits],
            "file": str(path),
            "version": _version(path),
        }

    def waveform(self, k: int, start: float, stop: float) -> dict[str, Any]:
        return views.waveform(self._opened(*self._items[k]).channel, start, stop)

    def snapped(self, k: int, time: float) -> float:
        opened = self._opened(*self._items[k])
        return views.snapped(opened.channel, opened.cleaned.raw, time)

    def save(self, k: int, rows: list[dict[str, Any]], version: str) -> str:
        """Only edits that the next run can apply are written. Returns the file's new version."""
        opened, path = self._opened(*self._items[k]), self._edits_file(k)
        edits = [
            checked_edit(str(row.get("action")), row.get("time"), row.get("until"), f"edit {n}")
            for n, row in enumerate(rows, 1)
        ]
        if opened.cleaned.raw is None:
            raise InputError("this recording has no beats to edit")
        shown = replace(opened.recording, edits=edits)
        edited(opened.cleaned.raw, shown.between(shown.start - 0.1, shown.stop + 0.1).edits)
        with self._lock:
            if version != _version(path):
                raise ChangedOnDisk(f"{path} has changed since it was opened. Reload the page.")
            write_edits(path, edits)
            return _version(path)

    def _edits_file(self, k: int) -> Path:
        study, stem = self._items[k]
        return study.entries[stem].edits

    def _opened(self, study: Study, stem: str) -> Opened:
        with self._lock:
            if self._last is None or self._last[0] != (study.name, stem):
                self._last = None  # one long recording in memory is enough
                self._last = (study.name, stem), _open(study, stem)
            return self._last[1]

    def _judged_now(self, study: Study, stem: str) -> dict[str, Any]:
        opened = self._opened(study, stem)
        return quality_row(Reading("", [], 0.0, []), opened.cleaned, [], flag_above=100)


def _open(study: Study, stem: str) -> Opened:
    settings = study.settings["beats"]
    try:
        recording = open_recording(replace(Source(**study.entries[stem].source), edits=None))
    except InputError as error:
        recording = Recording(excluded=str(error))
    heart = find_heartbeats(recording, settings["detector"])
    cardiac = recording.of_kind("ecg") + recording.of_kind("pulse")
    shown = [channel for channel in cardiac if channel.name == heart.waveform] or cardiac
    cleaned = clean(heart, study.corrects(stem), settings["method"])
    return Opened(replace(recording, channels=shown[:1]), cleaned, next(iter(shown), None))


def _judged_by_the_last_run(study: Study) -> dict[str, dict[str, Any]]:
    table = Path("results", study.name, "quality.tsv")
    rows = read_table(table).to_dict("records") if table.is_file() else []
    return {row["recording"]: row for row in rows}


def _trouble(row: dict[str, Any]) -> tuple[float, str]:
    """The share of a recording that is in doubt, by its row of quality.tsv, and that in words."""
    beats, rate, corrected, flagged, dropped, lost = (
        float(np.nan_to_num(float(row[name] or 0)))
        for name in (
            *("beats", "heart_rate_bpm", "beats_corrected", "beats_flagged"),
            *("intervals_dropped", "time_lost_s"),
        )
    )
    if not beats:
        return np.inf, "no beats"
    missing = lost * rate / 60
    share = min((corrected + max(flagged, dropped) + missing) / (beats + missing), 1)
    return share, f"{share:.1%} in doubt"


def _version(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
