"""The built wheel, run in an empty folder; its report in a browser; the notebooks on its tables."""

import json
import os
import re
import shutil
import site
import subprocess
import sys
import venv
from fnmatch import fnmatchcase
from pathlib import Path

import nbclient
import nbformat
import pytest
from helpers import ROOT

from physnoise.analyses.catalog import catalog
from physnoise.io.tables import read_table
from physnoise.simulate.network import LINKS

INSPECTION = """<script>addEventListener("load", () => {
  document.querySelectorAll("details").forEach(part => part.open = true);
  const links = [...document.querySelectorAll("a")].map(a => a.getAttribute("href"));
  document.body.textContent = "FOUND" + JSON.stringify({
    images: document.images.length,
    broken: [...document.images].filter(i => i.naturalWidth < 200).map(i => i.alt),
    dangling: links.filter(h => h[0] == "#" && !document.getElementById(h.slice(1))),
    outside: links.filter(h => !/^(#|data:)/.test(h)),
    fetched: performance.getEntriesByType("resource").map(entry => entry.name),
    overflow: document.documentElement.scrollWidth - innerWidth,
  });
})</script>"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The environment borrows its dependencies and numba's cache from this one, but no source."""
    folder = tmp_path_factory.mktemp("installed")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv.create(folder / "env", symlinks=True)
    python, (wheel,) = folder / "env/bin/python", folder.glob("*.whl")
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
    ]
    subprocess.run([*install, wheel], check=True, capture_output=True)
    (packages,) = folder.glob("env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    for compiled in (ROOT / "src").rglob("*.nb[ic]"):  # numba checks each against its source
        shutil.copy(compiled, packages / compiled.relative_to(ROOT / "src"))
    (folder / "run").mkdir()
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    command = [folder / "env/bin/physnoise", "run", "--cores", "2"]
    done = subprocess.run(command, cwd=folder / "run", env=clean, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    assert str(packages) in "".join(log.read_text() for log in folder.glob("run/.snakemake/log/*"))
    said = (done.stdout + done.stderr).splitlines()
    assert len(said) < 15 and "simulated_eeg: 6 of 6 recordings used." in said
    return folder / "run/results"


def test_the_default_run_finds_what_was_planted(results):
    assert "SIMULATED DATA" in (results / "report.html").read_text()
    truth = read_table(results / "simulated_heart/simulated/truth.tsv").set_index("recording").sigma
    features = read_table(results / "simulated_heart/features.tsv").set_index("recording")
    ratios = features.value[features.measure == "sigma_calibrated"] / truth
    assert ratios.median() == pytest.approx(1, abs=0.06)
    links = read_table(results / "simulated_network/figures/information/links.tsv")
    planted = {"→".join(link) for link in LINKS}
    for _, drawn in links[links.drawn].groupby("state").link:
        assert planted <= set(drawn) and len(drawn) <= len(planted) + 2


def test_every_measure_is_declared_with_its_unit(results):
    names = [measure.name for analysis in catalog() for measure in analysis.measures]
    for table in results.glob("*/features.tsv"):
        for row in read_table(table).drop_duplicates(["measure", "unit"]).itertuples():
            assert any(fnmatchcase(row.measure, name) for name in names), row.measure
            assert catalog().measure(row.measure).unit in ("", row.unit), row.measure


def test_simulated_recordings_settle_no_claim_about_people(results):
    rules, claims = read_table(ROOT / "config/claims.tsv"), read_table(results / "claims.tsv")
    assert (claims.verdict != "not run").tolist() == (rules.data == "synthetic").tolist()


def test_the_report_is_whole_in_a_browser_without_network(results, tmp_path):
    browser = (
        shutil.which("chromium") or shutil.which("google-chrome") or pytest.skip("no chromium")
    )
    page = tmp_path / "report.html"
    page.write_text(
        (results / "report.html").read_text().replace("</body>", INSPECTION + "</body>")
    )
    options = "headless no-sandbox disable-gpu disable-background-networking no-first-run dump-dom"
    command = [browser, *(f"--{option}" for option in options.split()), "--window-size=1280,900"]
    command += [
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={tmp_path}",
        page.as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    found = json.loads(re.search(r"<body>FOUND(.*)</body>", shown, re.DOTALL)[1])
    assert found.pop("images") == len(list(results.glob("*/figures/*/*.png")))
    assert found.pop("overflow") <= 0
    assert found == {"broken": [], "dangling": [], "outside": [], "fetched": []}


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_run_and_draw(results, path, monkeypatch):
    monkeypatch.setenv("PHYSNOISE_RESULTS", str(results))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    executed = nbclient.execute(nbformat.read(path, as_version=4), timeout=300)
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
