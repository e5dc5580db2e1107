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
        conditions="results/{study}/conditions.tsv",
        wide="results/{study}/wide.csv",
        wide_columns="results/{study}/wide_columns.csv",
    log:
        "results/{study}/logs/collect.log",
    benchmark:
        "results/{study}/benchmarks/collect.collect.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 1000),
        runtime=runtime(plan, 10),
    params:
        design=lambda wildcards: plan.study(wildcards).design,
        own=lambda wildcards: plan.study(wildcards).own_columns,
        conditions=conditions,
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
        models="results/{study}/models.tsv",
        means="results/{study}/means.tsv",
    log:
        "results/{study}/logs/statistics.log",
    benchmark:
        "results/{study}/benchmarks/statistics.statistics.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 700),
        runtime=runtime(plan, 10),
    params:
        covariates=lambda wildcards: plan.study(wildcards).covariates,
        primary=lambda wildcards: plan.study(wildcards).settings["primary"],
        code=code("group_statistics", *DECLARATIONS),
    script:
        "../../scripts/group_statistics.py"


rule model_figures:
    input:
        "results/{study}/models.tsv",
        "results/{study}/means.tsv",
        "results/{study}/work/tested.tsv",
        "results/{study}/quality.tsv",
    output:
        figures_of("models"),
    log:
        "results/{study}/logs/models.log",
    benchmark:
        "results/{study}/benchmarks/models.model_figures.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 1000),
        runtime=runtime(plan, 5),
    params:
        covariates=lambda wildcards: plan.study(wildcards).covariates,
        primary=lambda wildcards: plan.study(wildcards).settings["primary"],
        simulated=is_simulated,
        code=code("model_figures", *DECLARATIONS),
    script:
        "../../scripts/model_figures.py"
