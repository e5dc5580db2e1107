import gc
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import mixedlm, ols
from statsmodels.stats.anova import anova_lm

from physnoise.analyses.catalog import catalog
from physnoise.report.effects import model_warnings
from physnoise.stats.models import fit_models


def cohort(sizes=(6, 9), conditions="rt", sd=1.0, seed=0):
    rng, groups = np.random.default_rng(seed), np.repeat(["b", "a"], sizes)
    table = pd.DataFrame(product(range(groups.size), conditions), columns=["subject", "condition"])
    value = rng.normal(0, sd, groups.size)[table.subject] + rng.normal(size=len(table))
    named = {"measure": "rmssd", "channel": "RR", "unit": "s", "recording": table.subject}
    return table.assign(group=groups[table.subject], value=value, **named)


def fit(table, logged=False, **covariates):
    return fit_models(table, covariates, lambda _: logged)[0]


@pytest.mark.parametrize(
    ("conditions", "sd", "seed"), [("rt", 2, 0), ("rtx", 1, 1), ("rtx", 0, 2), ("rt", 0, 3)]
)
def test_f_and_p_equal_the_classical_mixed_anova(conditions, sd, seed):
    table = cohort((8, 8), conditions, sd, seed)
    means = table.groupby(["subject", "group"], as_index=False).value.mean()
    between = anova_lm(ols("value ~ group", means).fit())
    full = ols("value ~ C(subject) + condition", table).fit()
    crossed = "".join(f" + I((group == 'a') & (condition == '{c}'))" for c in conditions[1:])
    cells = ols(f"value ~ C(subject) + condition{crossed}", table).fit()
    expected = [
        between.F.iloc[0],
        anova_lm(full).sum_sq["condition"] / (len(conditions) - 1) / cells.scale,
        cells.compare_f_test(full)[0],
    ]
    found = fit(table).drop_duplicates("term")
    assert found.term.tolist() == ["group", "condition", "group:condition"]
    assert found.f.tolist() == pytest.approx(expected, rel=1e-5)
    assert found.df_error.tolist() == [14, cells.df_resid, cells.df_resid]
    assert found.p.iloc[2] == pytest.approx(cells.compare_f_test(full)[1], rel=1e-5)


def test_estimates_equal_statsmodels_with_missing_conditions_and_covariates():
    table = cohort((10, 14), "rt", 2).drop([1, 8, 21, 30])
    age, sex = dict(enumerate(np.arange(24) * 7 % 31 + 20.0)), dict(enumerate("fm" * 12))
    known = table.assign(
        age=table.subject.map(age), sex=table.subject.map(sex), a=table.group == "a"
    )
    peer = mixedlm("value ~ a * condition + age + sex", known, groups="subject").fit().params
    found = fit(table, age=age, sex=sex).set_index("term")
    assert found.estimate[["group:condition", "age", "sex"]].tolist() == pytest.approx(
        peer[["a[T.True]:condition[T.t]", "age", "sex[T.m]"]].tolist(), rel=1e-3
    )
    assert (found.n == 24).all() and found.loc["group", ["first", "second"]].tolist() == ["b", "a"]


def test_one_factor_gives_the_t_tests_and_a_logged_measure_a_ratio():
    table = cohort().assign(value=lambda t: np.exp(t.value))
    rest, task = (np.log(table.value[table.condition == c].to_numpy()) for c in "rt")
    paired, peer = fit(table.assign(group="all"), logged=True).iloc[0], stats.ttest_rel(task, rest)
    assert [paired.p, paired.low] == pytest.approx(
        [peer.pvalue, np.exp(peer.confidence_interval().low)], rel=1e-5
    )
    apart = fit(table[table.condition == "r"], logged=True).iloc[0]
    assert apart.p == pytest.approx(stats.ttest_ind(rest[:6], rest[6:]).pvalue)
    assert (apart.scale, apart.model) == ("ratio", "log(value) ~ group")


def test_false_positives_with_missing_values():
    rng = np.random.default_rng(0)
    tables = [cohort((6, 10), "rt", 0.5, k).assign(measure=f"m{k}") for k in range(250)]
    table = pd.concat(tables, ignore_index=True)
    gc.freeze()
    found = fit(table.assign(value=table.value.mask(rng.random(len(table)) < 0.15)))
    gc.unfreeze()
    assert 0.03 < (found.p.dropna() < 0.05).mean() < 0.07


def test_a_missing_covariate_drops_its_subject_and_is_counted():
    found = fit(cohort(), age={k: k % 4 if k else None for k in range(15)})
    assert (found.n == 14).all() and (found.n_dropped == 1).all()
    assert "1 of 15 subjects dropped" in model_warnings(found, catalog(), [])[0]


@pytest.mark.parametrize(
    ("change", "covariate", "reason"),
    [
        (lambda t: t.assign(value=1.0), range(15), "do not vary"),
        (lambda t: t.assign(value=t.subject * 1.0), [0, 1, 3] * 5, "do not vary"),
        (lambda t: t, [0] * 6 + [1] * 9, "confounded"),
        (lambda t: t.assign(value=np.nan), range(15), "too few subjects"),
    ],
)
def test_a_model_that_fails_gives_a_reason_and_no_p(change, covariate, reason):
    found = fit(change(cohort()), age=dict(enumerate(covariate)))
    assert len(found) == 4 and found.p.isna().all() and found.note.str.contains(reason).all()
