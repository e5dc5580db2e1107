ON_BEATS.add("hrv")


rule hrv:
    input:
        CLEANED,
    output:
        "results/{study}/work/hrv/{recording}.features.npz",
    log:
        "results/{study}/logs/hrv/{recording}.log",
    params:
        code=code_of("hrv"),
    resources:
        mem_mb=1000,
        runtime=15,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/hrv.py"


rule hrv_figures:
    input:
        features="results/{study}/features.tsv",
    output:
        directory("results/{study}/figures/hrv"),
    log:
        "results/{study}/logs/hrv/figures.all.log",
    params:
        simulated=lambda wildcards: plan.study(wildcards).simulated,
        code=code_of("hrv_figures"),
    resources:
        mem_mb=1000,
        runtime=15,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/hrv_figures.py"
