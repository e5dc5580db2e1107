"""The review's server. It listens on loopback, answers only its own page, and writes only edits.

Other people may be logged in on the same machine, so the address also holds a secret.
"""

import json
import re
import secrets
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from physnoise.review.session import ChangedOnDisk, Session

_MOST_BYTES = 2**24
_STATIC = {
    "": ("physnoise.review", "page/index.html", "text/html"),
    "review.css": ("physnoise.review", "page/review.css", "text/css"),
    "review.js": ("physnoise.review", "page/review.js", "text/javascript"),
    "beats.js": ("physnoise.review", "page/beats.js", "text/javascript"),
    "draw.js": ("physnoise.review", "page/draw.js", "text/javascript"),
    "plotly.js": ("plotly", "package_data/plotly.min.js", "text/javascript"),
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class ReviewServer(ThreadingHTTPServer):
    def __init__(self, session: Session, port: int = 0) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.session, self.secret = session, secrets.token_urlsafe(12)

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/{self.secret}/"


class _Handler(BaseHTTPRequestHandler):
    server: ReviewServer
    timeout = 30

    def do_GET(self) -> None:
        self._answer(None)

    def do_POST(self) -> None:
        size = self.headers.get("Content-Length", "")
        is_json = self.headers.get_content_type() == "application/json"
        if not (is_json and size.isdigit() and int(size) <= _MOST_BYTES):
            return self._fail(HTTPStatus.FORBIDDEN, "Only the review page may send edits.")
        body = self.rfile.read(int(size))
        if len(body) < int(size):
            return self._fail(HTTPStatus.BAD_REQUEST, "The edits did not arrive whole.")
        return self._answer(body)

    def _answer(self, body: bytes | None) -> None:
        address = urlsplit(self.path)
        secret, _, route = address.path.removeprefix("/").partition("/")
        if not self._is_from_own_page():
            return self._fail(HTTPStatus.FORBIDDEN, "Requests from other sites are refused.")
        if not secrets.compare_digest(secret.encode(), self.server.secret.encode()):
            return self._fail(HTTPStatus.FORBIDDEN, "Open the whole address that review printed.")
        if body is None and route in _STATIC:
            package, name, kind = _STATIC[route]
            return self._send(HTTPStatus.OK, files(package).joinpath(name).read_bytes(), kind)
        try:
            result = self._result(route, dict(parse_qsl(address.query)), body)
        except LookupError:
            return self._fail(HTTPStatus.NOT_FOUND, "There is no such recording or page.")
        except ChangedOnDisk as error:
            return self._fail(HTTPStatus.CONFLICT, str(error))
        except (ValueError, TypeError, AttributeError) as error:
            return self._fail(HTTPStatus.BAD_REQUEST, str(error))
        except OSError as error:
            return self._fail(HTTPStatus.INTERNAL_SERVER_ERROR, f"Nothing was changed: {error}")
        return self._send(HTTPStatus.OK, json.dumps(result).encode(), "application/json")

    def _is_from_own_page(self) -> bool:
        """The host's name is checked too: a foreign name can be made to point at loopback."""
        host = self.headers.get("Host", "")
        return (
            bool(re.fullmatch(r"(127\.0\.0\.1|localhost):\d+", host))
            and self.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and self.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        )

    def _result(self, route: str, query: dict[str, str], body: bytes | None) -> Any:
        session = self.server.session
        name, _, number = route.partition("/")
        if name == "recordings" and body is None:
            return session.listing()
        if not number.isdigit():
            raise LookupError
        k = int(number)
        match name, body:
            case "recording", None:
                return session.recording(k)
            case "waveform", None:
                return session.waveform(k, float(query["start"]), float(query["stop"]))
            case "snap", None:
                return session.snapped(k, float(query["time"]))
            case "edits", bytes(sent):
                saved = json.loads(sent)
                return session.save(k, saved["edits"], saved["version"])
        raise LookupError

    def _fail(self, status: HTTPStatus, message: str) -> None:
        self._send(status, message.encode(), "text/plain")

    def _send(self, status: HTTPStatus, content: bytes, kind: str) -> None:
        self.send_response(status)
        own = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(content))}
        for name, value in (own | _HEADERS).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: Any) -> None:
        """A line for each request would bury the address."""
