"""`physnoise review`."""

import contextlib
import sys
import webbrowser
from pathlib import Path

from physnoise.analyses.catalog import catalog
from physnoise.errors import ConfigError
from physnoise.planning.config import read_yaml
from physnoise.planning.plan import make_plan
from physnoise.review.server import ReviewServer
from physnoise.review.session import Session


def review(config: Path, port: int, browser: bool) -> int:
    try:
        server = ReviewServer(open_session(config), port)
    except (ConfigError, OSError) as error:
        print(f"physnoise review: {error}", file=sys.stderr)
        return 1
    print(
        f"Review at {server.url}\nStop with Ctrl-C; then physnoise run applies the edits.",
        flush=True,
    )
    if browser:
        webbrowser.open(server.url)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()
    return 0


def open_session(config: Path) -> Session:
    if not config.is_file():
        raise ConfigError(f"there is no {config}. Start with physnoise init FOLDER.")
    plan = make_plan(read_yaml(config), [config], catalog(), edits_must_exist=False)
    session = Session([study for study in plan.studies.values() if plan.uses_beats(study)])
    if not session.listing():
        raise ConfigError(f"no study of {config} analyses heartbeats")
    return session
