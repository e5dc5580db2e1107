TABLES = expand(
    "results/{study}/{table}.tsv",
    study=plan.studies,
    table=["features", "quality", "corrections", "inputs", "statistics", "summary"],
)
SECTIONS = [
    SECTION.format(study=study.name, analysis=analysis)
    for study in plan.studies.values()
    for analysis in ["beats"] * uses_beats(study) + list(study.analyses)
]
HEADINGS = {name: study.heading for name, study in plan.studies.items()}


rule claims:
    input:
        claims=plan.claims,
        tables=TABLES,
    output:
        "results/claims.tsv",
    log:
        "results/logs/claims.log",
    params:
        studies=HEADINGS,
        code=code_of("claims"),
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/claims.py"


rule report_page:
    input:
        template=str(bundled("workflow", "report", "report.html")),
        style=str(bundled("workflow", "report", "report.css")),
        claims="results/claims.tsv",
        tables=TABLES,
        sections=SECTIONS,
    output:
        report("results/report.html", category="Report"),
    log:
        "results/logs/report.log",
    params:
        studies=HEADINGS,
        config=plan.config,
        code=code_of("report_page"),
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../../scripts/report_page.py"
