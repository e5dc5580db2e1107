rule beats:
    input:
        RECORDING,
    output:
        "results/{study}/work/beats/{recording}.npz",
    log:
        "results/{study}/logs/beats/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        detector=lambda wildcards: plan.study(wildcards).settings["beats"]["detector"],
        code=code_of("beats"),
    script:
        "../../scripts/beats.py"


rule correct:
    input:
        "results/{study}/work/beats/{recording}.npz",
    output:
        CLEANED,
    log:
        "results/{study}/logs/correct/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        wanted=lambda wildcards: plan.study(wildcards).corrects(wildcards.recording),
        code=code_of("correct"),
    script:
        "../../scripts/correct.py"


rule beat_figures:
    input:
        cleaned=each_recording(CLEANED),
        quality="results/{study}/quality.tsv",
    output:
        directory("results/{study}/figures/beats"),
    log:
        "results/{study}/logs/beats/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        simulated=is_simulated,
        code=code_of("beat_figures"),
    script:
        "../../scripts/beat_figures.py"
