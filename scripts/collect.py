"""Gather a study's per-recording results into its tables."""

import pandas as pd

from physnoise.analyses.features import DESIGN_COLUMNS, FEATURE_COLUMNS, feature_table
from physnoise.analyses.quality import QUALITY_COLUMNS, quality_row
from physnoise.io import store
from physnoise.io.tables import write_table
from physnoise.logs import log_to

log_to(snakemake.log[0])
design = snakemake.params.design
features = [[row for file in files for row in store.load(file)] for files in snakemake.params.files]

table = feature_table(zip(design, features, strict=True))
write_table(snakemake.output.features, table[FEATURE_COLUMNS])
write_table(snakemake.output.tested, table.loc[table.tested, FEATURE_COLUMNS])

quality, inputs, changes = [], [], []
for k, names in enumerate(design):
    reading = store.load(snakemake.input.readings[k])
    cleaned = store.load(snakemake.input.cleaned[k]) if snakemake.input.cleaned else None
    row = quality_row(reading, cleaned, features[k], snakemake.params.flag_above)
    quality.append(names | row | {"simulated": snakemake.params.simulated})
    inputs += [{"recording": names["recording"], **file} for file in reading.checksums]
    if cleaned is not None:
        untested = [("untested", start, stop) for start, stop in cleaned.untested]
        changes += [(names["recording"], *change) for change in cleaned.changes + untested]

columns = [*DESIGN_COLUMNS, *QUALITY_COLUMNS, "simulated"]
write_table(snakemake.output.quality, pd.DataFrame(quality, columns=columns))
columns = ["recording", "file", "sha256", "verified"]
write_table(snakemake.output.inputs, pd.DataFrame(inputs, columns=columns))
columns = ["recording", "kind", "from_s", "to_s"]
write_table(snakemake.output.corrections, pd.DataFrame(changes, columns=columns))
