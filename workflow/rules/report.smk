TABLES = expand(
    "results/{study}/{table}.tsv",
    study=plan.studies,
    table=["features", "quality", "corrections", "inputs", "statistics", "summary", "models"],
)
HEADINGS = {name: study.heading for name, study in plan.studies.items()}
METHODS = {plan.catalog.file(analysis, "methods.md") for analysis in plan.catalog}


rule claims:
    input:
        claims=plan.claims,
        tables=TABLES,
        sections=plan.sections(),
    output:
        "results/claims.tsv",
    log:
        "results/logs/claims.log",
    benchmark:
        "results/benchmarks/claims.claims.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 600),
        runtime=runtime(plan, 5),
    params:
        studies=HEADINGS,
        rules=list(map(digest_of, plan.claims)),
        code=code("claims"),
    script:
        "../../scripts/claims.py"


rule report_page:
    input:
        template=str(bundled("workflow", "report", "report.html")),
        parts=sorted(map(str, bundled("workflow", "report").iterdir())),
        methods=sorted(str(file) for file in METHODS if file.is_file()),
        rules=plan.claims,
        claims="results/claims.tsv",
        # So that tables which an earlier version made are redone, and not described by this one.
        analysed=[file for study in plan.studies.values() for file in receipts_of(study)],
        tables=TABLES,
        sections=plan.sections(),
    output:
        report(
            "results/report.html",
            caption=str(bundled("workflow", "report", "report.rst")),
            category="Report",
        ),
        config="results/config.yaml",
    log:
        "results/logs/report.log",
    benchmark:
        "results/benchmarks/report.report_page.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(plan, 1500),
        runtime=runtime(plan, 5),
    params:
        studies=HEADINGS,
        config=plan.config,
        code=code("report_page", *DECLARATIONS),
    script:
        "../../scripts/report_page.py"
