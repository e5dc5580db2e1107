# Each analysis declares its stages, and each stage becomes a rule of that name.
for each in declared_rules(plan, "stages"):

    rule:
        name:
            each.name
        input:
            each.earlier_receipts,
        output:
            layout.receipt("{study}", "{analysis}", "{batch}", each.name),
        log:
            f"results/{{study}}/logs/{{analysis}}/{{batch}}.{each.name}.log",
        benchmark:
            f"results/{{study}}/benchmarks/{{analysis}}/{{batch}}.{each.name}.tsv"
        wildcard_constraints:
            analysis=each.analyses,
        conda:
            ENVIRONMENT
        threads: each.threads
        resources:
            mem_mb=each.mem_mb,
            runtime=each.runtime,
        params:
            stage=each.name,
            call=each.call,
            recordings=each.recordings,
            settings=each.settings,
            tables=each.tables,
            conditions=conditions,
            seed=SEED,
            code=each.code("features"),
        script:
            "../../scripts/features.py"


# A stage writes its tables as it goes. This rule lets one of them be a target.
for each in filter(lambda each: each.tables, declared_rules(plan, "stages")):

    rule:
        name:
            each.tables
        input:
            each.receipt_of_recording,
        output:
            layout.table("{study}", each.tables, "{recording}"),
        log:
            f"results/{{study}}/logs/{each.tables}/{{recording}}.log",
        benchmark:
            f"results/{{study}}/benchmarks/{each.tables}/{{recording}}.{each.tables}.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(plan, 500),
            runtime=runtime(plan, 3),
        script:
            "../../scripts/table.py"


for each in declared_rules(plan, "group"):

    rule:
        name:
            each.name
        input:
            each.all_receipts,
        output:
            layout.part("{study}", "{analysis}", "{part}"),
        log:
            f"results/{{study}}/logs/{{analysis}}/{{part}}.{each.name}.log",
        benchmark:
            f"results/{{study}}/benchmarks/{{analysis}}/{{part}}.{each.name}.tsv"
        wildcard_constraints:
            analysis=each.analyses,
        conda:
            ENVIRONMENT
        resources:
            mem_mb=each.mem_mb,
            runtime=each.runtime,
        params:
            call=each.call,
            settings=each.settings,
            parts=each.own_parts,
            design=each.design,
            cut=each.cut,
            seed=SEED,
            code=each.code("group"),
        script:
            "../../scripts/group.py"


for each in declared_rules(plan, "experiments"):

    rule:
        name:
            each.name
        output:
            layout.part("{study}", "{analysis}", "{part}"),
        log:
            f"results/{{study}}/logs/{{analysis}}/{{part}}.{each.name}.log",
        benchmark:
            f"results/{{study}}/benchmarks/{{analysis}}/{{part}}.{each.name}.tsv"
        wildcard_constraints:
            analysis=each.analyses,
        conda:
            ENVIRONMENT
        resources:
            mem_mb=each.mem_mb,
            runtime=each.runtime,
        params:
            call=each.call,
            sizes=each.sizes,
            seed=SEED,
            code=each.code("experiment"),
        script:
            "../../scripts/experiment.py"


for each in declared_rules(plan, "figures"):

    rule:
        name:
            each.name
        input:
            tables=each.study_tables,
            receipts=each.all_receipts,
            parts=each.parts,
        output:
            figures_of("{analysis}"),
        log:
            f"results/{{study}}/logs/{{analysis}}/all.{each.name}.log",
        benchmark:
            f"results/{{study}}/benchmarks/{{analysis}}/all.{each.name}.tsv"
        wildcard_constraints:
            analysis=each.analyses,
        conda:
            ENVIRONMENT
        resources:
            mem_mb=each.mem_mb,
            runtime=each.runtime,
        params:
            call=each.call,
            title=each.title,
            settings=each.settings,
            design=each.design,
            cut=each.cut,
            covariates=lambda wildcards: plan.study(wildcards).covariates,
            simulated=each.simulated,
            seed=SEED,
            code=each.code("figures", declaration=True),
        script:
            "../../scripts/figures.py"
