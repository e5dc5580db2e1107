"""Score R-peak detectors against a recording's reference beats."""

from collections.abc import Callable
from functools import partial

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.recording import Channel, Recording
from physnoise.signals.beats import DETECTORS, detect_beats
from physnoise.stats.detection import score_beats
from physnoise.waveform import pieces


def analyse(job: RecordingJob) -> list[Feature]:
    return detector_features(job.recording(), job.settings["tolerance"])


def detector_features(recording: Recording, tolerance: float) -> list[Feature]:
    """F1 and its counts for each detector, on the first ECG lead. The detector is the channel."""
    leads, reference = recording.of_kind("ecg"), recording.reference
    if not leads or reference is None:
        reason = recording.excluded or "needs an ECG and sheet column 'reference'"
        return [Feature("", "f1", note=reason)]
    detectors: dict[str, Callable[[Channel], np.ndarray]] = {
        method: partial(_ours, method=method) for method in DETECTORS
    }
    features = []
    for name, detect in (detectors | {"sleepecg": _sleepecg}).items():
        try:
            score = score_beats(leads[0].start + detect(leads[0]), reference.times, tolerance)
        except (ImportError, ValueError) as error:
            features.append(Feature(name, "f1", note=f"{name}: {error}"))
            continue
        counts = {
            "beats_found": score.found,
            "beats_false": score.false,
            "beats_missed": score.missed,
        }
        features.append(Feature(name, "f1", score.f1))
        features += [Feature(name, key, n, "beats") for key, n in counts.items()]
    return features


def _ours(ecg: Channel, method: str) -> np.ndarray:
    return detect_beats(ecg.samples, ecg.fs, method).times


def _sleepecg(ecg: Channel) -> np.ndarray:
    from sleepecg import detect_heartbeats

    found = [np.empty(0)]
    for piece in pieces(ecg.samples, round(30 * ecg.fs)):
        places = piece.first + detect_heartbeats(np.nan_to_num(piece.values), ecg.fs)
        found.append(places[piece.owns(places)])
    return np.concatenate(found) / ecg.fs
