import numpy as np
import pandas as pd
import pytest
from scipy import stats

from physnoise.analyses.noise.group import over_random_draws
from physnoise.measures.heartbeat import PULSE
from physnoise.simulate.systems import autoregressive
from physnoise.stats import rank_tests
from physnoise.stats.groups import compare
from physnoise.stats.surrogates import iaaft, permutation, surrogate_test


def features(rows):
    table = pd.DataFrame(rows, columns=["subject", "group", "condition", "channel", "value"])
    return table.assign(measure="sigma", unit="s")


def test_a_comparison_says_whether_it_rests_on_pulse_intervals():
    rows = [
        (g, f"{g}{k}", k, note)
        for g, note in (("a", ""), ("b", PULSE), ("c", PULSE))
        for k in range(4)
    ]
    features = pd.DataFrame(rows, columns=["group", "subject", "value", "note"])
    table = compare(features.assign(measure="rmssd", channel="RR", unit="s", condition="all"))
    notes = table.set_index(["first", "second"]).note
    assert notes["b", "c"].startswith(PULSE) and notes["a", "b"].startswith(
        "mixes pulse intervals with ECG: 4 of 8"
    )


def test_values_in_different_units_are_not_dropped_without_a_word():
    rows = [("µV", "a", f"a{k}", k) for k in range(4)] + [("", "b", f"b{k}", k) for k in range(4)]
    features = pd.DataFrame(rows, columns=["unit", "group", "subject", "value"])
    table = compare(features.assign(measure="sigma", channel="Cz", condition="all"))
    assert "4 in µV, 4 in an unknown unit" in table.note.item() and table.p.isna().all()


def test_omnibus_tests_equal_scipy_with_ties():
    rng = np.random.default_rng(0)
    table = rng.integers(6, size=(12, 3)) + np.arange(3.0)
    groups = [table[:5, 0], table[:, 1], table[:9, 2]]
    assert rank_tests.kruskal_wallis(groups).p == pytest.approx(stats.kruskal(*groups).pvalue)
    expected = stats.friedmanchisquare(*table.T).pvalue
    assert rank_tests.friedman(table).p == pytest.approx(expected)


@pytest.mark.parametrize("levels", [4, 10**6])
def test_two_level_tests_equal_a_full_enumeration(levels):
    a, b = np.random.default_rng(2).integers(levels, size=(2, 7)) * [[1], [1.5]]
    every = stats.PermutationMethod(np.inf)
    assert rank_tests.wilcoxon(a, b).p == pytest.approx(stats.wilcoxon(b - a, method=every).pvalue)
    found = rank_tests.mann_whitney(a[:5], b)
    assert found.p == pytest.approx(stats.mannwhitneyu(b, a[:5], method=every).pvalue)
    assert found.method == "exact"


def test_large_samples_equal_scipys_approximation():
    a, b = np.random.default_rng(2).integers(9, size=(2, 80)) + np.array([[0], [1]])
    peer = stats.wilcoxon(b - a, method="approx", correction=True)
    assert rank_tests.wilcoxon(a, b).p == pytest.approx(peer.pvalue)
    assert rank_tests.mann_whitney(a, b).p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)


@pytest.mark.parametrize(
    "test", [lambda x: rank_tests.kruskal_wallis(list(x.T)), rank_tests.friedman]
)
def test_without_an_effect_the_interval_of_a_share_holds_zero(test):
    tables = np.random.default_rng(0).normal(size=(300, 10, 3))
    assert np.mean([test(table).effect_low == 0 for table in tables]) > 0.94


def test_the_interval_of_a_moderate_w_covers():
    rng, shifts = np.random.default_rng(0), [0, 0.4, 0.8]
    truth = rank_tests.friedman(rng.normal(shifts, 1, (50_000, 3))).effect
    found = [rank_tests.friedman(rng.normal(shifts, 1, (20, 3))) for _ in range(300)]
    assert np.mean([one.effect_low <= truth <= one.effect_high for one in found]) > 0.92


def test_primary_measures_are_corrected_together():
    rows = [(f"s{s}", "g", c, "RR", (c == "b") * (1 + s)) for s in range(8) for c in "ab"]
    both = pd.concat([features(rows).assign(measure=name) for name in ("x", "y", "z")])
    assert (compare(both, ["x", "y"]).p_corrected * 2**7).tolist() == pytest.approx([2, 2, 1])


@pytest.mark.parametrize("test", [rank_tests.mann_whitney, rank_tests.wilcoxon])
def test_the_interval_covers_the_true_shift(test):
    rng = np.random.default_rng(1)
    results = [test(rng.normal(size=15), rng.normal(2, size=15)) for _ in range(500)]
    assert 0.93 <= np.mean([r.effect_low <= 2 <= r.effect_high for r in results]) <= 0.98


def test_conditions_are_paired_by_subject_and_corrected_over_channels():
    rows = [
        (f"s{s}", "g", condition, channel, 100 * s + (condition == "task") * (1 + s / 10))
        for channel in "AB"
        for condition, order in (("rest", range(7)), ("task", range(5, -1, -1)))
        for s in order
    ]
    table = compare(features(rows))
    assert table.n.tolist() == [6, 6]
    assert table.p.tolist() == pytest.approx([2 / 2**6] * 2)
    assert table.p_corrected.tolist() == pytest.approx([4 / 2**6] * 2)
    assert table.effect.tolist() == pytest.approx([1.25] * 2)


def test_repeated_recordings_do_not_count_as_subjects():
    rows = [(f"s{s}", "ab"[s > 2], "c", "RR", s + k / 100) for s in range(6) for k in range(9)]
    [row] = compare(features(rows)).itertuples()
    assert (row.n, row.p) == (6, pytest.approx(2 / 20))


def test_too_few_subjects_give_a_reason():
    [row] = compare(features([("a", "x", "c", "RR", 1), ("b", "y", "c", "RR", 2)])).itertuples()
    assert np.isnan(row.p) and "needs 3 subjects" in row.note


def test_iaaft_keeps_autocorrelation_and_permutation_destroys_it():
    rng = np.random.default_rng(2)
    x = autoregressive(rng.normal(size=2001), [0.8])
    for make, lag_one in ((iaaft, 0.8), (permutation, 0)):
        surrogate = make(x, rng)
        assert np.array_equal(np.sort(surrogate), np.sort(x))
        assert np.corrcoef(surrogate[1:], surrogate[:-1])[0, 1] == pytest.approx(lag_one, abs=0.06)
        assert abs(np.corrcoef(surrogate, x)[0, 1]) < 0.2


def test_surrogate_rank_test():
    null = np.arange(50.0)
    assert surrogate_test(-1, null).significant and surrogate_test(-1, null).p == 2 / 51
    assert not surrogate_test(25, null).significant
    assert not surrogate_test(0, np.zeros(50)).significant


def test_a_difference_that_depends_on_the_segment_holds_in_some_draws():
    rows = [
        (measure, "rest", group, f"{group}{k}", value + k / 100)
        for measure, values in {"firm": [1, 1], "shaky": [-1, 1, 1, 1]}.items()
        for group in "ab"
        for k in range(6)
        for value in (values if group == "b" else [0])
    ]
    table = pd.DataFrame(rows, columns=["measure", "condition", "group", "subject", "value"])
    shares = over_random_draws(table, np.random.default_rng(0)).share_higher
    # Only draws in which all six subjects of b are high reach p < 0.05.
    assert shares.tolist() == pytest.approx([1, 0.75**6], abs=0.04)
