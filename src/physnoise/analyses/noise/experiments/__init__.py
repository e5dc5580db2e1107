"""Both estimators on synthetic series: a function for each key of `noise_experiments`."""

from physnoise.analyses.noise.experiments.changing import staircase, stepped, switch
from physnoise.analyses.noise.experiments.constant import (
    complexity,
    length,
    levels,
    noise_free,
    radius_step,
    rounding,
)

__all__ = ["complexity", "length", "levels", "noise_free", "radius_step", "rounding"]
__all__ += ["staircase", "stepped", "switch"]
