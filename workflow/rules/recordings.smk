rule download:
    output:
        "data/receipts/{study}/{recording}.json",
    log:
        "results/{study}/logs/download/{recording}.log",
    benchmark:
        "results/{study}/benchmarks/download/{recording}.download.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        # As parameters, these two would make a new mirror redo finished recordings.
        mirror=plan.mirror,
        if_missing="go on" if plan.config["allow_missing"] else "stop",
        connections=1,
        mem_mb=memory(plan, 500),
        runtime=runtime(plan, 60),
    params:
        files=lambda wildcards: plan.entry(wildcards).remote,
        round=lambda wildcards: plan.download_round(wildcards),
        store=STORE,
    script:
        "../../scripts/download.py"


rule simulate:
    output:
        directory("results/{study}/simulated"),
    log:
        "results/{study}/logs/simulate.log",
    benchmark:
        "results/{study}/benchmarks/simulate.simulate.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 900),
        runtime=runtime(plan, 5),
    params:
        rows=lambda w: [entry.row for entry in plan.study(w).entries.values() if entry.simulated],
        settings=lambda wildcards: plan.study(wildcards).settings["simulate"],
        seed=SEED,
        code=code("simulate"),
    script:
        "../../scripts/simulate.py"


rule read:
    input:
        made=lambda wildcards: plan.made_files(wildcards),
        changed=changed_content,
    output:
        READ,
    log:
        "results/{study}/logs/read/{batch}.log",
    benchmark:
        "results/{study}/benchmarks/read/{batch}.read.tsv"
    retries: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 700, reads=True),
        runtime=runtime(plan, 2, reads=True),
    params:
        readings=lambda wildcards: plan.readings(wildcards),
        store=STORE,
        code=code("read"),
    script:
        "../../scripts/read.py"
