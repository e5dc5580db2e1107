"""Gather a study's per-recording results into its tables."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from dataclasses import replace

import pandas as pd

from physnoise.analyses.catalog import measure_of
from physnoise.analyses.features import (
    DESIGN_COLUMNS,
    FEATURE_COLUMNS,
    feature_table,
    labelled_as_pulse,
)
from physnoise.io import layout, store
from physnoise.io.quality import QUALITY_COLUMNS, correction_rows, quality_row
from physnoise.io.tables import write_table
from physnoise.io.wide import wide_tables, write_csv
from physnoise.measures.heartbeat import PULSE
from physnoise.signals.conditions import find_pieces

study, design = snakemake.wildcards.study, snakemake.params.design
features, quality, inputs, changes, pieces = [], [], [], [], []
for (stem, names), files in zip(design.items(), snakemake.params.files, strict=True):
    own = [
        replace(row, tested=row.tested and measure_of(row.measure).role != "diagnostic")
        for file in files
        for row in store.load(file)
    ]
    reading = store.load(layout.product(study, "read", stem, "reading"))
    cleaned = (
        store.load(layout.product(study, "correct", stem)) if snakemake.input.cleaned else None
    )
    row = quality_row(reading, cleaned, own, snakemake.params.flag_above)
    features.append(labelled_as_pulse(own) if row["beats_from"] == PULSE else own)
    quality.append(names | row | {"simulated": snakemake.params.simulated})
    inputs += [{"recording": names["recording"], **file} for file in reading.checksums]
    if not reading.excluded:
        found = find_pieces(
            snakemake.params.conditions, reading.events, reading.start, reading.stop
        )
        pieces += [
            (
                names["recording"],
                p.condition,
                *([None] * 2 if p.problem else [p.start, p.stop]),
                p.problem or p.note,
            )
            for p in found
        ]
    if cleaned is not None:
        changes += [(names["recording"], *change) for change in correction_rows(cleaned)]

table = feature_table(zip(design.values(), features, strict=True))
write_table(snakemake.output.features, table[FEATURE_COLUMNS])
write_table(snakemake.output.tested, table.loc[table.tested, FEATURE_COLUMNS])
columns = [*DESIGN_COLUMNS, *QUALITY_COLUMNS, "simulated"]
write_table(snakemake.output.quality, pd.DataFrame(quality, columns=columns))
columns = ["recording", "file", "sha256", "verified"]
write_table(snakemake.output.inputs, pd.DataFrame(inputs, columns=columns))
columns = ["recording", "kind", "from_s", "to_s"]
write_table(snakemake.output.corrections, pd.DataFrame(changes, columns=columns))
columns = ["recording", "condition", "from_s", "to_s", "note"]
write_table(snakemake.output.conditions, pd.DataFrame(pieces, columns=columns))

further = pd.DataFrame(snakemake.params.own, [names["recording"] for names in design.values()])
further["beats_from"] = [row["beats_from"] for row in quality]
wide, explained = wide_tables(table, further, lambda name: measure_of(name).title)
write_csv(snakemake.output.wide, wide)
write_csv(snakemake.output.wide_columns, explained)
