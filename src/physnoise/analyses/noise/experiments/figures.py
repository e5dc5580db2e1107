"""The report's section on the synthetic noise experiments."""

from physnoise.analyses.catalog import measure_of
from physnoise.analyses.jobs import StudyJob
from physnoise.analyses.noise.experiments import plots
from physnoise.analyses.noise.profile_plots import profile_comparison
from physnoise.measures.heartbeat import HRV_UNITS
from physnoise.report.section import Section
from physnoise.seeds import generator
from physnoise.simulate.systems import logistic, pomeau_manneville

_TABLES = {
    "complexity_tests": "Periodic against chaotic, by Mann-Whitney.",
    "stepped_tests": "Each level against the next, by Wilcoxon over the realisations.",
    "staircase_slopes": "Slopes of the median estimate. A perfect one rises 1 per true percent.",
    "switch_tests": "Before against after the switch, by Wilcoxon over the realisations.",
}


def draw(section: Section, job: StudyJob) -> None:
    tables = job.experiment_tables()
    stepped = tables["stepped"]
    is_noise = stepped.measure.str.startswith("sigma")
    labels = {name: f"{measure_of(name).title} ({unit})" for name, unit in HRV_UNITS.items()}
    hrv = stepped[~is_noise].assign(system=stepped.measure[~is_noise].map(labels))
    noise = generator(job.seed, "profiles").normal(0, 0.05, 5000)
    examples = {
        "Regular": {"white noise": noise, "logistic 3.5": logistic(noise / 2, 3.5)},
        "Chaotic": {
            "logistic 4": logistic(noise, 4.0),
            "Pomeau-Manneville": pomeau_manneville(noise),
        },
    }
    figures = {
        "levels": (
            plots.ratio_plot(tables["levels"], "system", "{}", "True σ"),
            "Estimate over truth at five noise levels; each dot is a realisation. At 15% and more "
            "the maps' noise wraps around the unit interval, and neither estimator is exact.",
        ),
        "profiles": (
            profile_comparison(examples),
            "ApEn profiles with 5% noise. Noise makes a peak at small radii, and chaos adds a "
            "plateau to its right.",
        ),
        "radius_step": (
            plots.radius_step_plot(tables["radius_step"]),
            "The published estimator's error on AR(7) against its radius step. Dashed lines are "
            "the calibrated estimator, which has no step to choose.",
        ),
        "length": (
            plots.length_plot(tables["length"]),
            "Estimate over truth against length: median and MAD. The last panel is not in the "
            "paper; with little noise, short chaotic series mislead the published estimator.",
        ),
        "complexity": (
            plots.complexity_plot(tables["complexity"]),
            "The same noise, σ = 0.1, on a periodic and a chaotic map. A noise estimate should not "
            "tell them apart. ApEn should put the chaotic one higher.",
        ),
        "noise_free": (
            plots.noise_free_plot(tables["noise_free"]),
            "Control: maps without any noise. Anything above zero is the estimator's own.",
        ),
        "rounding": (
            plots.ratio_plot(tables["rounding"], "clock_hz", "Clock of {} Hz", "True σ (s)"),
            "Control: AR(7) intervals whose beat times are rounded, as in annotation files.",
        ),
        "stepped": (
            plots.track_grid(stepped[is_noise].assign(system="σ, " + stepped.system[is_noise])),
            "Noise that rises in four steps, tracked in windows that start at each sample: median "
            "and MAD over realisations. For IPFM the dashed truth is what the noise in the "
            "integrand implies for an interval; the two rhythms add to it, as m = 2 cannot "
            "predict them.",
        ),
        "stepped_hrv": (
            plots.track_grid(hrv),
            "Standard HRV of the same IPFM series. Only the noise changes, not the "
            "autonomic input, so whatever rises here is raised by noise.",
        ),
        "staircase": (
            plots.track_grid(tables["staircase"].assign(system="σ (% of the orbit's range)")),
            "Noise that rises from 1% to 20% on the periodic logistic map.",
        ),
        "switch": (
            plots.switch_plot(tables["switch"]),
            "The map turns from periodic to chaotic at the line, with the same noise throughout.",
        ),
    }
    for name, (figure, caption) in figures.items():
        section.figure(name, figure, caption)
        for key, table in tables.items():
            if key == name:
                section.table(key, table, "The values in this figure.")
            elif key.startswith(f"{name}_"):
                section.table(key, table, _TABLES[key])
