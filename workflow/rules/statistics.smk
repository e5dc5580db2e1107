rule collect:
    input:
        features=lambda wildcards: sum(feature_files(wildcards).values(), []),
        readings=each_recording("results/{study}/work/read/{recording}.reading.npz"),
        cleaned=lambda w: plan.each_recording(CLEANED, w) if uses_beats(plan.study(w)) else [],
    output:
        features="results/{study}/features.tsv",
        tested="results/{study}/work/tested.tsv",
        quality="results/{study}/quality.tsv",
        inputs="results/{study}/inputs.tsv",
        corrections="results/{study}/corrections.tsv",
    log:
        "results/{study}/logs/collect.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        design=design,
        files=lambda wildcards: list(feature_files(wildcards).values()),
        flag_above=lambda wildcards: plan.study(wildcards).settings["beats"]["flag_above"],
        simulated=is_simulated,
        code=code_of("collect"),
    script:
        "../../scripts/collect.py"


rule statistics:
    input:
        "results/{study}/work/tested.tsv",
    output:
        statistics="results/{study}/statistics.tsv",
        summary="results/{study}/summary.tsv",
    log:
        "results/{study}/logs/statistics.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        seed=SEED,
        code=code_of("group_statistics"),
    script:
        "../../scripts/group_statistics.py"
