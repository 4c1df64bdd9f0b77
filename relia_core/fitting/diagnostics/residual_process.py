"""Anderson-Darling and Kolmogorov-Smirnov tests for data of any kind, by the multiplier bootstrap.

Each unit has a residual at every age t: its chance of having failed by t given what was seen of it, less the
same chance given only that it is in the data. On complete data the residuals add up to n (Fn(t) - F(t)).

If the distribution is right, they are independent and average 0, however the units were censored, inspected or
truncated. So their sum is about normal, with the covariance that the residuals themselves show, once the part
that fitting the parameters removes is taken out. Draws from that normal give the p-values. Nothing is refitted,
and no inspection schedule has to be guessed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.fitting.censored_sample import merged
from relia_core.fitting.parametric.problem import NUDGE, FitProblem
from relia_core.lifetimes import Lifetime

AGES = 40  # at which the residuals are compared; they divide the failures into equal parts
_BLOCK = 20_000  # rows whose residuals are held at once
# Where a tail happens to hold no failure, the residuals show no variance there. So this much of a failure is
# imagined in each tail. The amount comes from simulation, with as few as eight failures.
_IMAGINED = 0.5
_UNTESTABLE = (
    1e-6  # residuals that vary less than this, in units of A², have been fitted away by the parameters
)


class Distances(NamedTuple):
    """A² and D for the data, and a row of the two for each draw under the fitted distribution."""

    observed: Array
    simulated: Array


class _Spans(NamedTuple):
    """For each row, on the scale of the fitted F: where it failed, and where it had to fail to be in the data."""

    lower: Array
    upper: Array
    entry: Array
    limit: Array


def residual_distances(problem: FitProblem, draws: int, random: np.random.Generator) -> Distances | None:
    """Test the maximum-likelihood fit. None if the data have too few distinct times to disagree with it."""
    data = _rows_to_test(problem)
    fraction, failures = (np.arange(AGES) + 0.5) / AGES, problem.sample.failures
    with np.errstate(all="ignore"):
        spans = _spans(problem.model.build(problem.params(problem.best)), data)
        ages = _failure_quantiles(spans, data, fraction)
        scores = np.nan_to_num(
            np.array(list(_scores(problem, data))).reshape(-1, len(data)).T, posinf=0, neginf=0
        )
        total, products = np.zeros(AGES), np.zeros((AGES + scores.shape[1],) * 2)
        for rows in (slice(start, start + _BLOCK) for start in range(0, len(data), _BLOCK)):
            checkpoint()
            lower, upper, entry, limit = (column[rows, None] for column in spans)
            residuals = _failed_by(ages, lower, upper) - _failed_by(ages, entry, limit)
            both = np.hstack([residuals, scores[rows]])
            total += data.count[rows] @ residuals
            products += (both.T * data.count[rows]) @ both
    # The covariance that is left after regressing the residuals on the scores.
    shared = products[:AGES, AGES:]
    covariance = products[:AGES, :AGES] - shared @ np.linalg.pinv(products[AGES:, AGES:], 1e-10) @ shared.T
    weight = 1 / (AGES * failures * fraction * (1 - fraction))
    if not np.diag(covariance) @ weight > _UNTESTABLE:
        return None
    covariance += _IMAGINED * (np.outer(1 - fraction, 1 - fraction) + np.outer(fraction, fraction))
    variance, axes = np.linalg.eigh(covariance * failures / max(failures - scores.shape[1], 1))
    root = axes * np.sqrt(np.maximum(variance, 0)) @ axes.T
    sums = np.vstack([total, random.standard_normal((draws, AGES)) @ root])
    distances = np.column_stack([sums**2 @ weight, np.abs(sums).max(axis=1) / data.units])
    return Distances(distances[0], distances[1:])


def _rows_to_test(problem: FitProblem) -> LifeData:
    """The rows that hold units. In a huge file of plain times, neighbouring times are pooled at their mean."""
    sample = problem.sample
    if sample.size <= 2 * _BLOCK or sample.is_truncated or not sample.is_exact:
        return problem.data.select(problem.data.count > 0)
    times, counts = [], []
    for time, weight in map(merged, (sample.failed, sample.right_censored)):
        pool = np.arange(time.size) * _BLOCK // max(time.size, _BLOCK)
        counts.append(np.bincount(pool, weight))
        times.append(np.bincount(pool, weight * time) / counts[-1])
    return LifeData.from_times(*times).replace(count=np.concatenate(counts))


def _spans(life: Lifetime, data: LifeData) -> _Spans:
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    limit = np.full(len(data), np.inf) if data.right_truncation is None else data.right_truncation

    def fraction(t: Array) -> Array:
        return np.where(t == np.inf, 1.0, life.unreliability(t))

    lower = np.maximum(data.lower, entry)
    lower = np.where((lower == 0) & data.left_censored, 0.0, fraction(lower))
    return _Spans(
        lower,
        fraction(np.minimum(data.upper, limit)),
        np.where(entry > 0, fraction(entry), 0.0),
        fraction(limit),
    )


def _failed_by(u: Array, start: Array, end: Array) -> Array:
    """The chance of F(T) <= u for a unit that fails between two values of F, where F(T) is uniform."""
    return np.where(end > start, np.clip((u - start) / (end - start), 0, 1), u >= end)


def _failure_quantiles(spans: _Spans, data: LifeData, fractions: Array) -> Array:
    """Values of F by which these fractions of the failures have come, with each interval's spread evenly."""
    failed = ~data.right_censored
    lower, upper, weight = spans.lower[failed, None], spans.upper[failed, None], data.count[failed]
    places = (
        (np.arange(AGES) + 0.5) / AGES if (upper > lower).any() and weight.size < _BLOCK else np.array([0.5])
    )
    u = (lower + (upper - lower) * places).ravel()
    order = np.argsort(u)
    weight = np.repeat(weight, places.size)[order]
    middles = (np.cumsum(weight) - weight / 2) / weight.sum()
    return np.asarray(np.interp(fractions, [0, *middles, 1], [spans.entry.min(), *u[order], upper.max()]))


def _scores(problem: FitProblem, data: LifeData) -> Iterator[Array]:
    """The slope of each row's log-likelihood, along each direction in which the parameters were estimated."""
    if not problem.estimated:
        return
    nudged = {
        name: np.broadcast_to(value, np.shape(problem.nudged[0]))
        for name, value in problem.params(problem.nudged).items()
    }
    for direction in range(np.shape(problem.nudged[0])[1]):
        ahead, behind = (
            _log_chances(
                problem.model.build({name: value[side, direction] for name, value in nudged.items()}), data
            )
            for side in (0, 1)
        )
        yield (ahead - behind) / (2 * NUDGE)


def _log_chances(life: Lifetime, data: LifeData) -> Array:
    lower, upper, entry, limit = _spans(life, data)
    chance = upper - lower
    chance[data.failed] = life.pdf(data.lower[data.failed])
    return np.log(chance / (limit - entry))
