"""The report's section on information dynamics."""

from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.report.information import add_information
from physnoise.report.section import write_section

log_to(snakemake.log[0])
features = read_table(snakemake.input.features)
nodes = features[features.measure == "storage"].groupby("recording", sort=False).value.count()
names = [row["recording"] for row in snakemake.params.design]

with write_section(
    snakemake.output[0], "Information dynamics", snakemake.params.simulated
) as section:
    if nodes.any():
        network = store.load(snakemake.input.networks[names.index(nodes.idxmax())])
        add_information(section, features, (nodes.idxmax(), network))
    else:
        section.text("No recording gave a network. The quality table says why.")
