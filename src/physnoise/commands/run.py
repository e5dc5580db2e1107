"""`physnoise run`."""

import argparse
import os
import runpy
import sys
from pathlib import Path

from physnoise.commands.summary import summary
from physnoise.logs import QUIET
from physnoise.planning.config import bundled

_WITH_FILES = ("--configfile", "--profile")
_OWN = ("--verbose", "--no-config")
# With these, what Snakemake itself says is what the user asked for.
_NO_PROGRESS = (
    *("--verbose", "--debug", "--logger", "--quiet", "--printshellcmds", "--version", "--lint"),
    *("--dry-run", "--dryrun", "--list", "--summary", "--detailed", "--report", "--archive"),
    *("--dag", "--d3dag", "--rulegraph", "--filegraph", "--containerize", "--conda-create"),
    *("--unlock", "--cleanup", "--delete", "--touch"),
)
_SHORT_NO_PROGRESS = "nqlSDtpv"


def run(options: list[str]) -> int:
    """Run Snakemake in this process, so that signals and the exit status are its own."""
    has_config = Path("config.yaml").is_file() and "--no-config" not in options
    calm = not any(map(_wants_own_output, options))
    command = snakemake_command([option for option in options if option not in _OWN], has_config)
    sys.argv = ["snakemake", *command[3:]]
    if calm:
        sys.argv[1:1] = ["--logger", "physnoise"]
        os.environ[QUIET] = "1"
    try:
        runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    except SystemExit as stop:
        if stop.code:
            raise
    if calm:
        print(*summary(_working_folder(command) / "results"), sep="\n")
    return 0


def _wants_own_output(option: str) -> bool:
    if option.startswith("--"):
        return option.startswith(_NO_PROGRESS) and not option.startswith("--report-after")
    letters = option[1:] if option[1:].isalpha() and not option.startswith("-call") else ""
    return option.startswith("-") and any(letter in _SHORT_NO_PROGRESS for letter in letters)


def _working_folder(command: list[str]) -> Path:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--directory", "-d", type=Path, default=Path())
    return parser.parse_known_args(command)[0].directory


def snakemake_command(options: list[str], has_config: bool) -> list[str]:
    options = [
        part for o in options for part in (o.split("=", 1) if o.startswith(_WITH_FILES) else [o])
    ]
    for k, option in enumerate(options[:-1]):
        if (option, options[k + 1]) == ("--profile", "slurm") and not Path("slurm").exists():
            options[k + 1] = str(bundled("profiles", "slurm"))
    given = [k for k, option in enumerate(options) if option in ("--configfile", "--configfiles")]
    end = options.index("--") if "--" in options else len(options)
    if not any(o.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for o in options):
        options[end:end] = ["--cores", "all"]
        end += 2
    if has_config and given:
        options.insert(given[0] + 1, "config.yaml")
    elif has_config:
        options[end:end] = ["--configfile", "config.yaml"]
    snakefile = str(bundled("Snakefile"))
    return [sys.executable, "-m", "snakemake", "--snakefile", snakefile, *options]
