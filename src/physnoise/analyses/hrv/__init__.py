"""Standard heart rate variability."""

from physnoise.analyses.analysis import Analysis, Measure, Stage

HRV_MEASURES = (
    Measure("mean_rr", "Mean interval", "s", "headline"),
    Measure("sdnn", "SDNN", "s"),
    Measure("rmssd", "RMSSD", "s", "headline"),
    Measure("lf", "LF power", "s²"),
    Measure("hf", "HF power", "s²"),
)
ANALYSES = [
    Analysis(
        "hrv",
        "Standard HRV",
        measures=(
            *HRV_MEASURES,
            Measure("pat_median", "Pulse arrival time", "s"),
            Measure("pulses_found", "Beats whose pulse was found", "% of beats", "diagnostic"),
        ),
        stages=(Stage("hrv", "features:analyse", mem_mb=600, minutes=3),),
        signals=("heart",),
        starter="hrv: {}",
        rank=10,
    )
]
