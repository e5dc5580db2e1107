"""Where the files that pass between rules lie. An argument may be a wildcard, such as "{study}"."""


def product(study: str, folder: str, stem: str, name: str = "") -> str:
    """What a stage stored of a recording. `folder` is its analysis, or read, beats or correct."""
    return f"results/{study}/work/{folder}/{'.'.join(filter(None, [stem, name]))}.npz"


def provenance(study: str, stem: str) -> str:
    return f"results/{study}/work/read/{stem}.provenance.json"


def features(study: str, analysis: str, stem: str, rule: str) -> str:
    return product(study, analysis, stem, f"{rule}.features")


def receipt(study: str, folder: str, batch: str, rule: str) -> str:
    """The output of a job that works through recordings. It lists those that are done."""
    return f"results/{study}/work/{folder}/{batch}.{rule}.json"


def part(study: str, analysis: str, name: str) -> str:
    """The results of one job's experiments, or of its parts of a test over subjects."""
    return f"results/{study}/work/{analysis}/parts/{name}.npz"


def draft_table(study: str, analysis: str, stem: str) -> str:
    return f"results/{study}/work/{analysis}/{stem}.tsv"


def table(study: str, folder: str, stem: str) -> str:
    return f"results/{study}/{folder}/{stem}.tsv"


def section(study: str, analysis: str) -> str:
    return f"results/{study}/figures/{analysis}"
