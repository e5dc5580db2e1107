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
        "../../../scripts/hrv.py"
