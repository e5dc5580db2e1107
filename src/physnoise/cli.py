"""The `physnoise` command."""

import argparse
import sys
from pathlib import Path

from physnoise import __version__


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = _parser()
    if arguments[:1] == ["run"] and not {"-h", "--help"}.intersection(arguments):
        from physnoise.commands.run import run

        return run(arguments[1:])
    options = parser.parse_args(arguments)
    if options.command == "init":
        from physnoise.commands.init import init

        return init(options.folder, options.pattern, dict(options.set))
    if options.command == "inspect":
        from physnoise.commands.inspect import inspect

        return inspect(options.files, dict(options.set))
    if options.command == "review":
        from physnoise.commands.review import review

        return review(options.configfile, options.port, not options.no_browser)
    from physnoise.commands.noise import noise

    reading = {key: getattr(options, key) for key in ("kind", "unit", "fs", "column", "ecg")}
    return noise(options.files, reading, options.m, options.clean)


def _cell(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (column.strip() and equals):
        raise argparse.ArgumentTypeError(f"write COLUMN=VALUE, not '{text}'")
    return column.strip().lower(), value.strip()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="physnoise",
        description="Dynamical noise in heartbeat and EEG recordings.",
        epilog="From a folder to a report: physnoise init FOLDER, then physnoise run --cores 2.",
    )
    parser.add_argument("--version", action="version", version=f"physnoise {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    init = commands.add_parser(
        "init",
        help="write a config and a sheet for a folder of recordings",
        description="Look through FOLDER, say what each file was taken for, and write config.yaml "
        "and recordings.tsv in the current folder. Nothing is overwritten. Subject, group and "
        "condition come from BIDS or from the names; check them before you run.",
    )
    init.add_argument("folder", metavar="FOLDER", type=Path, help="searched with its subfolders")
    init.add_argument(
        "--pattern", help='where the names hold sheet columns, as in "{subject}/{condition}/*"'
    )

    inspect = commands.add_parser(
        "inspect",
        help="say what a file was taken for, and why",
        description="Print each file's format, channels, rates, units, duration and events.",
    )
    inspect.add_argument("files", metavar="FILE", nargs="+", type=Path)
    for command in (init, inspect):
        command.add_argument(
            "--set",
            metavar="COLUMN=VALUE",
            type=_cell,
            action="append",
            default=[],
            help="a sheet column for every file, such as fs=250 or group={skill}; may be repeated",
        )

    commands.add_parser(
        "run",
        help="run the workflow and write results/report.html",
        usage="physnoise run [snakemake options]",
        description="Run the workflow in the current folder, with its config.yaml; without one, "
        "on the simulated cohort. Options go to Snakemake: --cores 2 (default: all), --dry-run, "
        "--config seed=2, --profile slurm, or --unlock after a killed run. --verbose shows "
        "Snakemake's own output in place of the progress, and --no-config ignores the folder's "
        "config.yaml.",
    )

    review = commands.add_parser(
        "review",
        help="check and mend the beats of each recording in a browser",
        description="Serve a page on this machine that shows each recording's beats, worst first. "
        "What you decide there is saved as an edits table, which the next run applies.",
    )
    review.add_argument("--configfile", type=Path, default=Path("config.yaml"), metavar="FILE")
    review.add_argument("--port", type=int, default=0, help="default: any that is free")
    review.add_argument("--no-browser", action="store_true", help="only print the address")

    noise = commands.add_parser(
        "noise",
        help="print the noise in each file's heartbeats",
        description="Print a TSV: file, beats, mean interval and each estimator's sigma, in "
        "seconds. The options that describe a file match the sheet's columns, and are needed only "
        "where it is ambiguous.",
    )
    noise.add_argument(
        "files", metavar="FILE", nargs="+", help="intervals, beat times, an ECG or a pulse wave"
    )
    noise.add_argument("--clean", action="store_true", help="correct beats, drop doubtful ones")
    noise.add_argument("--m", type=int, default=2, help="embedding dimension (default: 2)")
    noise.add_argument(
        "--kind", choices=["intervals", "beats", "ecg", "signals"], help="what the numbers are"
    )
    noise.add_argument("--unit", choices=["s", "ms", "samples"], help="of intervals or beat times")
    noise.add_argument("--fs", type=float, help="sampling rate in Hz")
    noise.add_argument("--column", help="name or number of the column of intervals or beat times")
    noise.add_argument("--ecg", help="name or number of the ECG channel")
    return parser
