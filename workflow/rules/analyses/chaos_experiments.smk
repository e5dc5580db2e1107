CHAOS_EXPERIMENT = "results/{study}/work/chaos_experiments/{experiment}.npz"


rule chaos_experiment:
    output:
        CHAOS_EXPERIMENT,
    log:
        "results/{study}/logs/chaos_experiments/{experiment}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=180,
    params:
        sizes=experiment_sizes("chaos_experiments"),
        seed=SEED,
        code=code_of("chaos_experiment"),
    script:
        "../../../scripts/chaos_experiment.py"


rule chaos_experiment_figures:
    input:
        each_experiment(CHAOS_EXPERIMENT, "chaos_experiments"),
    output:
        directory("results/{study}/figures/chaos_experiments"),
    log:
        "results/{study}/logs/chaos_experiments/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=code_of("chaos_experiment_figures"),
    script:
        "../../../scripts/chaos_experiment_figures.py"
