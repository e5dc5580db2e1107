import hashlib
import socket
import time
from email.utils import formatdate

import pytest
import requests

from physnoise.errors import DownloadError
from physnoise.io import download
from physnoise.io.download import Mirror, MissingFile

FILE, LIST, BODY = "set/1.0/a.edf", "set/1.0/SHA256SUMS.txt", bytes(range(256)) * 1000
DIGEST = hashlib.sha256(BODY).hexdigest()


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr(download.time, "sleep", waited.append)
    return waited


@pytest.fixture
def mirror(server, tmp_path, waits):
    server.files |= {FILE: BODY, LIST: f"{DIGEST} a.edf\n".encode(), "set/1.0/b.edf": b"other"}
    return Mirror(server.url, tmp_path)


def stored(folder):
    return {path.name for path in folder.rglob("*") if path.is_file()} - {"SHA256SUMS.txt"}


def test_fetches_only_what_is_needed_once_and_shows_progress(mirror, server, capsys):
    for _ in range(2):
        [fetched] = mirror.fetch_record(FILE)
    assert (fetched.sha256, fetched.verified) == (DIGEST, True)
    assert server.requests == [LIST, FILE]
    assert "a.edf: 0.26 MB, checksum verified" in capsys.readouterr().out


def test_without_a_list_the_checksum_is_recorded(mirror, server):
    del server.files[LIST]
    [fetched] = mirror.fetch_record(FILE)
    assert (fetched.sha256, fetched.verified) == (DIGEST, False)


def test_retries_back_off_and_obey_retry_after(mirror, server, waits, tmp_path):
    server.faults[FILE] = ["cut", 503, 429, 503]
    mirror.fetch_record(FILE)
    assert waits == [1, 2, 7, 8]
    assert (tmp_path / FILE).read_bytes() == BODY


@pytest.mark.parametrize(("fault", "message"), [("cut", "cut"), (503, "503"), (403, "403")])
def test_a_lasting_fault_leaves_no_file(mirror, server, tmp_path, fault, message):
    del server.files[LIST]
    server.faults[FILE] = [fault] * 9
    with pytest.raises(DownloadError, match=f"a.edf.*{message}"):
        mirror.fetch_record(FILE)
    assert not stored(tmp_path)


def test_wrong_checksum_leaves_no_file(mirror, server, tmp_path):
    server.files[FILE] = BODY[::-1]
    with pytest.raises(DownloadError, match="checksum differs"):
        mirror.fetch_record(FILE)
    assert not stored(tmp_path)


def test_an_unreachable_list_is_not_taken_for_no_list(mirror, server):
    server.faults[LIST] = [503] * 9
    with pytest.raises(DownloadError, match="SHA256SUMS"):
        mirror.fetch_record(FILE)


def test_404_is_not_retried(mirror, waits):
    with pytest.raises(MissingFile, match=r"c\.edf"):
        mirror.fetch_record("set/1.0/c.edf")
    assert not waits


def test_a_damaged_stored_file_is_fetched_again(mirror, tmp_path):
    mirror.fetch_record(FILE)
    (tmp_path / FILE).write_bytes(b"damaged")
    mirror.fetch_record(FILE)
    assert (tmp_path / FILE).read_bytes() == BODY


def test_every_segment_of_a_record_is_fetched(mirror, server, tmp_path):
    files = {
        "r.hea": b"r/3 1 100 20\nr_layout 0\n~ 10\nr_1 10\n",
        "r_layout.hea": b"r_layout 1 100 0\n~ 0 200 12 0 0 0 0 ECG\n",
        "r_1.hea": b"r_1 1 100 10\nr_1.dat 16 200 12 0 0 0 0 ECG\n",
        "r_1.dat": bytes(20),
    }
    server.files |= {f"set/1.0/{name}": body for name, body in files.items()}
    mirror.fetch_record("set/1.0/r.hea")
    assert stored(tmp_path) == set(files)


def test_a_header_cannot_name_a_file_outside_the_store(mirror, server):
    server.files["set/1.0/r.hea"] = b"r 1 100 10\n../../../x.dat 16\n"
    with pytest.raises(DownloadError, match="outside"):
        mirror.fetch_record("set/1.0/r.hea")


def test_no_connection_says_how_to_use_a_mirror(tmp_path, waits):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(DownloadError, match="--config mirror=FOLDER_OR_URL"):
            Mirror(f"http://127.0.0.1:{deaf.getsockname()[1]}", tmp_path).fetch_record(FILE)


def test_a_folder_serves_as_a_mirror(tmp_path):
    (tmp_path / "copy/set/1.0").mkdir(parents=True)
    (tmp_path / "copy" / FILE).write_bytes(BODY)
    [fetched] = Mirror(str(tmp_path / "copy"), tmp_path / "store").fetch_record(FILE)
    assert fetched.sha256 == DIGEST


@pytest.mark.parametrize("page", [b"<!DOCTYPE html><p>Log in", b"\n <!-- x --><HTML lang=en>"])
def test_a_web_page_is_never_kept_as_the_data(mirror, server, tmp_path, page):
    server.files |= {FILE: page, LIST: page}
    with pytest.raises(DownloadError, match=r"a\.edf: a web page"):
        mirror.fetch_record(FILE)
    assert not stored(tmp_path)
    (tmp_path / FILE).write_bytes(page)  # as an earlier version left it
    server.files[FILE] = BODY
    assert mirror.fetch_record(FILE)[0].sha256 == DIGEST


def test_a_forbidden_list_is_no_list(mirror, server):
    server.faults[LIST] = [403]
    assert not mirror.fetch_record(FILE)[0].verified


def test_retry_after_may_be_a_date(mirror, server, waits):
    server.faults[FILE], server.retry_after = [429], formatdate(time.time() + 60, usegmt=True)
    mirror.fetch_record(FILE)
    assert waits == [pytest.approx(55, abs=5)]


def test_a_certificate_error_gives_its_cause(mirror, monkeypatch, waits):
    def refuse(*_, **__):
        raise requests.exceptions.SSLError("certificate verify failed: self-signed certificate")

    monkeypatch.setattr(download.requests, "get", refuse)
    with pytest.raises(DownloadError, match=r"self-signed.*REQUESTS_CA_BUNDLE"):
        mirror.fetch_record(FILE)
    assert not waits
