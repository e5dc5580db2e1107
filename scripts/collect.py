"""Gather a study's per-recording results into its tables."""

import pandas as pd

from physnoise.analyses.features import FEATURE_COLUMNS, feature_table
from physnoise.analyses.quality import quality_row
from physnoise.io import store
from physnoise.io.tables import write_table
from physnoise.logs import log_to

log_to(snakemake.log[0])
design = snakemake.params.design
features = [[row for file in files for row in store.load(file)] for files in snakemake.params.files]

table = feature_table(zip(design, features, strict=True))
write_table(snakemake.output.features, table[FEATURE_COLUMNS])
write_table(snakemake.output.tested, table.loc[table.tested, FEATURE_COLUMNS])

quality = [
    names | quality_row(store.load(file), rows) | {"simulated": snakemake.params.simulated}
    for names, file, rows in zip(design, snakemake.input.recordings, features, strict=True)
]
write_table(snakemake.output.quality, pd.DataFrame(quality))

inputs = [
    {"recording": names["recording"], **row}
    for names, file in zip(design, snakemake.input.checksums, strict=True)
    for row in store.load(file)
]
columns = ["recording", "file", "sha256", "verified"]
write_table(snakemake.output.inputs, pd.DataFrame(inputs, columns=columns))
