rule beats:
    input:
        READ,
    output:
        BEATS,
    log:
        "results/{study}/logs/beats/{batch}.log",
    benchmark:
        "results/{study}/benchmarks/beats/{batch}.beats.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 800, reads=True),
        runtime=runtime(plan, 2, reads=True),
    params:
        detectors=lambda w: dict.fromkeys(
            plan.batch(w), plan.study(w).settings["beats"]["detector"]
        ),
        code=code("beats"),
    script:
        "../../scripts/beats.py"


rule correct:
    input:
        BEATS,
    output:
        CORRECTED,
    log:
        "results/{study}/logs/correct/{batch}.log",
    benchmark:
        "results/{study}/benchmarks/correct/{batch}.correct.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 700),
        runtime=runtime(plan, 2),
    params:
        wanted=lambda w: {stem: plan.study(w).corrects(stem) for stem in plan.batch(w)},
        method=lambda wildcards: plan.study(wildcards).settings["beats"]["method"],
        code=code("correct"),
    script:
        "../../scripts/correct.py"


rule beat_figures:
    input:
        corrected=corrected_beats,
        quality="results/{study}/quality.tsv",
        features="results/{study}/features.tsv",
    output:
        figures_of("beats"),
    log:
        "results/{study}/logs/beats/figures.all.log",
    benchmark:
        "results/{study}/benchmarks/beats/figures.all.beat_figures.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 1200),
        runtime=runtime(plan, 15),
    params:
        stems=lambda wildcards: list(plan.study(wildcards).entries),
        simulated=is_simulated,
        code=code("beat_figures"),
    script:
        "../../scripts/beat_figures.py"
