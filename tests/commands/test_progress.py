import io
import logging

from rich.console import Console

from physnoise.commands.progress import Reporter, Tally


def reporter(terminal):
    screen = io.StringIO()
    shown = Reporter(Console(file=screen, force_terminal=terminal, markup=False, width=100))

    def tell(text="", level=logging.INFO, **fields):
        shown.take(logging.makeLogRecord({"msg": text, "levelno": level, **fields}))

    return shown, tell, screen


def run_jobs(tell, jobs):
    for job in jobs:
        tell(event="job_info", jobid=job, rule_name="noise", wildcards={"study": "lab"})
        tell(event="job_finished", job_id=job)


def test_time_left_follows_each_stages_own_pace():
    tally = Tally({"read": 2, "noise": 11, "all": 1, "total": 14})
    for job, (rule, seconds) in enumerate([("read", 1), ("read", 1), ("noise", 60)]):
        tally.start(job, rule, 0)
        tally.finish(job, seconds)
    assert tally.time_left() == "about 10 min left"


def test_without_a_terminal_a_long_run_is_a_few_plain_lines():
    _, tell, screen = reporter(False)
    tell(event="run_info", stats={"noise": 1000, "total": 1000})
    run_jobs(tell, range(1000))
    lines = screen.getvalue().splitlines()
    assert len(lines) == 5 and lines[-1].startswith("1000 of 1000 jobs")
    assert "\x1b" not in screen.getvalue()


def test_a_terminal_shows_the_stage_its_count_and_the_time_left():
    shown, tell, screen = reporter(True)
    tell(event="run_info", stats={"noise": 7, "total": 7})
    run_jobs(tell, range(3))
    shown.close()
    assert all(part in screen.getvalue() for part in ("noise", "3/7", "s left"))


def test_a_job_that_dies_without_a_word_is_still_explained(tmp_path):
    _, tell, screen = reporter(False)
    tell("RuleException: died with <Signals.SIGKILL: 9>", logging.ERROR)
    tell(event="job_error", jobid=1, rule_name="read", rule_msg=None, log=[tmp_path / "r.log"])
    assert "lack of memory" in screen.getvalue() and str(tmp_path / "r.log") in screen.getvalue()
