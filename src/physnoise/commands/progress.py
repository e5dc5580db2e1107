"""Progress by stage, and failures with their cause, from Snakemake's log events."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from logging import WARNING, LogRecord
from pathlib import Path
from statistics import fmean
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn

_TARGETS = ("total", "all", "default", "tables")  # counted by Snakemake, but no work
_PLAIN_STEPS, _PLAIN_SECONDS = 4, 600  # without a terminal, a line for each share or span
# A failed job has been reported by then.
_ECHOES = ("RuleException", "Exiting because", "At least one job", "WorkflowError:\nAt least one")


class Tally:
    """The jobs of each stage, and how long they take."""

    def __init__(self, planned: dict[str, int]) -> None:
        self.planned = Counter({rule: n for rule, n in planned.items() if rule not in _TARGETS})
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)
        self.running: dict[int, tuple[str, float]] = {}
        self.most_at_once = 1

    @property
    def done(self) -> int:
        return sum(map(len, self.seconds.values()))

    def start(self, job: int, rule: str, now: float) -> None:
        self.running[job] = rule, now
        self.most_at_once = max(self.most_at_once, len(self.running))

    def finish(self, job: int, now: float) -> str:
        rule, since = self.running.pop(job)
        self.seconds[rule].append(now - since)
        return rule

    def time_left(self) -> str:
        """A stage that has not run yet is taken to be like the average one."""
        means = {rule: fmean(own) for rule, own in self.seconds.items() if own}
        if not means or self.done == self.planned.total():
            return ""
        typical = fmean(means.values())
        work = sum(
            (count - len(self.seconds[rule])) * means.get(rule, typical)
            for rule, count in self.planned.items()
        )
        return f"about {_duration(work / self.most_at_once)} left"


class Reporter:
    def __init__(self, console: Console | None = None) -> None:
        self.console = console or Console(stderr=True, markup=False, highlight=False, emoji=False)
        self.tally, self.started = Tally({}), time.monotonic()
        self.bars: Progress | None = None
        self.rows: dict[str, TaskID] = {}
        self.jobs: dict[int, dict[str, str]] = {}
        self.explained: set[int] = set()
        self.last_error, self.last_step, self.last_line = "", 0, self.started

    def take(self, record: LogRecord) -> None:
        fields, text = vars(record), record.getMessage()
        event = fields.get("event")
        if event == "run_info":
            self._begin(fields["stats"])
        elif event == "job_info" and fields["rule_name"] in self.tally.planned:
            self.jobs[fields["jobid"]] = fields["wildcards"]
            self.tally.start(fields["jobid"], fields["rule_name"], time.monotonic())
            self._show(fields["rule_name"])
        elif event == "job_finished" and fields["job_id"] in self.tally.running:
            self._show(self.tally.finish(fields["job_id"], time.monotonic()))
        elif event == "job_error":
            self.tally.running.pop(fields["jobid"], None)
            if fields["jobid"] not in self.explained:  # a retry would repeat it
                self._say(*self._failure(fields))
        elif text.startswith(_ECHOES):
            self.last_error = text
        elif record.levelno >= WARNING or text.startswith(("Nothing to be done", "Terminating")):
            self._say(text)

    def close(self) -> None:
        if self.bars is not None:
            self.bars.stop()
            self.bars = None

    def _begin(self, planned: dict[str, int]) -> None:
        self.tally = Tally(planned)
        total = self.tally.planned.total()
        self._say(f"Running {total} jobs in {len(self.tally.planned)} stages.")
        if self.console.is_terminal:
            columns = TextColumn("{task.description:<26}"), BarColumn(), MofNCompleteColumn()
            left = TextColumn("{task.fields[left]}")
            self.bars = Progress(*columns, left, console=self.console, refresh_per_second=2)
            self.rows = {
                rule: self.bars.add_task(rule, total=count, visible=False, left="")
                for rule, count in self.tally.planned.items()
            }
            self.rows["total"] = self.bars.add_task("all stages", total=total, left="")
            self.bars.start()

    def _show(self, rule: str) -> None:
        """Stages are in view from their first job to their last."""
        tally, now = self.tally, time.monotonic()
        done, total = len(tally.seconds[rule]), tally.planned.total()
        if self.bars is not None:
            self.bars.update(self.rows[rule], completed=done, visible=done < tally.planned[rule])
            self.bars.update(self.rows["total"], completed=tally.done, left=tally.time_left())
            return
        step = _PLAIN_STEPS * tally.done // total
        if step > self.last_step or now - self.last_line > _PLAIN_SECONDS:
            self.last_step, self.last_line = step, now
            line = f"{tally.done} of {total} jobs done in {_duration(now - self.started)}"
            self._say(", ".join(filter(None, [line, tally.time_left()])) + ".")

    def _failure(self, fields: dict[str, Any]) -> Iterator[str]:
        study = self.jobs.get(fields["jobid"], {}).get("study")
        logs = [Path(str(log)) for log in fields["log"]]
        where = f"{fields['rule_name']} of {study}" if study else fields["rule_name"]
        if cause := _cause(logs):
            self.explained.add(fields["jobid"])
        yield f"Failed: {where}: {cause or fields['rule_msg'] or self._killed()}"
        yield from (f"  Log: {log.resolve()}" for log in logs)

    def _killed(self) -> str:
        if "SIGKILL" in self.last_error or "exit status 137" in self.last_error:
            return "the job was killed, perhaps for lack of memory"
        return "the job ended without a message; --verbose shows more"

    def _say(self, *lines: str) -> None:
        for line in lines:
            self.console.print(line, soft_wrap=True)


def _cause(logs: list[Path]) -> str:
    """The message that a job's last traceback ends with."""
    for log in filter(Path.is_file, logs):
        _, found, rest = log.read_text(errors="replace").rpartition("Traceback (most recent call")
        lines = [line for line in rest.splitlines()[1:] if line[:1].strip()]
        if found and lines:
            return " ".join(lines).removeprefix("physnoise.errors.").removeprefix("BatchError: ")
    return ""


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
