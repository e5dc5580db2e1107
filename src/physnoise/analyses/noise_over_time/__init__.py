"""Noise in sliding windows, and around events (Scarciglia et al., on non-stationary noise)."""

from dataclasses import replace

from physnoise.analyses.analysis import Analysis, Lengths, Stage
from physnoise.analyses.hrv import HRV_MEASURES
from physnoise.analyses.noise import SIGMAS


def _starter(lengths: Lengths) -> str:
    if lengths.beats < 300:
        return "# noise_over_time: {}  # needs recordings of two windows, 300 beats"
    return """\
noise_over_time:
  step: 5
  events: {}  # name the onsets to align to, such as {standing: "stand.up"}"""


ANALYSES = [
    Analysis(
        "noise_over_time",
        "Noise over time",
        measures=tuple(
            replace(
                measure,
                name=f"sliding_{measure.name}",
                title=f"{measure.title}, in sliding windows",
                role="headline" if measure.name == "sigma_calibrated" else "compared",
            )
            for measure in (*SIGMAS, *HRV_MEASURES)
            if not measure.name.endswith("_range")
        ),
        stages=(Stage("over_time", "features:analyse", tables="tracks", mem_mb=800),),
        figures=Stage("over_time_figures", "figures:draw"),
        signals=("heart", "events"),
        starter=_starter,
        rank=40,
    )
]
