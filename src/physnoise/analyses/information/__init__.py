"""Information storage and transfer between heart, breathing and brain (Zanetti et al. 2019)."""

from physnoise.analyses.analysis import Analysis, Lengths, Measure, Stage

_DIAGNOSTICS = {
    "transfer_p": "The F-test of a node's transfer",
    "conditional_p": "The F-test of a link",
    "conditional_p_surrogate": "The test of a link against surrogates of its source",
    "conditional_p_corrected": "The same, after Holm's correction over the links",
    "steady_*_p": "The check that a node's {} is steady",
    "whiteness_p": "The check that the model's residuals are uncorrelated",
    "var_order": "The model's order",
    "network_start": "Where its window begins",
    "network_blanked": "Its samples of EEG artefact",
    "network_samples": "The window's length",
}


def _starter(lengths: Lengths) -> str:
    if lengths.seconds < 150:
        return "# information: {}  # needs recordings of 150 s"
    return f"information: {{seconds: {min(lengths.seconds - 10, 300)}}}"


ANALYSES = [
    Analysis(
        "information",
        "Information dynamics",
        measures=(
            Measure("storage", "Information storage", "nats", "headline"),
            Measure("new_information", "New information", "nats"),
            Measure("transfer", "Information transfer", "nats", "headline"),
            Measure("conditional_transfer", "Conditional transfer", "nats"),
            *(Measure(name, title, role="diagnostic") for name, title in _DIAGNOSTICS.items()),
        ),
        stages=(Stage("information", "features:analyse", ("read", "correct"), mem_mb=800),),
        figures=Stage("information_figures", "figures:draw", settings=()),
        signals=("network",),
        starter=_starter,
        rank=50,
    ),
    Analysis(
        "information_experiments",
        "Information dynamics on known networks",
        experiments=Stage("information_experiment", "experiments", minutes=10),
        figures=Stage("information_experiment_figures", "figures:draw_experiments", settings=()),
        rank=93,
    ),
]
