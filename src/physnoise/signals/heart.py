"""From a recording to its heartbeats, with the pulse and breathing that go with them."""

from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.recording import Beats, Channel, Event, Recording

_STRIP_SECONDS = 10.0


@dataclass(frozen=True)
class PerBeat:
    """A value at each detected R peak, NaN where there is none."""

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


def find_heartbeats(recording: Recording, detector: str = "pan-tompkins") -> Heart:
    """The recording's own beats, or else those of its first ECG channel that has a heartbeat."""
    if recording.beats is not None:
        lost = recording.beats.time_lost
        return Heart(recording.beats, time_lost=lost, events=recording.events)
    if recording.of_kind("series"):
        return Heart(None, "holds ready-made series, not heartbeats")
    if not recording.of_kind("ecg"):
        return Heart(None, recording.excluded or "no ECG channel; name one in sheet column 'ecg'")
    # Imported here because scipy.signal is slow to load, and files of beats do not need it.
    from physnoise.signals.beats import detect_beats

    refusals = []
    for ecg in recording.of_kind("ecg"):
        try:
            detection = detect_beats(ecg.samples, ecg.fs, detector)
            reason = detection.reason
        except ValueError as error:
            reason = str(error)
        if reason:
            refusals.append(f"{ecg.name} is unusable: {reason}")
            continue
        beats = replace(detection.beats, times=detection.times + ecg.start)
        notes = [
            *refusals,
            f"R peaks from {ecg.name}, {'upright' if detection.polarity > 0 else 'inverted'}",
        ]
        lost = max(float(np.diff(detection.lost).sum()), beats.time_lost)
        heart = Heart(beats, "", notes, lost, events=recording.events)
        return _with_other_signals(heart, beats.times, ecg, recording)
    ecg = recording.of_kind("ecg")[0]
    return Heart(None, "; ".join(refusals), strip=_strip([ecg], (ecg.start + ecg.stop) / 2))


def _with_other_signals(
    heart: Heart, times: np.ndarray, ecg: Channel, recording: Recording
) -> Heart:
    from physnoise.signals.pulse import breath_at_beats, pulse_arrival_times

    shown, series, notes = [ecg], {}, list(heart.notes)
    for kind, measure in (("breath", breath_at_beats), ("pulse", pulse_arrival_times)):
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
    return [c.between(middle - _STRIP_SECONDS / 2, middle + _STRIP_SECONDS / 2) for c in channels]
