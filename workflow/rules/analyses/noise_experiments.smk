NOISE_EXPERIMENT = "results/{study}/work/noise_experiments/{experiment}.npz"


rule noise_experiment:
    output:
        NOISE_EXPERIMENT,
    log:
        "results/{study}/logs/noise_experiments/{experiment}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=180,
    params:
        sizes=experiment_sizes("noise_experiments"),
        seed=SEED,
        code=code_of("noise_experiment"),
    script:
        "../../../scripts/noise_experiment.py"


rule noise_experiment_figures:
    input:
        each_experiment(NOISE_EXPERIMENT, "noise_experiments"),
    output:
        directory("results/{study}/figures/noise_experiments"),
    log:
        "results/{study}/logs/noise_experiments/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=code_of("noise_experiment_figures"),
    script:
        "../../../scripts/noise_experiment_figures.py"
