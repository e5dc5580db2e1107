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
WITHOUT_FIGURES = sorted(
    {Path(path).name for path in SECTIONS if not any(r.is_producer(path) for r in workflow.rules)}
)
HEADINGS = {name: study.heading for name, study in plan.studies.items()}


# The section of an analysis that draws none of its own.
rule group_figures:
    input:
        "results/{study}/work/tested.tsv",
        each_recording(FEATURES),
    output:
        directory(SECTION),
    log:
        "results/{study}/logs/{analysis}/figures.all.log",
    wildcard_constraints:
        analysis="|".join(WITHOUT_FIGURES) or "(?!)",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        simulated=is_simulated,
        code=code_of("group_figures"),
    script:
        "../../scripts/group_figures.py"


rule claims:
    input:
        claims=plan.claims,
        tables=TABLES,
        sections=SECTIONS,
    output:
        "results/claims.tsv",
    log:
        "results/logs/claims.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        studies=HEADINGS,
        code=code_of("claims"),
    script:
        "../../scripts/claims.py"


rule report_page:
    input:
        template=str(bundled("workflow", "report", "report.html")),
        parts=sorted(map(str, bundled("workflow", "report").iterdir())),
        rules=plan.claims,
        claims="results/claims.tsv",
        tables=TABLES,
        sections=SECTIONS,
    output:
        report("results/report.html", category="Report"),
        config="results/config.yaml",
    log:
        "results/logs/report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        studies=HEADINGS,
        config=plan.config,
        code=code_of("report_page"),
    script:
        "../../scripts/report_page.py"
