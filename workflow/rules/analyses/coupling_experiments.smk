COUPLING_EXPERIMENT = "results/{study}/work/coupling_experiments/{experiment}.npz"


rule coupling_experiment:
    output:
        COUPLING_EXPERIMENT,
    log:
        "results/{study}/logs/coupling_experiments/{experiment}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=180,
    params:
        sizes=experiment_sizes("coupling_experiments"),
        seed=SEED,
        code=code_of("coupling_experiment"),
    script:
        "../../../scripts/coupling_experiment.py"


rule coupling_experiment_figures:
    input:
        each_experiment(COUPLING_EXPERIMENT, "coupling_experiments"),
    output:
        directory("results/{study}/figures/coupling_experiments"),
    log:
        "results/{study}/logs/coupling_experiments/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=code_of("coupling_experiment_figures"),
    script:
        "../../../scripts/coupling_experiment_figures.py"
