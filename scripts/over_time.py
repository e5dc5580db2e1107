"""Follow one recording's noise over time."""

import pandas as pd

from physnoise.analyses.over_time import track_features, track_heart
from physnoise.io import store
from physnoise.io.tables import write_table
from physnoise.logs import log_to

log_to(snakemake.log[0])
settings = snakemake.params.settings
track = track_heart(store.load(snakemake.input[0]).heart, settings)
print(track.problem or f"{track.times.size} windows, {len(track.trials)} trials")

write_table(snakemake.output.table, pd.DataFrame({"time_s": track.times, **track.values}))
store.save(snakemake.output.track, track)
store.save(snakemake.output.features, track_features(track, settings))
