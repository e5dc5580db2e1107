"""The synthetic experiments at their default sizes, and the papers' claims on them."""

import yaml
from helpers import ROOT, snakemake

from physnoise.analyses.catalog import catalog
from physnoise.io.tables import read_table


def test_short_experiments_run_and_settle_no_claim(tmp_path):
    analyses = {analysis.name: {} for analysis in catalog() if analysis.experiments}
    config = {
        "claims": str(ROOT / "config/claims.tsv"),
        "studies": {"synthetic": {"analyses": analyses}},
    }
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    snakemake(tmp_path, "--cores", "2")
    rules, claims = (
        read_table(at / "claims.tsv") for at in (ROOT / "config", tmp_path / "results")
    )
    expected = rules.data.map({"synthetic": "inconclusive"}).fillna("not run")
    assert claims.verdict.tolist() == expected.tolist()
    assert "Published claims" in (tmp_path / "results/report.html").read_text()
