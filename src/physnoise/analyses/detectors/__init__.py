"""The R-peak detectors, scored against reference beats."""

from physnoise.analyses.analysis import Analysis, Measure, Stage

ANALYSES = [
    Analysis(
        "detectors",
        "R-peak detectors",
        measures=(
            Measure("f1", "F1"),
            Measure("beats_found", "Reference beats that were found", "beats", "diagnostic"),
            Measure("beats_false", "Detections that are no beat", "beats", "diagnostic"),
            Measure("beats_missed", "Reference beats that were missed", "beats", "diagnostic"),
        ),
        stages=(Stage("detectors", "features:analyse", needs=("read",)),),
        figures=Stage("detector_tables", "figures:draw", settings=()),
        rank=80,
    )
]
