TRACK = "results/{study}/work/noise_over_time/{recording}.track.npz"

ON_BEATS.add("noise_over_time")


rule over_time:
    input:
        CLEANED,
    output:
        features="results/{study}/work/noise_over_time/{recording}.features.npz",
        track=TRACK,
        table="results/{study}/tracks/{recording}.tsv",
    log:
        "results/{study}/logs/noise_over_time/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=settings("noise_over_time"),
        code=code_of("over_time"),
    script:
        "../../../scripts/over_time.py"


rule over_time_figures:
    input:
        features="results/{study}/features.tsv",
        tracks=each_recording(TRACK),
    output:
        directory("results/{study}/figures/noise_over_time"),
    log:
        "results/{study}/logs/noise_over_time/figures.all.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=settings("noise_over_time"),
        design=design,
        simulated=is_simulated,
        seed=SEED,
        code=code_of("over_time_figures"),
    script:
        "../../../scripts/over_time_figures.py"
