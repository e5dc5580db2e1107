"""`physnoise run`."""

import os
import sys
from pathlib import Path

from physnoise.planning.config import bundled

_WITH_FILES = ("--configfile", "--profile")


def run(options: list[str]) -> int:
    """Become Snakemake, so that signals and the exit status are its own."""
    command = snakemake_command(options, Path("config.yaml").is_file())
    return os.execv(command[0], command)


def snakemake_command(options: list[str], has_config: bool) -> list[str]:
    options = [
        part for o in options for part in (o.split("=", 1) if o.startswith(_WITH_FILES) else [o])
    ]
    for k, option in enumerate(options[:-1]):
        if (option, options[k + 1]) == ("--profile", "slurm") and not Path("slurm").exists():
            options[k + 1] = str(bundled("workflow", "profiles", "slurm"))
    given = [k for k, option in enumerate(options) if option in ("--configfile", "--configfiles")]
    end = options.index("--") if "--" in options else len(options)
    if not any(o.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for o in options):
        options[end:end] = ["--cores", "all"]
        end += 2
    if has_config and given:
        options.insert(given[0] + 1, "config.yaml")
    elif has_config:
        options[end:end] = ["--configfile", "config.yaml"]
    snakefile = str(bundled("workflow", "Snakefile"))
    return [sys.executable, "-m", "snakemake", "--snakefile", snakefile, *options]
