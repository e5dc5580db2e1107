"""The built wheel, run in an empty folder; its report in a browser; the notebooks on its tables."""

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
from playwright.sync_api import expect, sync_playwright

from physnoise.analyses.catalog import catalog
from physnoise.io.tables import read_table
from physnoise.simulate.network import LINKS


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
    assert len(said) < 15 and "simulated_eeg: 20 of 20 recordings used." in said
    return folder / "run/results"


@pytest.fixture
def page(results):
    """The report in a browser. It may ask for no other file."""
    program = (
        shutil.which("chromium") or shutil.which("google-chrome") or pytest.skip("no chromium")
    )
    with sync_playwright() as playwright:
        options = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        browser = playwright.chromium.launch(executable_path=program, args=options)
        page, troubles = browser.new_page(viewport={"width": 1280, "height": 720}), []
        page.on("pageerror", troubles.append)
        page.on("request", lambda request: troubles.append(request.url))
        page.goto((results / "report.html").as_uri())
        yield page
        browser.close()
    assert all(
        str(url).startswith(("data:", (results / "report.html").as_uri())) for url in troubles
    )


def test_the_report_finds_what_was_planted_and_nothing_else(results):
    report = (results / "report.html").read_text()
    drawn = re.findall(
        r'(?s)<div class="effect( holds)?" title.*?</svg>\s*<span>(.*?)</div>', report
    )
    truths = []
    for holds, text in drawn:
        low, high = map(float, re.search(r"\((\S+) to (\S+)\)", text).groups())
        truths.append(float(re.search(r"true ([-+\d]+)", text)[1]))
        assert bool(holds) == (truths[-1] != 0) and low <= truths[-1] <= high, text
    assert sorted(truths) == [-30] * 3 + [0] * 5 + [40, 70, 70]
    assert "it holds in Fp1, Fp2, F7, F3, Fz, F4 and F8." in report
    flows = re.search("Information flows (.*)", report)[1]
    assert set(re.findall(r"from (\w+) to (\w+)", flows)) == set(LINKS)
    assert "all in alpha" in report and "8 subjects show no low-dimensional chaos" in report
    assert "SIMULATED DATA" in report and "Published claims" not in report
    assert len(report.encode()) < 4e6


def test_every_measure_is_declared_with_its_unit(results):
    names = [measure.name for analysis in catalog() for measure in analysis.measures]
    for table in results.glob("*/features.tsv"):
        for row in read_table(table).drop_duplicates(["measure", "unit"]).itertuples():
            assert any(fnmatchcase(row.measure, name) for name in names), row.measure
            assert catalog().measure(row.measure).unit in ("", row.unit), row.measure


def test_the_page_is_whole_and_its_first_screen_has_the_answers(page, results):
    for heading in ("What was analysed", "Is anything wrong?", "What was found"):
        expect(page.get_by_role("heading", name=heading)).to_be_in_viewport()
    expect(page.locator(".forest")).to_be_in_viewport(ratio=0.9)
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    widths = page.evaluate("""Promise.all([...document.images].map(image => {
        image.loading = "eager";
        return image.decode().then(() => image.naturalWidth);
    }))""")
    assert len(widths) == len(list(results.glob("*/figures/*/*.png"))) and min(widths) > 200
    assert not page.evaluate("""[...document.links].map(link => link.getAttribute("href")).filter(
        to => !to.startsWith("data:") && !document.getElementById(to.slice(1)))""")
    assert not [text for text in page.locator("th").all_text_contents() if "_" in text]
    for width in (1280, 375):
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_navigation_stays_in_view_and_links_unfold_their_target(page):
    page.get_by_role("link", name="Recordings").first.click()
    expect(page.get_by_role("heading", name="Recordings")).to_be_in_viewport()
    expect(page.locator("nav")).to_be_in_viewport()
    page.evaluate("location.hash = 'simulated_heart-beats-h1_rest'")
    expect(page.locator("#simulated_heart-beats-h1_rest img")).to_be_in_viewport()
    views = page.locator("#simulated_heart-beats")
    views.locator("input").fill("noisy task")
    expect(views.locator(".view:visible")).to_have_count(8)


def test_tables_filter_and_sort_all_their_rows_in_ms(page, results):
    table = page.locator("#simulated_heart details.table", has_text="Every value of every")
    table.locator("summary").click()
    table.locator("input").fill("RR mean interval ms")
    features = read_table(results / "simulated_heart/features.tsv")
    own = features[features.measure.isin(["mean_rr", "segment_mean"])].value
    expect(table.locator(".count")).to_have_text(f"{len(own)} of {len(features)} rows")
    column = table.locator("th").all_text_contents().index("Value")
    for extreme in (own.min(), own.max()):
        table.get_by_role("button", name="Value").click()
        expect(table.locator("td").nth(column)).to_have_text(f"{1000 * extreme:.0f}")


def test_snakemakes_own_report_has_categories_and_captions(results):
    command = [results.parents[1] / "env/bin/physnoise", "run", "--report", "own.html"]
    subprocess.run(command, cwd=results.parent, check=True, capture_output=True)
    report = (results.parent / "own.html").read_text()
    assert '"simulated_eeg"' in report and "Noise by group" in report


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_run_and_draw(results, path, monkeypatch):
    monkeypatch.setenv("PHYSNOISE_RESULTS", str(results))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    executed = nbclient.execute(nbformat.read(path, as_version=4), timeout=300)
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
