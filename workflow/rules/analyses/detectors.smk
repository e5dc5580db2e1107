rule detectors:
    input:
        RECORDING,
    output:
        "results/{study}/work/detectors/{recording}.features.npz",
    log:
        "results/{study}/logs/detectors/{recording}.log",
    params:
        settings=settings("detectors"),
        code=code_of("detectors"),
    resources:
        mem_mb=2000,
        runtime=15,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/detectors.py"


rule detector_tables:
    input:
        features="results/{study}/features.tsv",
    output:
        directory("results/{study}/figures/detectors"),
    log:
        "results/{study}/logs/detectors/figures.all.log",
    params:
        simulated=is_simulated,
        code=code_of("detector_tables"),
    resources:
        mem_mb=1000,
        runtime=15,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/detector_tables.py"
