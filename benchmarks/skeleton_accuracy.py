"""Print the verdict counts of docs/chaos.md.

Usage: python benchmarks/skeleton_accuracy.py REPEATS [SEED]. The method was tuned on seeds 0 to 2.
"""

import sys

import pandas as pd

from physnoise.analyses.chaos.experiments import disguises
from physnoise.seeds import generator

sizes = {"repeats": int(sys.argv[1]), "samples": 5000}
table = disguises(sizes, generator(int([*sys.argv, 3][2]), "skeleton"))["disguises"]
letters = table.assign(verdict=table.verdict.str[0])
print(
    letters.pivot_table("verdict", "system", "disguise", "sum", sort=False).fillna("").to_string()
)
print(pd.crosstab([table.family, table.disguise], table.verdict).to_string())
