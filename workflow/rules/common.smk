import os
import sys
from pathlib import Path

# In a checkout, the code beside the workflow is what runs, in jobs and conda environments too.
SOURCES = Path(str(workflow.current_basedir)).resolve().parents[1] / "src"
if (SOURCES / "physnoise").is_dir():
    sys.path.insert(0, str(SOURCES))
    os.environ.update(
        PYTHONPATH=os.pathsep.join([str(SOURCES), *filter(None, [os.getenv("PYTHONPATH")])])
    )

from physnoise.errors import ConfigError
from physnoise.planning.config import bundled
from physnoise.planning.fingerprint import code_of
from physnoise.planning.plan import make_plan
from physnoise.planning.study import STORE

# Snakemake merges mappings, so the simulated studies are loaded only when no others are given.
if "studies" not in config:

    configfile: str(bundled("config", "config.yaml"))


try:
    plan = make_plan(config, workflow.configfiles, workflow.workdir_init)
except ConfigError as error:
    sys.exit(f"Error: {error}")

# Jobs read these from the config rather than from parameters, which would rerun finished work.
config.update(mirror=plan.mirror, allow_missing=plan.config["allow_missing"])

ENVIRONMENT = str(bundled("envs", "physnoise.yaml"))
SEED = plan.config["seed"]
RECORDING = "results/{study}/work/read/{recording}.npz"
CLEANED = "results/{study}/work/correct/{recording}.npz"
FEATURES = "results/{study}/work/{analysis}/{recording}.features.npz"
SECTION = "results/{study}/figures/{analysis}"

# An analysis writes FEATURES for each recording, and may draw its own SECTION of the report. One
# named *experiments needs no recordings, and only has a SECTION. One whose features come from
# several rules lists the further files here: name -> function of (settings, entry).
MORE_FEATURES = {}
# The analyses that start from CLEANED. A study with one of them reports on its beats.
ON_BEATS = set()


wildcard_constraints:
    study=r"[A-Za-z0-9][\w-]*",
    recording=r"[A-Za-z0-9][\w-]*",
    analysis=r"[a-z_]+",


def settings(analysis, *keys):
    """Only the named settings of an analysis, so that changing others causes no rerun."""

    def of(wildcards):
        found = plan.study(wildcards).analyses[analysis or wildcards.analysis]
        return {key: found[key] for key in keys or found if key in found}

    return of


def each_recording(pattern, **more):
    return lambda wildcards: plan.each_recording(pattern, wildcards, **more)


def feature_files(wildcards):
    study = plan.study(wildcards)
    return {
        recording: [
            pattern.format(study=study.name, analysis=analysis, recording=recording)
            for analysis, chosen in study.analyses.items()
            if not analysis.endswith("experiments")
            for pattern in [FEATURES, *MORE_FEATURES.get(analysis, lambda *_: [])(chosen, entry)]
        ]
        for recording, entry in study.entries.items()
    }


def simulation(wildcards):
    return [f"results/{wildcards.study}/simulated"] if plan.study(wildcards).simulated else []


def seed_of_recording(wildcards):
    return SEED, plan.entry(wildcards).row["recording"]


def design(wildcards):
    return plan.study(wildcards).design


def experiment_sizes(analysis):
    return lambda wildcards: plan.study(wildcards).analyses[analysis][wildcards.experiment]


def each_experiment(pattern, analysis):
    return lambda w: expand(pattern, study=w.study, experiment=plan.study(w).analyses[analysis])


def is_simulated(wildcards):
    return plan.study(wildcards).simulated


def uses_beats(study):
    return not ON_BEATS.isdisjoint(study.analyses)
