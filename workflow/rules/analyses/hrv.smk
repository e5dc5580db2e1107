ON_BEATS.add("hrv")


rule hrv:
    input:
        CLEANED,
    output:
        "results/{study}/work/hrv/{recording}.features.npz",
    log:
        "results/{study}/logs/hrv/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=code_of("hrv"),
    script:
        "../../../scripts/hrv.py"
