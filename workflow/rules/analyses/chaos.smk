CHAOS_DETAILS = "results/{study}/work/chaos/{recording}.details.npz"

ON_BEATS.add("chaos")


rule chaos:
    input:
        CLEANED,
    output:
        features="results/{study}/work/chaos/{recording}.features.npz",
        details=CHAOS_DETAILS,
    log:
        "results/{study}/logs/chaos/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        settings=settings("chaos"),
        seed=seed_of_recording,
        code=code_of("chaos"),
    script:
        "../../../scripts/chaos.py"


rule chaos_figures:
    input:
        features="results/{study}/features.tsv",
        details=each_recording(CHAOS_DETAILS),
    output:
        directory("results/{study}/figures/chaos"),
    log:
        "results/{study}/logs/chaos/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        settings=settings("chaos", "kappa"),
        design=design,
        simulated=is_simulated,
        seed=SEED,
        code=code_of("chaos_figures"),
    script:
        "../../../scripts/chaos_figures.py"
