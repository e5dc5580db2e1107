import os
import sys
import time
from pathlib import Path

# In a checkout, the code beside the workflow is what runs, in jobs and conda environments too.
SOURCES = Path(str(workflow.current_basedir)).resolve().parents[1] / "src"
if (SOURCES / "physnoise").is_dir():
    sys.path.insert(0, str(SOURCES))
    os.environ.update(
        PYTHONPATH=os.pathsep.join([str(SOURCES), *filter(None, [os.getenv("PYTHONPATH")])])
    )

from physnoise.analyses.catalog import catalog
from physnoise.errors import ConfigError
from physnoise.io import layout
from physnoise.io.atomic import write_text
from physnoise.io.digests import MEMORY, digest_of
from physnoise.planning.config import bundled
from physnoise.planning.costs import memory, runtime
from physnoise.planning.fingerprint import code_of
from physnoise.planning.plan import make_plan
from physnoise.planning.rules import declared_rules, feature_files, receipts
from physnoise.planning.study import STORE

try:
    plan = make_plan(config, workflow.configfiles, catalog(), workflow.workdir_init)
except ConfigError as error:
    sys.exit(f"Error: {error}")

ENVIRONMENT = str(bundled("envs", "physnoise.yaml"))
SEED = plan.config["seed"]
DECLARATIONS = sorted({analysis.package for analysis in plan.catalog})
READ = layout.receipt("{study}", "read", "{batch}", "read")
BEATS = layout.receipt("{study}", "beats", "{batch}", "beats")
CORRECTED = layout.receipt("{study}", "correct", "{batch}", "correct")


wildcard_constraints:
    study=r"[A-Za-z0-9][\w-]*",
    recording=r"[A-Za-z0-9][\w-]*",
    batch=r"[\w-]+",
    part=r"\w+",


def code(script, *modules):
    """Hashed only if the rule has a job."""
    return lambda wildcards: code_of(script, *modules)


def changed_content(wildcards):
    """A file that is newer than a batch's receipt only if the content of its recordings is new.

    The digests are parameters too, but Snakemake may not know, or be told to ignore, the last ones.
    """
    marker = MEMORY / "changed" / f"{wildcards.study}.{wildcards.batch}"
    # After a failed reading there is no receipt, and the tables are those of the content before.
    changed = not Path(READ.format(**wildcards)).is_file() or plan.has_new_content(wildcards)
    if changed or not marker.is_file():
        write_text(marker, str(time.time_ns()))  # a new date alone would not count
    return str(marker) if changed else ancient(str(marker))


def figures_of(analysis):
    """A section's folder, whose figures also go into `snakemake --report`."""
    return report(
        directory(layout.section("{study}", analysis)),
        patterns=["{name}.png"],
        caption=str(bundled("workflow", "report", "figure.rst")),
        category="{study}",
        subcategory=analysis,
        labels={"Figure": "{name}", "Analysis": analysis},
    )


def is_simulated(wildcards):
    return plan.study(wildcards).simulated


def conditions(wildcards):
    return plan.study(wildcards).settings["conditions"]


def corrected_beats(wildcards):
    return plan.receipts(wildcards, "correct") if plan.uses_beats(plan.study(wildcards)) else []


def receipts_of(study):
    return [file for analysis in plan.analyses(study) for file in receipts(study, analysis)]
