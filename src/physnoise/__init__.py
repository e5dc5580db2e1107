"""Dynamical noise in heartbeat and EEG recordings. Times and intervals are in seconds."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from physnoise.io.readers import read_beats, read_recording
    from physnoise.measures.chaos.skeleton import skeleton_exponent
    from physnoise.measures.chaos.zero_one import classical_zero_one_test, zero_one_test
    from physnoise.measures.information import information_dynamics
    from physnoise.measures.leaders import leader_features
    from physnoise.measures.mic import mic
    from physnoise.measures.noise.estimate import estimate_noise
    from physnoise.measures.noise.track import track_noise
    from physnoise.measures.point_process.fit import fit_point_process
    from physnoise.signals.beats import detect_beats
    from physnoise.signals.correction import correct_beats
    from physnoise.signals.variability import hrv

__version__ = "0.1.0"
__all__ = [
    "classical_zero_one_test",
    "correct_beats",
    "detect_beats",
    "estimate_noise",
    "fit_point_process",
    "hrv",
    "information_dynamics",
    "leader_features",
    "mic",
    "read_beats",
    "read_recording",
    "skeleton_exponent",
    "track_noise",
    "zero_one_test",
]


def _ensure_cache_folder() -> None:
    """numba refuses to load if it can write neither beside the code nor in the user's cache."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~")
    if not any(os.access(folder, os.W_OK) for folder in (os.path.dirname(__file__), home)):
        import tempfile

        if not hasattr(os, "getuid"):  # Windows, where each user has a temporary folder
            os.environ["NUMBA_CACHE_DIR"] = os.path.join(tempfile.gettempdir(), "physnoise-numba")
            return
        # A folder of another user's could hold code of theirs, so only our own is reused.
        folder = os.path.join(tempfile.gettempdir(), f"physnoise-numba-{os.getuid()}")
        os.makedirs(folder, 0o700, exist_ok=True)
        own = os.lstat(folder).st_uid == os.getuid()
        os.environ["NUMBA_CACHE_DIR"] = folder if own else tempfile.mkdtemp()


if "NUMBA_CACHE_DIR" not in os.environ:
    _ensure_cache_folder()

# Loaded on first use: every job imports this package, and most need little of it.
_HOMES = {
    "fit_point_process": "measures.point_process.fit",
    "leader_features": "measures.leaders",
    "hrv": "signals.variability",
    "mic": "measures.mic",
    "information_dynamics": "measures.information",
    "skeleton_exponent": "measures.chaos.skeleton",
    "classical_zero_one_test": "measures.chaos.zero_one",
    "zero_one_test": "measures.chaos.zero_one",
    "correct_beats": "signals.correction",
    "detect_beats": "signals.beats",
    "estimate_noise": "measures.noise.estimate",
    "read_beats": "io.readers",
    "read_recording": "io.readers",
    "track_noise": "measures.noise.track",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'physnoise' has no attribute {name!r}")
    return getattr(import_module(f"physnoise.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
