"""What analyses and measures are called in the report."""

import re

_ANALYSES = {"hrv": "Standard HRV"}
_SCALES = {None: "", "_range": " / range", "_sd": " / SD"}
_MEASURES = {
    "mean_rr": "Mean interval",
    "sdnn": "SDNN",
    "rmssd": "RMSSD",
    "lf": "LF power",
    "hf": "HF power",
    "pat_median": "Pulse arrival time",
    "pulses_found": "Pulses found",
    "sigma_breathing_removed": "Noise σ once breathing is known",
    "breathing_share": "Share of noise that breathing explains",
    "k_lf": "K in the LF band",
    "k_hf": "K in the HF band",
    "storage": "Information storage",
    "transfer": "Information transfer",
}


def analysis_title(name: str) -> str:
    return _ANALYSES.get(name, name.replace("_", " ").capitalize())


def measure_title(name: str) -> str:
    if name.startswith("sliding_"):
        return f"{measure_title(name.removeprefix('sliding_'))}, in sliding windows"
    if name.startswith("pp_"):
        return f"The heartbeat model's {name.removeprefix('pp_')}"
    if noise := re.fullmatch(r"sigma_(published|calibrated)(_range|_sd)?", name):
        return f"Noise σ{_SCALES[noise[2]]}, {noise[1]}"
    return _MEASURES.get(name, name.replace("_", " ").capitalize())
