"""Write replication.md, its figures and its tables from a papers run.

Usage: python docs/write_replication.py RESULTS_FOLDER, in the checkout that made the run.
The sentences are in replication/page.jinja, and take their numbers from the run.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml
from PIL import Image

from physnoise.analyses.noise.beyond_rmssd import group_effects
from physnoise.io.tables import read_table, write_table
from physnoise.report.words import p_value

RESULTS, FOLDER = Path(sys.argv[1]), Path(__file__).with_name("replication")
COHORTS = ("like_age", "long_fibrillation", "ageing")
KEPT = r"sigma_(published|calibrated)(_sd)?|rmssd|mean_rr|storage|transfer|k|k_lf|k_hf|f1"
AGES = [20, 35, 60, 70, 86]


def markdown(table: pd.DataFrame) -> str:
    rows = [table.columns, ["---"] * table.shape[1], *table.astype(object).fillna("").to_numpy()]
    return "\n".join(
        "| " + " | ".join(str(c).replace("|", "/") for c in row) + " |" for row in rows
    )


def table_of(study: str, name: str) -> pd.DataFrame:
    return read_table(RESULTS / study / ("figures" if "/" in name else "") / f"{name}.tsv")


def figure(study: str, name: str) -> str:
    copy = FOLDER / f"{study}-{name.replace('/', '-')}.png"
    with Image.open(RESULTS / study / "figures" / f"{name}.png") as image:
        image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(copy, optimize=True)
    return f"{FOLDER.name}/{copy.name}"


def by_subject(study: str) -> pd.DataFrame:
    return pd.read_csv(RESULTS / study / "wide.csv", dtype={"recording": str})


def cohort_effects() -> Iterator[pd.DataFrame]:
    for study in COHORTS:
        settings = ", ".join(studies[study].get("covariates", [])) or "none"
        yield table_of(study, "heart_noise/beyond_rmssd").assign(study=study, covariates=settings)
    # chf2db gives the sex of only a third of its patients.
    ages = by_subject("like_age").set_index("recording").age.to_dict()
    effects = group_effects(table_of("like_age", "features"), {"age": ages})
    yield effects.assign(study="like_age", covariates="age")


def noise_by_age() -> pd.DataFrame:
    healthy = {"nsr2db": by_subject("like_age").query("group == 'healthy'")}
    people = pd.concat(healthy | {"fantasia": by_subject("ageing")}, names=["cohort"])
    people["ages"] = pd.cut(people.age, AGES, right=False).map(lambda i: f"{i.left}-{i.right - 1}")
    noise = 1000 * people.set_index("ages", append=True).sigma_calibrated.dropna()
    bands = noise.groupby(["cohort", "ages"], observed=True)
    table = bands.describe(percentiles=[0.1, 0.5, 0.9])[["count", "10%", "50%", "90%"]]
    table.columns = ["n", "p10_ms", "median_ms", "p90_ms"]
    return table[table.n >= 5].round().astype(int).reset_index()


def records() -> Iterator[tuple[str, str, str, str]]:
    for name in studies:
        quality = table_of(name, "quality")
        lost = quality[quality.status != "used"]
        absent = lost.reason.str.contains("the mirror has no")
        others = "; ".join(f"{row.recording} ({row.reason})" for row in lost[~absent].itertuples())
        if len(quality):
            used = f"{len(quality) - len(lost)} of {len(quality)}"
            yield name, used, ", ".join(lost.recording[absent]), others


def cost() -> dict[str, Any]:
    files = sorted(RESULTS.glob("**/benchmarks/**/*.tsv"))
    jobs = pd.concat(pd.read_csv(file, sep="\t", na_values="-") for file in files)
    git = ["git", "-C", RESULTS, "rev-parse", "--short", "HEAD"]
    return {
        "commit": subprocess.check_output(git, text=True).strip(),
        "jobs": len(jobs),
        "cpu_hours": jobs.cpu_time.sum() / 3600,
        "longest_minutes": jobs.cpu_time.max() / 60,
        "memory_mb": jobs.max_rss.max(),
        "results_mb": sum(f.stat().st_size for f in RESULTS.rglob("*") if f.is_file()) / 1e6,
        "data_mb": sum(f.stat().st_size for f in RESULTS.parent.glob("data/physionet/**/*")) / 1e6,
    }


def claims_of(paper: str) -> str:
    own = claims[claims.paper == paper]
    rule = own.note.str.extract(r"^[^.]*the rule is ((?:not )?met)")[0]
    own = own.assign(verdict=own.verdict + (", rule " + rule).fillna(""))
    own.loc[own.verdict == "not run", "measured"] = own.note
    return markdown(own[["claim", "published", "measured", "n", "verdict"]])


def measured(words: str) -> str:
    """Of the first claim that has these words."""
    return claims.measured[claims.claim.str.contains(words, regex=False)].iloc[0]


def ratios(effects: pd.DataFrame) -> str:
    cells = [
        f"{row.estimate:.2f} ({row.low:.2f}-{row.high:.2f}), p {p_value(row.p)}"
        for row in effects.itertuples()
    ]
    shown = effects.assign(
        Groups=effects.second + " / " + effects["first"],
        Estimator=effects.measure.str.removeprefix("sigma_"),
        cell=cells,
    )
    index = ["Groups", "covariates", "n", "Estimator"]
    table = shown.pivot_table("cell", index, "allowing_for", "first", sort=False)
    table.columns = ["Ratio of σ", "With mean interval and RMSSD"]
    return markdown(table.reset_index().rename(columns={"covariates": "Covariates"}))


studies = yaml.safe_load((RESULTS / "config.yaml").read_text())["studies"]
claims = read_table(RESULTS / "claims.tsv").astype({"n": "Int64"})
effects, ranges = pd.concat(cohort_effects(), ignore_index=True), noise_by_age()
tables = {"claims": claims, "beyond_rmssd": effects, "noise_by_age": ranges}
for name in ("summary", "statistics"):
    whole = pd.concat({study: table_of(study, name) for study in studies}, names=["study"])
    tables[name] = whole[whole.measure.astype(str).str.fullmatch(KEPT)].reset_index("study")
for name, table in tables.items():
    digits = {c: table[c].map(lambda v: float(f"{v:.4g}")) for c in table.select_dtypes(float)}
    write_table(FOLDER / f"{name}.tsv", table.assign(**digits))

counts = claims.groupby(["paper", "verdict"], sort=False).size().unstack(fill_value=0)
template = jinja2.Template(
    (FOLDER / "page.jinja").read_text("utf-8"), undefined=jinja2.StrictUndefined
)
page = template.render(
    run=cost(),
    counts=markdown(counts.reset_index()),
    papers=claims.paper.unique(),
    claims_of=claims_of,
    measured=measured,
    figure=figure,
    ratios=ratios(effects),
    ranges=markdown(ranges.set_axis(["Cohort", "Ages", "n", "10%", "Median", "90%"], axis=1)),
    records=markdown(pd.DataFrame(records(), columns=["Study", "Used", "Absent", "Excluded"])),
)
FOLDER.with_suffix(".md").write_text(page + "\n", encoding="utf-8")
