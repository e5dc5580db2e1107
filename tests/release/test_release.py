"""What release 97abe32 offers, and what it wrote, still works."""

import dataclasses
import inspect
import shutil
import tarfile
from pathlib import Path
from pkgutil import resolve_name

import pytest
import yaml
from helpers import snakemake

import physnoise
from physnoise.analyses.catalog import catalog
from physnoise.cli import main
from physnoise.io.tables import read_table
from physnoise.planning.config import config_schema, load_schema

HERE = Path(__file__).parent
RELEASE = yaml.safe_load((HERE / "interface.yaml").read_text())


@pytest.mark.parametrize("name", RELEASE["functions"])
def test_functions_keep_their_arguments_and_defaults(name):
    positional, keywords = [], []
    for p in inspect.signature(resolve_name(name)).parameters.values():
        text = p.name if p.default is p.empty else f"{p.name}={p.default!r}"
        if p.name in RELEASE["functions"][name]:
            text = p.name  # it was required, and may have gained a default
        if p.kind != p.VAR_KEYWORD:
            (keywords if p.kind == p.KEYWORD_ONLY else positional).append(text)
    before = [text for text in RELEASE["functions"][name] if text[0] != "*"]
    assert positional[: len(before)] == before
    assert {text.lstrip("*") for text in RELEASE["functions"][name]} <= {*positional, *keywords}
    assert all("=" in text for text in positional[len(before) :] + keywords)


@pytest.mark.parametrize("name", RELEASE["result_fields"])
def test_results_keep_their_fields(name):
    kind = inspect.signature(getattr(physnoise, name)).return_annotation
    fields = [field.name for field in dataclasses.fields(kind)]
    before = [field for field in RELEASE["result_fields"][name] if field in fields]
    assert fields[: len(before)] == before
    assert set(RELEASE["result_fields"][name]) <= {*fields, *dir(kind)}


@pytest.mark.parametrize("command", RELEASE["flags"])
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(RELEASE["flags"][command]) <= set(capsys.readouterr().out.replace(",", " ").split())


def keys_of(schema, prefix=""):
    for key, entry in schema.get("properties", {}).items():
        yield prefix + key
        yield from keys_of(entry, f"{prefix}{key}.")
    if isinstance(schema.get("additionalProperties"), dict):
        yield from keys_of(schema["additionalProperties"], prefix)


def test_config_keys_and_columns_stay():
    keys = {key.replace("studies.analyses.", "") for key in keys_of(config_schema(catalog()))}
    assert set(RELEASE["config_keys"]) <= keys
    for table in ("sheet", "claims"):
        assert set(RELEASE[f"{table}_columns"]) <= set(load_schema(table)["properties"])


@pytest.fixture
def old(tmp_path):
    """Two recordings, analysed by the release. Its figures were left out for their size."""
    with tarfile.open(HERE / "results.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def test_rule_names_and_targets_stay(old):
    assert set(RELEASE["rules"]) <= set(snakemake(old, "--list-rules").split())
    files = ["features", "quality", "corrections", "inputs", "summary", "statistics", "tracks/r1"]
    targets = [f"results/lab/{name}.tsv" for name in files] + ["results/claims.tsv"]
    targets += ["results/lab/figures/beats", "results/lab/figures/hrv", "results/report.html"]
    planned = snakemake(old, "all", "tables", *targets, "--dry-run")
    assert all(f"rule {name}:" in planned for name in ("read", "noise", "chaos_figures", "tracks"))


def test_its_results_are_rebuilt_even_without_snakemakes_records(old):
    before = read_table(old / "results/lab/features.tsv").set_index(["recording", "measure"]).value
    shutil.rmtree(old / ".snakemake")
    (old / "results/report.html").unlink()
    snakemake(old, "all", "results/lab/tracks/r1.tsv", "--cores", "2")
    after = read_table(old / "results/lab/features.tsv").set_index(["recording", "measure"]).value
    same = before[~before.index.get_level_values("measure").str.contains("calibrated|skeleton")]
    assert after[same.index].tolist() == pytest.approx(same.tolist(), rel=1e-8, nan_ok=True)
    assert after["r0", "sigma_calibrated_linear"] == pytest.approx(0.02, rel=0.1)
    assert len(read_table(old / "results/lab/tracks/r1.tsv")) == 3
