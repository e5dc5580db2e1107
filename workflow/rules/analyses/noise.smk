from fnmatch import fnmatchcase

SERIES = "results/{study}/work/{analysis}/{recording}.series.npz"
SEGMENTS = "results/{study}/work/{analysis}/{recording}.segments.npz"
SURROGATES = "results/{study}/work/{analysis}/{recording}.surrogates.npz"

ON_BEATS.add("heart_noise")
MORE_FEATURES["heart_noise"] = MORE_FEATURES["eeg_noise"] = lambda chosen, entry: [SURROGATES] * (
    chosen["surrogates"]["count"] > 0
    and any(
        fnmatchcase(entry.row["recording"], name) for name in chosen["surrogates"]["recordings"]
    )
)


rule noise:
    input:
        lambda w: (CLEANED if w.analysis == "heart_noise" else RECORDING).format(**w),
    output:
        features=FEATURES,
        series=SERIES,
        segments=SEGMENTS,
    log:
        "results/{study}/logs/{analysis}/{recording}.log",
    wildcard_constraints:
        analysis="heart_noise|eeg_noise",
    conda:
        ENVIRONMENT
    threads: plan.config["threads"]
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=settings(
            None, "m", "window", "beats", "allow_shorter", "every_segment", "seconds", "percentile"
        ),
        code=code_of("noise"),
    script:
        "../../../scripts/noise.py"


rule surrogates:
    input:
        features=FEATURES,
        series=SERIES,
    output:
        SURROGATES,
    log:
        "results/{study}/logs/{analysis}/{recording}.surrogates.log",
    conda:
        ENVIRONMENT
    threads: plan.config["threads"]
    resources:
        mem_mb=1000,
        runtime=180,
    params:
        options=settings(None, "m", "window"),
        settings=lambda w: plan.study(w).analyses[w.analysis]["surrogates"] | {"recordings": None},
        seed=seed_of_recording,
        code=code_of("surrogates"),
    script:
        "../../../scripts/surrogates.py"


rule noise_figures:
    input:
        features="results/{study}/features.tsv",
        statistics="results/{study}/statistics.tsv",
        series=each_recording(SERIES),
        segments=each_recording(SEGMENTS),
        simulation=simulation,
    output:
        directory(SECTION),
    log:
        "results/{study}/logs/{analysis}/figures.all.log",
    wildcard_constraints:
        analysis="heart_noise|eeg_noise",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=15,
    params:
        settings=settings(None, "m", "window"),
        design=design,
        seed=SEED,
        code=code_of("noise_figures"),
    script:
        "../../../scripts/noise_figures.py"
