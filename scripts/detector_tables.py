"""The report's section on R-peak detectors."""

from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.report.section import write_section

log_to(snakemake.log[0])
counts = ["beats_found", "beats_false", "beats_missed"]
features = read_table(snakemake.input.features).rename(columns={"channel": "detector"})
features = features[features.measure.isin(["f1", *counts])].dropna(subset="value")

with write_section(snakemake.output[0], "R-peak detectors", snakemake.params.simulated) as section:
    if features.empty:
        section.text("No recording has an ECG and reference beats. The quality table says why.")
    else:
        scores = features.pivot(index=["recording", "detector"], columns="measure", values="value")
        total = scores.groupby("detector")[counts].sum().astype(int)
        pooled = 2 * total.beats_found / (total.beats_found + total.sum(axis=1))
        total["pooled_f1"] = pooled.map("{:.2%}".format)
        total["mean_f1"] = scores.groupby("detector").f1.mean().map("{:.2%}".format)
        section.table("detectors", total.reset_index(), "Each detector over all recordings.")
        each = scores.f1.map("{:.2%}".format).unstack().reset_index()
        section.table("recordings", each, "F1 on each recording.")
