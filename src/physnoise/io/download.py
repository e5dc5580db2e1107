"""Fetch files from PhysioNet or a copy of it, verified and never partial."""

import hashlib
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from pathlib import Path, PurePosixPath

import requests

from physnoise.errors import DownloadError
from physnoise.io.atomic import atomic
from physnoise.io.companions import record_files, sha256

CHECKSUM_LIST = "SHA256SUMS.txt"
_CHUNK = 1 << 16
_LONGEST_WAIT = 120.0
_WEB_PAGE = re.compile(
    rb"(?is)(\xef\xbb\xbf)?\s*(<\?xml.*?>\s*|<!--.*?-->\s*)*<(!doctype html|html|head|body)\b"
)


class MissingFile(DownloadError):
    """The mirror answered, and has no such file."""


class _Withheld(DownloadError):
    """The mirror answered with a refusal, or with a web page in place of the file."""


class _TryAgain(Exception):
    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


@dataclass(frozen=True)
class Fetched:
    file: str  # <set>/<version>/<name>
    sha256: str
    verified: bool  # against the set's own list; otherwise the checksum is only recorded


@dataclass(frozen=True)
class Mirror:
    """A URL or folder with PhysioNet's layout, and the local `store` that it is copied to."""

    address: str
    store: Path
    attempts: int = 5
    first_wait: float = 1.0
    timeout: float = 30.0
    progress: Callable[[str], None] = print

    def fetch_record(self, file: str) -> list[Fetched]:
        """Fetch a file and those it cannot be read without."""
        checksums = self._checksums(file)
        fetched: dict[str, Fetched] = {}
        # A header names more files, so the list can grow with each one that arrives.
        while pending := [name for name in self._needed(file) if name not in fetched]:
            fetched[pending[0]] = self._fetch(pending[0], checksums.get(pending[0]))
        return list(fetched.values())

    def _needed(self, file: str) -> list[str]:
        needed = []
        for path in record_files(self.store / file):
            if ".." in path.parts[len(self.store.parts) :] or not path.is_relative_to(self.store):
                raise DownloadError(f"{file} names a file outside its data set: {path}")
            needed.append(path.relative_to(self.store).as_posix())
        return needed

    def _checksums(self, file: str) -> dict[str, str]:
        listing = _checksum_list(file)
        try:
            self._fetch(listing, None)
        except (MissingFile, _Withheld):  # stores say 403 where others say 404
            return {}
        lines = (self.store / listing).read_text(errors="replace").splitlines()
        pairs = [line.strip().split(maxsplit=1) for line in lines if line.strip()]
        if any(len(pair) != 2 or len(pair[0]) != 64 for pair in pairs):
            (self.store / listing).unlink(missing_ok=True)
            raise DownloadError(f"{self.address}/{listing} is not a list of SHA-256 checksums")
        folder = PurePosixPath(listing).parent
        return {str(folder / name.lstrip("*")): digest.lower() for digest, name in pairs}

    def _fetch(self, file: str, expected: str | None) -> Fetched:
        target = self.store / file
        if target.is_file() and not _is_web_page(target):
            digest = sha256(target)
            if expected in (None, digest):
                return Fetched(file, digest, expected is not None)
        attempts = self.attempts if self._is_remote else 1
        for attempt in range(attempts):
            try:
                return Fetched(file, self._copy(file, expected), expected is not None)
            except _TryAgain as failure:
                cause = str(failure)
                if attempt + 1 < attempts:
                    wait = min(max(failure.wait, self.first_wait * 2**attempt), _LONGEST_WAIT)
                    time.sleep(wait)
        if cause == "no connection":
            raise DownloadError(
                f"Cannot reach {self.address}. Without a network, point to a copy of the data: "
                "--config mirror=FOLDER_OR_URL"
            )
        # The list may be the faulty one, and must not outlive a change of mirror.
        (self.store / _checksum_list(file)).unlink(missing_ok=True)
        raise DownloadError(f"{self.address}/{file}: {cause} (attempts: {attempts})")

    def _copy(self, file: str, expected: str | None) -> str:
        digest, size, reported = hashlib.sha256(), 0, time.monotonic()
        with atomic(self.store / file) as scratch, scratch.open("wb") as output:
            for chunk in self._remote(file) if self._is_remote else self._local(file):
                output.write(chunk)
                digest.update(chunk)
                size += len(chunk)
                if time.monotonic() - reported > 2:
                    self.progress(f"{file}: {size / 1e6:.1f} MB so far")
                    reported = time.monotonic()
            output.flush()
            if _is_web_page(scratch):
                raise _Withheld(
                    f"{self.address}/{file}: a web page came in place of the file. Is a login "
                    "needed, or a proxy in the way?"
                )
            if expected not in (None, digest.hexdigest()):
                raise _TryAgain(f"its checksum differs from the one in {CHECKSUM_LIST}")
        self.progress(f"{file}: {size / 1e6:.2f} MB{', checksum verified' if expected else ''}")
        return digest.hexdigest()

    @property
    def _is_remote(self) -> bool:
        return self.address.startswith(("http://", "https://"))

    def _local(self, file: str) -> Iterator[bytes]:
        source = Path(self.address, file)
        if not source.is_file():
            raise MissingFile(f"the mirror has no {file}")
        with source.open("rb") as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")

    def _remote(self, file: str) -> Iterator[bytes]:
        url = f"{self.address.rstrip('/')}/{file}"
        try:
            response = requests.get(url, stream=True, timeout=self.timeout)
        except requests.exceptions.SSLError as error:
            if "EOF" in str(error):
                raise _TryAgain("the connection was cut") from None
            raise DownloadError(
                f"{url}: no secure connection ({error}). To trust the certificate of a proxy or a "
                "mirror, name its file in REQUESTS_CA_BUNDLE."
            ) from None
        except requests.RequestException:
            raise _TryAgain("no connection") from None
        with response:
            status = response.status_code
            if status in (404, 410):
                raise MissingFile(f"the mirror has no {file}")
            if status in (408, 429) or status >= 500:
                raise _TryAgain(f"HTTP {status}", _seconds(response.headers.get("Retry-After", "")))
            if status != 200:
                raise _Withheld(f"{url}: HTTP {status} {response.reason}")
            try:
                yield from response.iter_content(_CHUNK)
            except requests.RequestException:
                raise _TryAgain("the connection was cut") from None


def _is_web_page(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(_WEB_PAGE.match(file.read(2000)))


def _seconds(retry_after: str) -> float:
    """It is a number of seconds, or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except ValueError:
        return 0.0


def _checksum_list(file: str) -> str:
    return "/".join([*PurePosixPath(file).parts[:2], CHECKSUM_LIST])
