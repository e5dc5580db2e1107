# One download at a time, unless --resources connections=N says otherwise.
if "connections" not in workflow.global_resources.keys():
    workflow.register_resource("connections", 1)


rule download:
    output:
        "data/receipts/{study}/{recording}.json",
    log:
        "results/{study}/logs/download/{recording}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        connections=1,
        mem_mb=300,
        runtime=60,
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
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        rows=lambda wildcards: [
            e.row for e in plan.study(wildcards).entries.values() if e.simulated
        ],
        settings=lambda wildcards: plan.study(wildcards).settings["simulate"],
        seed=SEED,
        code=code_of("simulate"),
    script:
        "../../scripts/simulate.py"


rule read:
    input:
        unpack(lambda wildcards: plan.raw_files(wildcards)),
    output:
        recording="results/{study}/work/read/{recording}.npz",
        reading="results/{study}/work/read/{recording}.reading.npz",
    log:
        "results/{study}/logs/read/{recording}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        source=lambda wildcards: plan.entry(wildcards).source,
        local=lambda wildcards: plan.local_files(wildcards),
        excluded=lambda wildcards: plan.entry(wildcards).excluded,
        code=code_of("read"),
    script:
        "../../scripts/read.py"
