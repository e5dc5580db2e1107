"""What a simulated study has planted, to set beside what was found."""

from typing import Any

from physnoise.simulate.network import COUPLED_BAND, LINKS

_GO_WITH_NOISE = ("sigma_calibrated", "sigma_published", "rmssd", "sdnn")


def planted_ratio(settings: dict[str, Any], contrast: Any) -> float | None:
    """For a row of models.tsv; None where the simulation does not fix it."""
    measure = contrast.measure.removeprefix("sliding_")
    if settings["model"] == "network" or measure not in (*_GO_WITH_NOISE, "mean_rr"):
        return None
    factors = settings["groups"] if contrast.term == "group" else {}
    if contrast.term == "condition" and changes_at(settings["model"], contrast.channel):
        factors = settings["conditions"] | {"after": settings["event"]}
    if measure == "mean_rr":
        return 1.0
    return factors.get(contrast.second, 1.0) / factors.get(contrast.first, 1.0)


def changes_at(model: str, channel: str) -> bool:
    """In EEG, a condition acts on the frontal channels only."""
    return model != "eeg" or channel.startswith("F")


def planted_in_words(settings: dict[str, Any]) -> str:
    if settings["model"] == "network":
        links = ", ".join("→".join(link) for link in LINKS)
        coupling = f"{COUPLED_BAND} power that varies with the heartbeat over subjects, and "
        return f"Planted: {coupling if settings['coupling'] else ''}the links {links}."
    levels = settings["groups"] | settings["conditions"]
    changes = [f"{factor - 1:+.0%} in ‘{name}’" for name, factor in levels.items()]
    changes += [f"{settings['event'] - 1:+.0%} after the event"] if settings["event"] != 1 else []
    frontal = settings["model"] == "eeg" and settings["conditions"]
    noise = f"noise {' and '.join(changes)}" if changes else "no change in noise"
    return f"Planted: {noise}{', at the 7 frontal channels' if frontal else ''}, and no chaos."
