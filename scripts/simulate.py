"""Write a study's simulated recordings, and the noise that went into them."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pathlib import Path

import pandas as pd

from physnoise.io.atomic import atomic
from physnoise.io.channels import scalp_site
from physnoise.io.tables import write_table
from physnoise.signals.eeg import STANDARD_RATE
from physnoise.simulate.cohort import eeg_noise_at, write_recording

params = snakemake.params
with atomic(snakemake.output[0]) as folder:
    folder.mkdir()
    truth = []
    for row in params.rows:
        sigmas = write_recording(folder / Path(row["path"]).name, row, params.settings, params.seed)
        truth += [(row["recording"], scalp_site(name) or name, sigmas[name]) for name in sigmas]
    table = pd.DataFrame(truth, columns=["recording", "channel", "sigma"])
    factor = eeg_noise_at(STANDARD_RATE) if params.settings["model"] == "eeg" else 1.0
    write_table(folder / "truth.tsv", table.assign(sigma_calibrated=factor * table.sigma))
