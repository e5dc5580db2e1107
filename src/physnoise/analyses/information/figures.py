"""The report's section on information dynamics."""

import pandas as pd

from physnoise.analyses.information.experiments import NODES, SAMPLES, WEAK_LINK
from physnoise.analyses.information.features import ARROW, MEASURES
from physnoise.analyses.information.group import count_links, summarise_links
from physnoise.analyses.information.network import Network
from physnoise.analyses.information.plots import network_plot, node_plot
from physnoise.analyses.jobs import StudyJob
from physnoise.report.plots.courses import series_plot
from physnoise.report.section import Section
from physnoise.report.words import listed
from physnoise.stats import anova
from physnoise.stats.groups import FEWEST_SUBJECTS, per_subject, with_states


def draw(section: Section, job: StudyJob) -> None:
    features = job.table("features")
    nodes = features[features.measure == "storage"].groupby("recording", sort=False).value.count()
    if nodes.any():
        add_information(section, features, (nodes.idxmax(), job.load(nodes.idxmax(), "network")))
    else:
        section.text("No recording gave a network. The quality table says why.")


def draw_experiments(section: Section, job: StudyJob) -> None:
    tables = job.experiment_tables()
    section.table(
        "links",
        tables["links"],
        f"Networks of {NODES} nodes and {SAMPLES} samples: the absent links that each test flags "
        f"at 5%, and how often it finds the one true link, of weight {WEAK_LINK}.",
    )
    section.table(
        "white_eeg",
        tables["white_eeg"],
        "The four bands of white noise, which store and transfer nothing: mean estimates in nats, "
        "and the links flagged at 5%. An artefact is a burst of 1 to 4 s.",
    )


def add_information(section: Section, features: pd.DataFrame, example: tuple[str, Network]) -> None:
    features = with_states(features.dropna(subset="value"))
    subjects = with_states(per_subject(features[features.measure.isin(MEASURES)]))
    subjects = subjects.rename(columns={"channel": "node"})
    name, network = example
    caption = f"The synchronous series of {name}. {network.note}"
    section.figure("series", series_plot(network.times, network.nodes, network.units), caption)
    section.figure(
        "nodes",
        node_plot(subjects, MEASURES),
        "What each node's present owes to its own past (storage), to the others' past (transfer) "
        "and to neither (new). Each dot is a subject; bars are medians.",
        lead=True,
    )
    if (features.measure == "conditional_p").any():
        _add_links(section, features, subjects)
    _add_anovas(section, subjects)
    section.table(
        "checks",
        _checks(features),
        "The model of each recording. A small whiteness p says that the residuals are still "
        "correlated, so that its F-tests are doubtful. The check for unsteady nodes over-rejects "
        "on correlated series, and excludes nothing.",
    )


def _add_links(section: Section, features: pd.DataFrame, subjects: pd.DataFrame) -> None:
    links = count_links(features)
    for state, own in links.groupby("state", sort=False):
        where, n = "" if state == "all" else f" ({state})", own.n.max()
        held = own[
            own.p_binomial_holm < 0.05 if n >= FEWEST_SUBJECTS else own.significant_corrected == n
        ]
        counts = zip(
            held.link.str.replace(ARROW, " to "), held.significant_by_surrogates, strict=True
        )
        flows = [f"from {link} (in {count} of {n} subjects)" for link, count in counts]
        none = f"between no two signals in more of the {n} subjects than chance explains"
        section.finding(f"Information flows{where} {listed(flows, 12) or none}.")
    transfer = subjects[subjects.measure == "transfer"].groupby(["state", "node"], sort=False).value
    ends = links.link.str.split(ARROW, n=1, expand=True)
    section.figure(
        "networks",
        network_plot(links.assign(source=ends[0], target=ends[1]), transfer.mean()),
        "Arrows mark links that are significant in at least 7/18 of the subjects, and widen with "
        "that share, as published. Black ones also beat chance after correction over the links; "
        "grey ones do not. Nodes are coloured by their mean total transfer.",
        lead=True,
    )
    section.table(
        "link_totals",
        summarise_links(links),
        "Links drawn as published, how many chance would draw, how many remain with Holm's "
        "correction within each subject, and how many beat chance in a corrected binomial test.",
    )
    section.table("links", links, "Subjects with each link.")


def _add_anovas(section: Section, subjects: pd.DataFrame) -> None:
    effects, pairs = [], []
    for measure, own in subjects.groupby("measure", sort=False):
        effects += [{"measure": measure, "group": "", **row} for row in anova.two_way(own)]
        for group, part in own.groupby("group", sort=False):
            rows = anova.repeated_measures(part)
            effects += [{"measure": measure, "group": group, **row} for row in rows]
        pairs.append(anova.pairwise(own).assign(measure=measure))
    if not effects:
        section.text("No analysis of variance: it needs several subjects.")
        return
    section.table(
        "anova",
        pd.DataFrame(effects),
        "The published two-way ANOVA takes a subject's values as independent. The "
        "repeated-measures one does not, and uses the n subjects that have every state and node.",
    )
    caption = "Pairs, second minus first: Tukey's test as published, and paired t-tests."
    section.table("pairs", pd.concat(pairs), caption)


def _checks(features: pd.DataFrame) -> pd.DataFrame:
    model = features[features.channel == "network"]
    table = model.pivot_table("value", "recording", "measure", sort=False)
    table["nodes"] = features[features.measure == "storage"].groupby("recording").size()
    unsteady = features[features.measure.str.startswith("steady_") & (features.value < 0.05)]
    table["unsteady_nodes"] = unsteady.groupby("recording").channel.nunique()
    return table.fillna({"unsteady_nodes": 0}).reset_index()
