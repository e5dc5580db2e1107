NETWORK = "results/{study}/work/information/{recording}.network.npz"

ON_BEATS.add("information")


rule information:
    input:
        recording=RECORDING,
        cleaned=CLEANED,
    output:
        features="results/{study}/work/information/{recording}.features.npz",
        network=NETWORK,
    log:
        "results/{study}/logs/information/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=settings("information"),
        seed=seed_of_recording,
        code=code_of("information"),
    script:
        "../../../scripts/information.py"


rule information_figures:
    input:
        features="results/{study}/features.tsv",
        networks=each_recording(NETWORK),
    output:
        directory("results/{study}/figures/information"),
    log:
        "results/{study}/logs/information/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        design=design,
        simulated=is_simulated,
        code=code_of("information_figures"),
    script:
        "../../../scripts/information_figures.py"
