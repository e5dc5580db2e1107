"""Multifractal coupling between EEG bands and the heartbeat (Catrambone et al. 2021)."""

from physnoise.analyses.analysis import Analysis, Measure, Stage

ANALYSES = [
    Analysis(
        "brain_heart",
        "Multifractal brain-heart coupling",
        measures=(
            Measure("pp_*", "The heartbeat model's {}"),
            Measure("power_*", "EEG power, {}"),
            Measure("pp_ks", "The model's KS distance", role="diagnostic"),
            Measure("pp_order", "Its order", role="diagnostic"),
            Measure("pp_failed", "Steps at which it found no fit", "steps", "diagnostic"),
            Measure("eeg_channels", "Channels after cleaning", "channels", "diagnostic"),
        ),
        stages=(
            Stage(
                "multiscale",
                "features:analyse",
                needs=("read", "correct"),
                settings=("seconds", "cleaning", "point_process", "leaders"),
            ),
        ),
        group=Stage(
            "coupling",
            "group:analyse",
            settings=("permutations", "paired"),
            parts=("c1", "c2", "lq1", "lq2", "lq3"),
            minutes=20,
        ),
        figures=Stage("coupling_figures", "figures:draw", settings=()),
        signals=("network",),
        starter="# brain_heart: {seconds: 180}  # with ECG and EEG of five or more subjects",
        rank=60,
    ),
    Analysis(
        "coupling_experiments",
        "The tests of coupling on known cohorts",
        experiments=Stage("coupling_experiment", "experiments", minutes=20),
        figures=Stage("coupling_experiment_figures", "figures:draw_experiments", settings=()),
        rank=92,
    ),
]
