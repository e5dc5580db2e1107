"""From a recording to its heartbeats, with the pulse and breathing that go with them."""

from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.errors import InputError
from physnoise.measures.heartbeat import PULSE
from physnoise.recording import Beats, Channel, Edit, Event, Recording
from physnoise.signals.detection import Detection, unusable
from physnoise.signals.edits import edited

_STRIP_SECONDS = 10.0
_SOUND = 0.1


@dataclass(frozen=True)
class PerBeat:
    """A value at each detected beat, NaN where there is none."""

    channel: str
    times: np.ndarray
    values: np.ndarray


@dataclass(frozen=True)
class Heart:
    beats: Beats | None
    problem: str = ""  # why there are no beats
    notes: list[str] = field(default_factory=list)
    time_lost: float = 0.0
    arrival: PerBeat | None = None
    breath: PerBeat | None = None
    strip: list[Channel] = field(default_factory=list)  # a few seconds, to check by eye
    events: list[Event] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)  # that the beats have had
    waveform: str = ""  # the channel in which they were detected

    def between(self, start: float, stop: float) -> "Heart":
        def cut(series: PerBeat | None) -> PerBeat | None:
            if series is None:
                return None
            inside = (series.times >= start) & (series.times <= stop)
            return PerBeat(series.channel, series.times[inside], series.values[inside])

        beats = None if self.beats is None else self.beats.between(start, stop)
        if beats is not None and beats.times.size < 3:
            return Heart(None, f"under 3 beats from {start:g} to {stop:g} s")
        events = [event for event in self.events if start <= event.time <= stop]
        return replace(
            self, beats=beats, arrival=cut(self.arrival), breath=cut(self.breath), events=events
        )


def find_heartbeats(recording: Recording, detector: str = "pan-tompkins") -> Heart:
    """The recording's own beats; else those of its first sound ECG, or else pulse wave."""
    if recording.beats is not None:
        lost = recording.beats.time_lost
        return Heart(
            recording.beats, time_lost=lost, events=recording.events, edits=recording.edits
        )
    if recording.of_kind("series"):
        return Heart(None, "holds ready-made series, not heartbeats")
    channels = recording.of_kind("ecg") + recording.of_kind("pulse")
    if not channels:
        absent = "no ECG or pulse channel; name one in sheet column 'ecg' or 'pulse'"
        return Heart(None, recording.excluded or absent)
    detections, refusals = _detections(channels, detector)
    if not detections:
        first = channels[0]
        return Heart(
            None, "; ".join(refusals), strip=_strip([first], (first.start + first.stop) / 2)
        )
    channel, detection = min(detections, key=lambda found: _flaws(*found))
    if _flaws(channel, detection) > _flaws(*detections[0]) / 2:
        channel, detection = detections[0]
    try:
        beats = edited(
            replace(detection.beats, times=detection.times + channel.start), recording.edits
        )
    except InputError as error:
        return Heart(None, str(error))
    if not beats.times.size:
        return Heart(None, "the edits leave no beats")
    found = PULSE if beats.from_pulse else "R peaks"
    upright = "upright" if detection.polarity > 0 else "inverted"
    notes = [*refusals, f"{found} from {channel.name}, {upright}"]
    lost = max(float(np.diff(detection.lost).sum()), beats.time_lost)
    heart = Heart(
        beats,
        "",
        notes,
        lost,
        events=recording.events,
        edits=recording.edits,
        waveform=channel.name,
    )
    return _with_other_signals(heart, beats.times, channel, recording)


def _detections(
    channels: list[Channel], detector: str
) -> tuple[list[tuple[Channel, Detection]], list[str]]:
    """Up to the first without flaws. In one lead, P or T waves may pass for beats."""
    # Imported here because scipy.signal is slow to load, and files of beats do not need it.
    from physnoise.signals.beats import detect_beats

    found: list[tuple[Channel, Detection]] = []
    refusals = []
    for channel in channels:
        if found and (channel.kind != found[0][0].kind or _flaws(*found[-1]) < _SOUND):
            break
        try:
            detection = detect_beats(channel.samples, channel.fs, detector, channel.kind)
        except ValueError as error:
            detection = unusable(str(error))
        if detection.usable:
            found.append((channel, detection))
        else:
            refusals.append(f"{channel.name} is unusable: {detection.reason}")
    return found, refusals


def _flaws(channel: Channel, detection: Detection) -> float:
    """The usual change from one interval to the next, plus the time without beats, as shares."""
    intervals = detection.intervals
    unevenness = np.median(np.abs(np.diff(intervals))) / np.median(intervals)
    return float(unevenness + 1 - intervals.sum() / (channel.stop - channel.start))


def _with_other_signals(
    heart: Heart, times: np.ndarray, source: Channel, recording: Recording
) -> Heart:
    from physnoise.signals.pulse import breath_at_beats, pulse_arrival_times

    shown, series, notes = [source], {}, list(heart.notes)
    measures = {"breath": breath_at_beats, "pulse": pulse_arrival_times}
    if source.kind == "pulse":
        del measures["pulse"]  # its arrival counts from an R peak
    for kind, measure in measures.items():
        channels = recording.of_kind(kind)
        for channel in channels:
            try:
                series[kind] = PerBeat(channel.name, times, measure(channel, times))
                channels = [channel]
                break
            except ValueError as error:
                notes.append(str(error))
        shown += channels[:1]
    strip = _strip(shown, times[times.size // 2])
    arrival, breath = series.get("pulse"), series.get("breath")
    return replace(heart, notes=notes, strip=strip, arrival=arrival, breath=breath)


def _strip(channels: list[Channel], middle: float) -> list[Channel]:
    half = _STRIP_SECONDS / 2
    return [channel.between(middle - half, middle + half).loaded() for channel in channels]
