"""`physnoise review`: its server, and its page in a browser."""

import os
import shutil
import threading
from http.client import HTTPConnection
from pathlib import Path

import numpy as np
import pytest
import requests
from helpers import lines, snakemake, write_edf, write_study
from playwright.sync_api import expect, sync_playwright

from physnoise.commands.review import open_session
from physnoise.io.edits import read_edits
from physnoise.io.tables import read_table
from physnoise.review.server import ReviewServer
from physnoise.simulate import waveforms

RNG = np.random.default_rng(0)
BEATS = RNG.normal(0.8, 0.015, 100).cumsum()
FALSE = BEATS[40] + 0.4


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_edf(
        Path("a.edf"), {"ECG": (waveforms.ecg(np.sort([*BEATS, FALSE]), 250, 82, RNG), 250, "mV")}
    )
    write_edf(Path("p.edf"), {"PPG": (waveforms.pulse(BEATS, 50, 82), 50, "")})
    Path("b.txt").write_text(lines(np.diff(BEATS).round(3)))
    files = {"b<i>": "b.txt", "p": "p.edf", "a": "a.edf"}
    rows = [{"recording": name, "subject": name, "path": file} for name, file in files.items()]
    write_study(tmp_path, rows, {"hrv": {}})
    with ReviewServer(open_session(Path("config.yaml"))) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def page(server):
    chromium = (
        shutil.which("chromium") or shutil.which("google-chrome") or pytest.skip("no chromium")
    )
    with sync_playwright() as playwright:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        page = playwright.chromium.launch(executable_path=chromium, args=offline).new_page()
        page.set_default_timeout(60_000)
        expect.set_options(timeout=60_000)
        problems = []
        page.on("pageerror", problems.append)
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(server.url)
        yield page
        assert not problems


def point(page, time):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    box = page.locator("#detail").bounding_box()
    start, stop = page.evaluate("document.getElementById('detail').layout.xaxis.range")
    return box["x"] + 60 + (time - start) / (stop - start) * (box["width"] - 70), box["y"] + 90


def test_a_deleted_beat_changes_the_next_run(page, tmp_path):
    tables = "results/lab/features.tsv", "--cores", "2"

    def run():
        snakemake(tmp_path, *tables)
        names = ("features", "quality", "corrections")
        return [read_table(f"results/lab/{name}.tsv").set_index("recording") for name in names]

    config = Path("config.yaml")
    config.write_text(
        config.read_text().replace("    sheet:", "    beats: {correct: false}\n    sheet:")
    )
    before, quality, _ = run()
    assert quality.intervals_dropped["a"] == 2 and quality.beats_from["p"] == "pulse intervals"
    assert before.note["p"].str.startswith("pulse intervals").all()

    expect(page.locator("#status")).to_contain_text("seems to be no beat")
    page.mouse.click(*point(page, FALSE))
    page.keyboard.press("s")
    expect(page.locator("#status")).to_contain_text("Saved")
    after, quality, corrections = run()
    assert (quality.edits["a"], quality.beats["a"], quality.intervals_dropped["a"]) == (1, 100, 0)
    assert corrections.kind.tolist() == ["edit_delete"]
    means = [table.query("measure == 'mean_rr'").value["a"] for table in (before, after)]
    assert means[0] != means[1] == pytest.approx(np.diff(BEATS).mean(), abs=1e-5)


def test_keeping_adding_excluding_and_undoing(page):
    expect(page.locator("#status")).to_contain_text("Doubt 1 of 1")
    page.keyboard.press("k")
    page.mouse.click(*point(page, BEATS[38]))
    page.keyboard.press("z")
    page.keyboard.down("Shift")
    page.mouse.move(*point(page, 35))
    page.mouse.down()
    page.mouse.move(*point(page, 37), steps=3)
    page.mouse.up()
    page.keyboard.up("Shift")
    page.keyboard.press("s")
    expect(page.locator("#status")).to_contain_text("Saved")
    keep, span = read_edits(Path("edits/lab/a.tsv"))
    assert (keep.action, span.action) == ("keep", "exclude")
    assert [keep.time, span.time, span.until] == pytest.approx([FALSE, 35, 37], abs=0.03)

    page.get_by_role("button", name="b<i>").click()
    expect(page.locator("#name")).to_have_text("b<i>")
    page.keyboard.press("+")
    page.mouse.click(*point(page, BEATS[30] - BEATS[0] + 0.4))
    expect(page.locator("#status")).to_contain_text("Added a beat")


def test_an_added_beat_snaps_to_the_waveform(server):
    for k, beat in enumerate([BEATS[20], None, BEATS[20]]):
        if beat:
            found = np.array(server.session.recording(k)["times"])
            own = found[np.abs(found - beat).argmin()]
            assert server.session.snapped(k, own + 0.05) == pytest.approx(own, abs=0.003)


DELETION = {"edits": [{"action": "delete", "time": FALSE}], "version": ""}


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Host": "example.org:80"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_other_origins_are_refused(server, headers):
    assert server.server_address[0] == "127.0.0.1"
    with requests.Session() as client:
        client.trust_env = False
        assert (
            client.post(f"{server.url}edits/0", json=DELETION, headers=headers).status_code == 403
        )
        assert client.get(f"{server.url}recording/0", headers=headers).status_code == 403
        assert client.get(server.url.replace(server.secret, "guess")).status_code == 403
        assert client.get(f"{server.url}%2e%2e/config.yaml").status_code == 404
    assert not Path("edits").exists()


def test_a_save_that_fails_loses_nothing(server, monkeypatch):
    session, path = server.session, Path("edits/lab/a.tsv")
    version = session.save(0, DELETION["edits"], "")
    saved = path.read_bytes()
    with pytest.raises(RuntimeError, match="has changed since"):
        session.save(0, [], "")
    with pytest.raises(ValueError, match="no beat to delete"):
        session.save(0, [{"action": "delete", "time": BEATS[3] + 0.4}], version)

    cut = HTTPConnection(*server.server_address)
    headers = {"Content-Type": "application/json", "Content-Length": "500"}
    cut.request("POST", f"/{server.secret}/edits/0", '{"edits": []', headers)
    cut.sock.shutdown(1)
    assert cut.getresponse().status == 400

    def full(*_):
        raise OSError("disk full")

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(OSError, match="disk full"):
        session.save(0, [], version)
    assert path.read_bytes() == saved and list(path.parent.iterdir()) == [path]
