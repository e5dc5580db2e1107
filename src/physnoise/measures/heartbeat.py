"""Conventions that every measure of heartbeats shares."""

from collections.abc import Mapping, Sequence

VLF, LF, HF = (0.0, 0.04), (0.04, 0.15), (0.15, 0.4)  # Hz (Task Force 1996, Circulation 93:1043)
GAP = 3.0  # seconds: a longer interval is lost signal rather than a heartbeat
HRV_UNITS = {"mean_rr": "s", "sdnn": "s", "rmssd": "s", "lf": "s²", "hf": "s²"}
PULSE = "pulse intervals"  # the label of whatever was timed by a pulse wave, not by an ECG


def checked_bands(given: Mapping[str, Sequence[float]]) -> dict[str, tuple[float, float]]:
    """The usual bands, with those given in their place."""
    bands = {"vlf": VLF, "lf": LF, "hf": HF}
    for name, edges in given.items():
        if name not in bands:
            raise ValueError(f"bands are vlf, lf and hf, not {name!r}")
        if len(edges) != 2 or not 0 <= edges[0] < edges[1] <= 2 or (name != "vlf" and not edges[0]):
            raise ValueError(
                f"band {name} must rise, from above 0 to 2 Hz at most, not {list(edges)}"
            )
        bands[name] = (float(edges[0]), float(edges[1]))
    return bands
