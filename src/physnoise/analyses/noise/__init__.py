"""Dynamical noise in heartbeats, in EEG and in known systems (Scarciglia et al. 2024)."""

from dataclasses import replace
from fnmatch import fnmatchcase

from physnoise.analyses.analysis import Analysis, Lengths, Measure, Settings, Stage

SIGMAS = (
    Measure("sigma_published", "Noise σ, published", skewed=True),
    Measure("sigma_published_range", "Noise σ / range, published", "% of range"),
    Measure("sigma_published_sd", "Noise σ / SD, published", "% of SD"),
    Measure("sigma_calibrated", "Noise σ, calibrated", role="headline", skewed=True),
    Measure("sigma_calibrated_range", "Noise σ / range, calibrated", "% of range"),
    Measure("sigma_calibrated_sd", "Noise σ / SD, calibrated", "% of SD"),
)
_DIAGNOSTICS = {
    "sigma_calibrated_low": "The lower end of the calibrated σ's 95% interval",
    "sigma_calibrated_high": "Its upper end",
    "sigma_calibrated_robust": "σ from the residuals' median absolute deviation",
    "sigma_calibrated_linear": "σ by a linear model",
    "noise_samples": "Length of the series that the published estimator read",
}
_OF_SURROGATES = {
    "low": "The 2.5th percentile of σ in {kind} surrogates, by the {{}} estimator",
    "median": "Their median",
    "high": "Their 97.5th percentile",
    "significant": "1 if σ lies outside those percentiles",
    "p": "The two-sided rank p",
}
_SHARED = (
    *SIGMAS,
    *(Measure(name, title, role="diagnostic") for name, title in _DIAGNOSTICS.items()),
    *(
        Measure(f"{kind}_*_{end}", title.format(kind=kind), role="diagnostic")
        for kind in ("permutation", "iaaft")
        for end, title in _OF_SURROGATES.items()
    ),
)


def _wants_surrogates(settings: Settings, recording: str) -> bool:
    chosen = settings["surrogates"]
    return chosen["count"] > 0 and any(fnmatchcase(recording, p) for p in chosen["recordings"])


def _heart_starter(lengths: Lengths) -> str:
    if lengths.beats < 100:
        return "# heart_noise: {}  # needs recordings of 100 beats"
    return f"""\
heart_noise:
  beats: {min(lengths.beats, 10_000)}  # noise depends on length; nearly all have this many
  surrogates: {{count: 50}}"""


def _eeg_starter(lengths: Lengths) -> str:
    if lengths.seconds < 5:
        return "# eeg_noise: {}  # needs recordings of 5 s"
    return f"""\
eeg_noise:
  seconds: {min(lengths.seconds, 60)}
  surrogates: {{count: 0}}  # 50 take about half a second for each channel"""


_SURROGATES = Stage(
    "surrogates",
    "surrogates:analyse",
    needs=("noise",),
    settings=(
        "m",
        "window",
        "surrogates.count",
        "surrogates.kinds",
        "surrogates.channels",
        "surrogates.exact",
    ),
    only=_wants_surrogates,
    threaded=True,
    mem_mb=800,
    minutes=30,
)
_FIGURES = Stage("noise_figures", "figures:draw", settings=("m", "window"), mem_mb=1200)

ANALYSES = [
    Analysis(
        "heart_noise",
        "Heartbeat noise",
        measures=(
            *_SHARED,
            Measure("sigma_breathing_removed", "Noise σ once breathing is known", "s", skewed=True),
            Measure("sigma_breathing_kept", "σ of the same beats without that", "s", "diagnostic"),
            Measure(
                "breathing_share", "Share of noise that breathing explains", "% of noise variance"
            ),
            Measure("segment_start", "Where the segment begins", "s", "diagnostic"),
            Measure("segment_stop", "Where it ends", "s", "diagnostic"),
            Measure("segment_doubtful", "Its doubtful intervals", "intervals", "diagnostic"),
            Measure("segment_fibrillation", "Its share of fibrillation", "%", "diagnostic"),
            Measure("segment_mean", "Its mean interval", "s", "diagnostic"),
            Measure(
                "segment_central_range", "Its range from percentile 1 to 99", "s", "diagnostic"
            ),
            Measure("segment_rmssd", "Its RMSSD", "s", "diagnostic"),
        ),
        stages=(
            Stage(
                "noise",
                "features:of_heart",
                settings=("m", "window", "beats", "allow_shorter", "every_segment"),
                threaded=True,
                mem_mb=800,
            ),
            replace(_SURROGATES, minutes=5),
        ),
        figures=_FIGURES,
        signals=("heart",),
        starter=_heart_starter,
        rank=20,
    ),
    Analysis(
        "eeg_noise",
        "EEG noise",
        measures=_SHARED,
        stages=(
            Stage(
                "noise",
                "features:of_eeg",
                needs=("read",),
                settings=("m", "window", "seconds", "percentile"),
                threaded=True,
                mem_mb=800,
            ),
            _SURROGATES,
        ),
        figures=_FIGURES,
        signals=("eeg",),
        starter=_eeg_starter,
        rank=70,
    ),
    Analysis(
        "noise_experiments",
        "The noise estimators on known systems",
        experiments=Stage("noise_experiment", "experiments", minutes=30),
        figures=Stage("noise_experiment_figures", "experiments.figures:draw", settings=()),
        rank=90,
    ),
]
