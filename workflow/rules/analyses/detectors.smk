rule detectors:
    input:
        RECORDING,
    output:
        "results/{study}/work/detectors/{recording}.features.npz",
    log:
        "results/{study}/logs/detectors/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=settings("detectors"),
        code=code_of("detectors"),
    script:
        "../../../scripts/detectors.py"


rule detector_tables:
    input:
        features="results/{study}/features.tsv",
    output:
        directory("results/{study}/figures/detectors"),
    log:
        "results/{study}/logs/detectors/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        simulated=is_simulated,
        code=code_of("detector_tables"),
    script:
        "../../../scripts/detector_tables.py"
