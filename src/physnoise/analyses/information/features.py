"""Information dynamics of one recording's network."""

from itertools import permutations

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.information.network import Network, network_series, with_calm_bands
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.information import information_dynamics
from physnoise.stats.corrections import holm
from physnoise.stats.stationarity import steadiness

MEASURES = {"storage": "Storage", "new_information": "New information", "transfer": "Transfer"}
ARROW = "→"


def analyse(job: RecordingJob) -> list[Feature]:
    settings = job.settings
    network = network_series(job.recording(), job.heart(), settings["seconds"], settings["site"])
    network = with_calm_bands(network, settings["blank_artefacts"], settings["log_power"])
    job.save("network", network)
    return information_features(network, settings["order"] or None, job.generator("information"))


def information_features(
    network: Network, order: int | None, rng: np.random.Generator
) -> list[Feature]:
    names, left_out = list(network.nodes), dict(network.left_out)
    if not names:
        return _missing(left_out or {"RR": "the recording has no series"})
    try:
        found = information_dynamics(np.array(list(network.nodes.values())).T, order, names=names)
    except ValueError as error:
        return _missing(left_out | dict.fromkeys(names, str(error)))
    features, note = _missing(left_out), f"{len(names)} nodes"
    for k, name in enumerate(names):
        values = found.storage[k], found.new[k], found.transfer[k]
        features += [
            Feature(name, m, v, "nats", note) for m, v in zip(MEASURES, values, strict=True)
        ]
        mean, variance = steadiness(network.nodes[name], rng)
        checks = {
            "transfer_p": found.p_transfer[k],
            "steady_mean_p": mean,
            "steady_variance_p": variance,
        }
        features += [Feature(name, m, p) for m, p in checks.items() if np.isfinite(p)]
    links = list(permutations(range(len(names)), 2))
    corrected = holm([found.p_surrogate[link] for link in links])
    for link, p in zip(links, corrected, strict=True):
        channel = ARROW.join(names[k] for k in link)
        features += [
            Feature(channel, "conditional_transfer", found.conditional[link], "nats", note),
            Feature(channel, "conditional_p", found.p_conditional[link]),
            Feature(channel, "conditional_p_surrogate", found.p_surrogate[link]),
            Feature(channel, "conditional_p_corrected", p),
        ]
    return [
        *features,
        Feature("network", "network_start", network.times[0], "s", network.note),
        Feature("network", "network_samples", network.times.size, "samples"),
        Feature("network", "network_blanked", network.blanked, "samples"),
        Feature("network", "var_order", found.order),
        Feature("network", "whiteness_p", found.p_white),
    ]


def _missing(reasons: dict[str, str]) -> list[Feature]:
    return [
        Feature(node, m, unit="nats", note=why) for node, why in reasons.items() for m in MEASURES
    ]
