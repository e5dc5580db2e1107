rule collect:
    input:
        analysed=lambda wildcards: receipts_of(plan.study(wildcards)),
        read=lambda wildcards: plan.receipts(wildcards, "read"),
        cleaned=corrected_beats,
    output:
        features="results/{study}/features.tsv",
        tested="results/{study}/work/tested.tsv",
        quality="results/{study}/quality.tsv",
        inputs="results/{study}/inputs.tsv",
        corrections="results/{study}/corrections.tsv",
    log:
        "results/{study}/logs/collect.log",
    benchmark:
        "results/{study}/benchmarks/collect.collect.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(1000),
        runtime=runtime(plan, 10),
    params:
        design=lambda wildcards: plan.study(wildcards).design,
        files=lambda w: feature_files(plan.study(w), plan.analyses(plan.study(w))),
        flag_above=lambda wildcards: plan.study(wildcards).settings["beats"]["flag_above"],
        simulated=is_simulated,
        code=code("collect", *DECLARATIONS),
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
    benchmark:
        "results/{study}/benchmarks/statistics.statistics.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(700),
        runtime=runtime(plan, 10),
    params:
        seed=SEED,
        code=code("group_statistics"),
    script:
        "../../scripts/group_statistics.py"
