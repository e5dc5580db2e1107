"""Judge the published claims on this run's tables."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pathlib import Path

import pandas as pd

from physnoise.io.tables import read_table, write_table
from physnoise.planning.claims import read_claims
from physnoise.stats.claims import CLAIMS_COLUMNS, Evidence, judge

evidence = {}
for study, heading in snakemake.params.studies.items():
    files = [Path(file) for file in snakemake.input.tables if Path(file).parts[1] == study]
    tables = {file.stem: read_table(file) for file in files}
    for section in map(Path, snakemake.input.sections):
        if section.parts[1] == study:
            tables |= {f"{section.name}/{f.stem}": read_table(f) for f in section.glob("*.tsv")}
    status = tables["quality"].status
    lost = (status != "used").sum()
    caveat = f"{lost} of {len(status)} recordings were absent or excluded." if lost else ""
    evidence[study] = Evidence(tables.get, heading["simulated"], caveat)

claims = [claim for file in snakemake.input.claims for claim in read_claims(Path(file))]
rows = [judge(claim, evidence.get(claim["study"])) for claim in claims]
write_table(snakemake.output[0], pd.DataFrame(rows, columns=CLAIMS_COLUMNS))
