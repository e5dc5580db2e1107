"""The report's section on noise over time."""

from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.report import over_time
from physnoise.report.section import write_section

log_to(snakemake.log[0])
params = snakemake.params
tracks = list(zip(params.design, map(store.load, snakemake.input.tracks), strict=True))
trials = [(row, trial) for row, track in tracks for trial in track.trials]

with write_section(snakemake.output[0], "Noise over time", params.simulated) as section:
    if trials:
        over_time.add_courses(section, trials, params.settings)
        over_time.add_changes(
            section, trials, read_table(snakemake.input.features), params.settings
        )
        over_time.add_stationarity(section, trials, params.settings, params.seed)
    elif params.settings["events"]:
        section.text("No event label matches a pattern in the config's `events`.")
    over_time.add_recordings(section, tracks, params.settings)
