CHAOS_EXPERIMENT = "results/{study}/work/chaos_experiments/{experiment}.npz"


rule chaos_experiment:
    output:
        CHAOS_EXPERIMENT,
    log:
        "results/{study}/logs/chaos_experiments/{experiment}.log",
    params:
        sizes=experiment_sizes("chaos_experiments"),
        seed=SEED,
        code=code_of("chaos_experiment"),
    resources:
        mem_mb=1000,
        runtime=180,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/chaos_experiment.py"


rule chaos_experiment_figures:
    input:
        each_experiment(CHAOS_EXPERIMENT, "chaos_experiments"),
    output:
        directory("results/{study}/figures/chaos_experiments"),
    log:
        "results/{study}/logs/chaos_experiments/figures.all.log",
    params:
        code=code_of("chaos_experiment_figures"),
    resources:
        mem_mb=1000,
        runtime=15,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/chaos_experiment_figures.py"
