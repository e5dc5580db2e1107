MULTISCALE = "results/{study}/work/brain_heart/{recording}.multiscale.npz"
COUPLING = "results/{study}/work/brain_heart/{feature}.coupling.npz"

ON_BEATS.add("brain_heart")


rule multiscale:
    input:
        recording=RECORDING,
        cleaned=CLEANED,
    output:
        features="results/{study}/work/brain_heart/{recording}.features.npz",
        multiscale=MULTISCALE,
    log:
        "results/{study}/logs/brain_heart/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=settings("brain_heart", "seconds", "cleaning", "point_process", "leaders"),
        seed=seed_of_recording,
        code=code_of("multiscale"),
    script:
        "../../../scripts/multiscale.py"


rule coupling:
    input:
        each_recording(MULTISCALE),
    output:
        COUPLING,
    log:
        "results/{study}/logs/brain_heart/{feature}.coupling.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        settings=settings("brain_heart", "permutations", "paired"),
        design=design,
        seed=SEED,
        code=code_of("coupling"),
    script:
        "../../../scripts/coupling.py"


rule coupling_figures:
    input:
        multiscale=each_recording(MULTISCALE),
        tests=expand(COUPLING, feature=["c1", "c2", "lq1", "lq2", "lq3"], allow_missing=True),
    output:
        directory("results/{study}/figures/brain_heart"),
    log:
        "results/{study}/logs/brain_heart/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        design=design,
        simulated=is_simulated,
        code=code_of("coupling_figures"),
    script:
        "../../../scripts/coupling_figures.py"
