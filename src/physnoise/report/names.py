"""What analyses and measures are called in the report."""

import re

_ANALYSES = {"hrv": "Standard HRV"}
_MEASURES = {
    "mean_rr": "Mean interval",
    "sdnn": "SDNN",
    "rmssd": "RMSSD",
    "lf": "LF power",
    "hf": "HF power",
    "pat_median": "Pulse arrival time",
    "sd": "SD",
    "apen": "ApEn at 0.2 SD",
}


def analysis_title(name: str) -> str:
    return _ANALYSES.get(name, name.replace("_", " ").capitalize())


def measure_title(name: str) -> str:
    name = name.removeprefix("sliding_")
    if noise := re.fullmatch(r"sigma_(published|calibrated)(_range|_sd)?", name):
        return f"σ{ {'_range': ' / range', '_sd': ' / SD'}.get(noise[2], '') }, {noise[1]}"
    return _MEASURES.get(name, name.replace("_", " ").capitalize())
