"""Standard heart rate variability."""

from physnoise.analyses.analysis import Analysis, Measure, Stage
from physnoise.measures.heartbeat import checked_bands

HRV_MEASURES = (
    Measure("mean_rr", "Mean interval", "s", "headline"),
    Measure("sdnn", "SDNN", "s", skewed=True),
    Measure("rmssd", "RMSSD", "s", "headline", skewed=True),
    Measure("lf", "LF power", "s²", skewed=True),
    Measure("hf", "HF power", "s²", skewed=True),
)
STANDARD_SET = (
    *HRV_MEASURES,
    Measure("mean_hr", "Mean heart rate", "per minute"),
    Measure("pnn50", "pNN50", "%"),
    Measure("triangular_index", "Triangular index", skewed=True),
    Measure("stress_index", "Stress index", skewed=True),
    Measure("vlf", "VLF power", "s²", skewed=True),
    Measure("total_power", "Total power", "s²", skewed=True),
    Measure("lf_hf", "LF / HF", skewed=True),
    Measure("lf_nu", "LF, normalised", "% of LF + HF"),
    Measure("hf_nu", "HF, normalised", "% of LF + HF"),
    Measure("hf_peak", "HF peak", "Hz"),
    Measure("sd1", "Poincaré SD1", "s", skewed=True),
    Measure("sd2", "Poincaré SD2", "s", skewed=True),
    Measure("sample_entropy", "Sample entropy"),
    Measure("approximate_entropy", "Approximate entropy"),
    Measure("dfa_alpha1", "DFA α1"),
    Measure("dfa_alpha2", "DFA α2"),
    Measure("deceleration_capacity", "Deceleration capacity", "s"),
)
ANALYSES = [
    Analysis(
        "hrv",
        "Standard HRV",
        measures=(
            *STANDARD_SET,
            Measure("hrv_intervals", "Intervals that were used", "intervals", "diagnostic"),
            Measure("pat_median", "Pulse arrival time", "s"),
            Measure("pulses_found", "Beats whose pulse was found", "% of beats", "diagnostic"),
        ),
        stages=(Stage("hrv", "features:analyse", mem_mb=600, minutes=3),),
        figures=Stage("group_figures", "figures:draw", settings=()),
        signals=("heart",),
        starter="hrv: {}",
        check=lambda settings: checked_bands(settings["bands"]),
        rank=10,
    )
]
