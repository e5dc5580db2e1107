"""The search for the predictor that misses least."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from physnoise.measures.noise.local_fits import Fits, best_fits

MOST_NEAR = 5  # in more dimensions, no past has close neighbours
_SURVEY_PIECES, _SURVEY_PIECE = 30, 50
_HOPELESS = 1.01  # a local predictor's score in the survey, over the linear one's
_GRID = 2.0**-36  # of the range: coarser than the rounding that a change of unit brings


@dataclass(frozen=True)
class Predictor:
    """Which rows of a regression's `past` are used, and how."""

    near: tuple[int, ...] = ()  # these choose the neighbours, and enter up to their products
    linear: tuple[int, ...] = ()
    period: float = 0.0  # of the circle that the targets lie on, if any
    fewest: int = 0  # neighbours worth a trial


@dataclass(frozen=True)
class Prediction:
    predictor: Predictor
    fits: Fits

    @property
    def score(self) -> float:
        return float(self.fits.score[0])

    @property
    def residuals(self) -> np.ndarray:
        return self.fits.residuals[0]

    @property
    def errors(self) -> np.ndarray:
        return self.residuals * np.sqrt(np.minimum(self.fits.inflation[0], 1e6))


@dataclass(frozen=True)
class Regression:
    """Each sample beside its m predecessors, and then beside the given series' lags 0 to m."""

    past: np.ndarray
    target: np.ndarray
    m: int
    threads: int = 1
    known: dict[Predictor, Prediction] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(
        cls, x: np.ndarray, m: int, given: Iterable[np.ndarray] = (), threads: int = 1
    ) -> "Regression":
        """`x` comes from `in_range_units`. The given series get its SD, to count alike."""
        own = lagged(x, m)
        others = [lagged(g * (x.std() / g.std()), m) for g in map(in_range_units, given)]
        return cls(np.vstack([own[1:], *others]), own[0], m, threads)

    @cached_property
    def survey(self) -> "Regression":
        """Pieces from all over a long series, on which predictors are quickly compared."""
        if self.target.size <= 1.5 * _SURVEY_PIECES * _SURVEY_PIECE:
            return self
        starts = np.linspace(0, self.target.size - _SURVEY_PIECE, _SURVEY_PIECES).astype(int)
        rows = (starts[:, None] + np.arange(_SURVEY_PIECE)).ravel()
        return replace(self, past=self.past[:, rows], target=self.target[rows])

    def in_stretches(
        self, predictor: Predictor, starts: np.ndarray, size: int, margin: int = 0
    ) -> Fits:
        past, near = self.past[list(predictor.near + predictor.linear)], len(predictor.near)
        period, fewest = float(predictor.period), int(predictor.fewest)
        return best_fits(past, near, self.target, period, self.m, starts, size, margin, fewest)

    def predict(self, predictor: Predictor) -> Prediction:
        if predictor not in self.known:
            fits = self.in_stretches(predictor, np.zeros(1, int), self.target.size)
            self.known[predictor] = Prediction(predictor, fits)
        return self.known[predictor]

    def best_of(self, predictors: Iterable[Predictor]) -> Prediction:
        if self.threads == 1:
            return best(map(self.predict, predictors))
        with ThreadPoolExecutor(self.threads) as pool:
            return best(pool.map(self.predict, predictors))


def lagged(x: np.ndarray, m: int) -> np.ndarray:
    """x[m:], and below it the same delayed by 1 to m."""
    return np.array([x[m - lag : x.size - lag] for lag in range(m + 1)])


def in_range_units(x: np.ndarray) -> np.ndarray:
    """A series of range 1 that is the same whatever the unit, offset and sign of `x`."""
    scaled = np.round((x - x[0]) / np.ptp(x) / _GRID) * _GRID
    return scaled * np.sign(scaled[np.flatnonzero(scaled)[0]])


def best(predictions: Iterable[Prediction]) -> Prediction:
    return min(predictions, key=lambda prediction: prediction.score)


def best_linear(regression: Regression, given: bool = False) -> Prediction:
    """The global linear model of the best order, with the given series if so asked."""
    others = tuple(range(regression.m, len(regression.past))) if given else ()
    orders = range(1, regression.m + 1)
    return regression.best_of(Predictor((), (*range(order), *others)) for order in orders)


def best_overall(regression: Regression, given: bool = False, period: float = 0.0) -> Prediction:
    """The best of the linear and the local predictors; on a circle, of the local ones."""
    columns = tuple(range(len(regression.past) if given else regression.m))
    survey = regression.survey
    to_beat = np.inf if period else best_linear(survey, given).score
    local = _grown(survey, columns, period, to_beat)
    if survey is not regression:
        if local.score > _HOPELESS * to_beat:
            return best_linear(regression, given)
        # The best number of neighbours grows faster than the root of the length.
        fewest = local.fits.neighbours[0] / 2 * np.sqrt(regression.target.size / survey.target.size)
        local = regression.predict(replace(local.predictor, fewest=int(fewest)))
    if period:
        return local
    # Of many trials one wins by luck, and by more the more columns there are to try.
    linear, luck = (
        best_linear(regression, given),
        min(2 * len(columns) / regression.target.size, 0.1),
    )
    return local if local.score < (1 - luck) * linear.score else linear


def _grown(
    survey: Regression, columns: tuple[int, ...], period: float, to_beat: float
) -> Prediction:
    """Let one column after another bend the fit, then drop the straight ones that do not help."""

    def bent(near: Iterable[int]) -> Predictor:
        near = tuple(sorted(near))
        return Predictor(near, tuple(c for c in columns if c not in near), period)

    found = survey.best_of(bent([column]) for column in columns)
    while len(found.predictor.near) < min(len(columns), MOST_NEAR) and found.score < to_beat:
        near, linear = found.predictor.near, found.predictor.linear
        wider = survey.best_of(bent([*near, column]) for column in linear)
        if wider.score >= found.score:
            break
        found = wider
    deepest = min(survey.m, MOST_NEAR)
    depths = range(1, deepest + 1) if found.score < to_beat else {1, deepest}
    plain = survey.best_of(Predictor(tuple(range(depth)), (), period) for depth in depths)
    for column in reversed(found.predictor.linear if found.score < to_beat else ()):
        fewer = tuple(c for c in found.predictor.linear if c != column)
        found = best([survey.predict(replace(found.predictor, linear=fewer)), found])
    return best([plain, found])
