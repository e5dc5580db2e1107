"""Whether heartbeats would be chaotic without their noise (Bianco et al. 2024)."""

from physnoise.analyses.analysis import Analysis, Lengths, Measure, Stage

_RATE = "nats per beat"


def _starter(lengths: Lengths) -> str:
    if lengths.beats < 500:
        return "# chaos: {}  # needs recordings of 500 beats"
    return f"chaos: {{beats: {min(lengths.beats, 10_000)}}}"


ANALYSES = [
    Analysis(
        "chaos",
        "Regular or chaotic?",
        measures=(
            Measure("k", "K"),
            Measure("k_lf", "K in the LF band"),
            Measure("k_hf", "K in the HF band"),
            Measure("k_calibrated", "K with the calibrated σ", role="diagnostic"),
            Measure("k_milliseconds", "Control: in milliseconds", role="diagnostic"),
            Measure("k_surrogates", "Control: IAAFT surrogates", role="diagnostic"),
            Measure("k_classical", "Classical K", role="diagnostic"),
            Measure("k_sigma_*", "The {} σ that went into K", "s", "diagnostic"),
            Measure("chaos_samples", "Length of the series", "intervals", "diagnostic"),
            Measure("skeleton_exponent", "Skeleton exponent", _RATE),
            Measure("skeleton_low", "The lower end of its 90% interval", _RATE, "diagnostic"),
            Measure("skeleton_high", "The upper end", _RATE, "diagnostic"),
            Measure(
                "skeleton_noisy_exponent",
                "The exponent along the observed orbit",
                _RATE,
                "diagnostic",
            ),
            Measure("skeleton_verdict", "-1 regular, 0 undecided, 1 chaotic", role="diagnostic"),
            Measure(
                "chaos_found_from",
                "The least share at which planted chaos is found",
                "% of variance",
                "diagnostic",
            ),
        ),
        stages=(Stage("chaos", "features:analyse"),),
        figures=Stage("chaos_figures", "figures:draw", settings=("kappa", "plant")),
        signals=("heart",),
        starter=_starter,
        rank=30,
    ),
    Analysis(
        "chaos_experiments",
        "The tests for chaos on known systems",
        experiments=Stage("chaos_experiment", "experiments", minutes=20),
        figures=Stage("chaos_experiment_figures", "figures:draw_experiments", settings=()),
        rank=91,
    ),
]
