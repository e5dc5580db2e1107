"""False-positive rates and coverage of the group tests, in simulation.

python benchmarks/error_rates.py [REPEATS]
"""

import gc
import sys
from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd

from physnoise.stats import anova, rank_tests
from physnoise.stats.models import fit_models
from physnoise.stats.surrogates import surrogate_test

RNG = np.random.default_rng(0)
# Subjects in each group, conditions, the share of values missing, and the SD between subjects.
DESIGNS = [
    ((8, 8), 2, 0.0, 1.0),
    ((8, 8), 3, 0.2, 1.0),
    ((8, 8), 3, 0.2, 0.0),
    ((5, 11), 2, 0.15, 3.0),
    ((30, 30), 3, 0.0, 1.0),
    ((18, 42), 2, 0.2, 0.3),
]


def cohort(sizes: tuple[int, int], conditions: int, missing: float, sd: float) -> pd.DataFrame:
    groups = np.repeat(["a", "b"], sizes)
    table = pd.DataFrame(
        product(range(groups.size), "xyz"[:conditions]), columns=["subject", "condition"]
    )
    value = RNG.normal(0, sd, groups.size)[table.subject] + RNG.normal(size=len(table))
    value[RNG.random(len(table)) < missing] = np.nan
    named = {"measure": "m", "channel": "RR", "unit": "", "recording": table.subject}
    return table.assign(group=groups[table.subject], value=value, **named)


def of_models(repeats: int) -> None:
    """Without effects, an interval covers if it holds 0; effects only shift a linear model's."""
    for design in DESIGNS:
        fits = []
        for _ in range(repeats):
            age = dict(enumerate(RNG.normal(40, 10, sum(design[0]))))
            fits.append(
                fit_models(cohort(*design), {"age": age}, lambda _: False)[0].dropna(subset="p")
            )
        tests = pd.concat(fit.drop_duplicates("term") for fit in fits)
        contrasts = pd.concat(fits).dropna(subset="estimate")
        rates = (tests.p < 0.05).groupby(tests.term, sort=False).mean()
        cover = ((contrasts.low < 0) & (contrasts.high > 0)).groupby(contrasts.term).mean()
        print(design, *(f"{term} {rates[term]:.1%}, {cover[term]:.1%};" for term in rates.index))


def of_rank_tests(repeats: int) -> None:
    tests: dict[str, tuple[int, Callable[[np.ndarray], rank_tests.RankTest]]] = {
        "Mann-Whitney": (2, lambda x: rank_tests.mann_whitney(*x.T)),
        "Wilcoxon": (2, lambda x: rank_tests.wilcoxon(*x.T)),
        "Kruskal-Wallis": (3, lambda x: rank_tests.kruskal_wallis(list(x.T))),
        "Friedman": (3, rank_tests.friedman),
    }
    for (name, (k, test)), n in product(tests.items(), (8, 30)):
        line = []
        for step in (0, 0.4, 1):
            shifts = step * np.arange(k)
            truth = step if k == 2 or not step else test(RNG.normal(shifts, 1, (100_000, k))).effect
            found = [test(RNG.normal(shifts, 1, (n, k))) for _ in range(repeats)]
            line += (
                [] if step else [f"rejects {np.mean([one.p < 0.05 for one in found]):.1%}; covers"]
            )
            line.append(
                f"{np.mean([one.effect_low <= truth <= one.effect_high for one in found]):.1%}"
            )
        print(f"{name}, n = {n}:", *line)


def of_the_others(repeats: int) -> None:
    cells = pd.DataFrame(product(range(10), "ab", "xyz"), columns=["subject", "state", "node"])
    rows = []
    for _ in range(repeats):
        values = cells.assign(
            value=RNG.normal(size=10)[cells.subject] + RNG.normal(size=len(cells))
        )
        rows += anova.two_way(values) + anova.repeated_measures(values)
    table = pd.DataFrame(rows)
    print((table.p < 0.05).groupby([table.design, table.effect]).mean().round(3).to_string())
    tests = [surrogate_test(RNG.normal(), RNG.normal(size=50)) for _ in range(10 * repeats)]
    print(
        f"50 surrogates: percentile rule {np.mean([test.significant for test in tests]):.1%},",
        end=" ",
    )
    print(f"rank p {np.mean([test.p <= 0.05 for test in tests]):.1%}")


if __name__ == "__main__":
    gc.freeze()  # statsmodels collects garbage in each Holm correction
    for check in (of_rank_tests, of_the_others, of_models):
        check(int(sys.argv[1]) if sys.argv[1:] else 1500)
