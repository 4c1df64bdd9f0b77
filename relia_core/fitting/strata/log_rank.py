"""The log-rank test of whether groups have the same life, which assumes no distribution."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.fitting.labels import rows_by_label
from relia_core.fitting.nonparametric.turnbull import CERTAIN, hazard_jumps, needs_turnbull
from relia_core.fitting.options import as_data

_CELLS = 30_000  # failure times multiplied by groups that are counted at once, so that they stay in the cache
_CLASSES = 100  # of time for Turnbull's estimate: finer ones would slow it down, and add almost no power
_NO_VARIANCE = 1e-9  # a variance below this, or an eigenvalue below this fraction of the largest, is rounding


@dataclass(frozen=True, eq=False)
class LogRankTest:
    """The log-rank test of the hypothesis that all the groups have the same distribution of life.

    Attributes:
        statistic: The chi-square statistic.
        degrees: Its degrees of freedom: one less than the number of groups that were at risk together when some
            unit failed. It is 0 if the data allow no comparison.
        observed: The number of failures in each group, in order of the groups' first appearance.
        expected: The number that each group would be expected to have if the groups did not differ.

    >>> test = log_rank_test(LifeData([1, 2, 3, 4], [1, 2, 3, 4], group=list("aabb")))
    >>> test.observed.tolist(), test.expected.round(3).tolist(), test.degrees
    ([2.0, 2.0], [0.833, 3.167], 1)
    """

    statistic: float
    degrees: int
    observed: Array
    expected: Array

    @property
    def p_value(self) -> float:
        """The probability of so large a statistic if the groups do not differ; 1 if they cannot be compared."""
        return float(special.chdtrc(self.degrees, self.statistic)) if self.degrees else 1.0


def log_rank_test(data: LifeData) -> LogRankTest:
    """Test whether the groups have the same life, without assuming a distribution (the log-rank test).

    When d of the n units at risk fail, a group that has m of those units expects d m / n of the failures, with
    the hypergeometric variance d (m / n) (1 - m / n) (n - d) / (n - 1). For two groups the statistic is
    (O - E)^2 / V, where the observed failures O, the expected failures E and the variance V are summed over the
    failure times. A group with no failures counts like any other. The test is weak where hazard rates cross.

    Left- or interval-censored and right-truncated data get the score test of proportional hazards about
    Turnbull's estimate, which is the same idea for failures whose order is not fully known.

    Args:
        data: Life data with a `group` for each row.

    >>> test = log_rank_test(LifeData([1, 2, 3, 4], [1, 2, 3, 4], group=list("aabb")))
    >>> m, n = np.array([2, 1]), np.array([4, 3])  # at risk at the two failures of group a
    >>> O, E, V = 2, sum(m / n), sum(m / n * (1 - m / n))
    >>> round(test.statistic, 4), round(float((O - E) ** 2 / V), 4), round(test.p_value, 4)
    (2.8824, 2.8824, 0.0896)
    """
    codes = np.full(len(as_data(data)), -1)
    for code, rows in enumerate(rows_by_label(data.group, data.count > 0, "group").values()):
        checkpoint()
        codes[rows] = code
    return log_rank_by_code(data, codes)


def log_rank_by_code(data: LifeData, codes: Integers) -> LogRankTest:
    """Do the log-rank test on groups that are numbered from 0. A row whose code is negative is left out.

    >>> round(log_rank_by_code(LifeData.from_times([1, 2, 3, 4, 5]), np.array([0, 0, 1, 1, -1])).statistic, 4)
    2.8824
    """
    groups, used = int(codes.max()) + 1, (codes >= 0) & (data.count > 0)
    if not (used & ~data.right_censored).any():
        return LogRankTest(0.0, 0, np.zeros(groups), np.zeros(groups))
    if not used.all():
        data, codes = data.select(used), codes[used]
    observed = np.bincount(codes, data.count * ~data.right_censored, groups).astype(float)
    excess, covariance = (_from_scores if needs_turnbull(data) else _from_risk_sets)(data, codes, groups)
    return LogRankTest(*_chi_square(excess, covariance), observed, observed - excess)


def _chi_square(excess: Array, covariance: Array) -> tuple[float, int]:
    """The statistic (O - E)' V^-1 (O - E), over the directions in which V is not 0, and the number of those."""
    varies = np.diag(covariance) > _NO_VARIANCE
    deviation = np.sqrt(np.diag(covariance)[varies])  # dividing by it keeps a small group beside a huge one
    values, vectors = np.linalg.eigh(covariance[np.ix_(varies, varies)] / np.outer(deviation, deviation))
    kept = values > _NO_VARIANCE * values.max(initial=0.0)
    along = (excess[varies] / deviation) @ vectors[:, kept]
    return float((along**2 / values[kept]).sum()), int(kept.sum())


def _covariance(products: Array) -> Array:
    """A covariance matrix of O - E, from minus its entries off the diagonal. Each of its rows adds up to 0."""
    off_diagonal = products - np.diag(np.diag(products))
    return np.asarray(np.diag(off_diagonal.sum(axis=1)) - off_diagonal)


def _from_risk_sets(data: LifeData, codes: Integers, groups: int) -> tuple[Array, Array]:
    """Each group's O - E, and their covariance matrix, where every failure's time is known."""
    order = np.argsort(data.lower)
    time, count, codes, failed = data.lower[order], data.count[order], codes[order], data.failed[order]
    times, index = np.unique(time[failed], return_inverse=True)
    failures = np.bincount(index, count[failed])
    # A unit is at risk from the first failure time after its entry, up to its own time. As in Kaplan-Meier,
    # failures come before suspensions and entries at a tie.
    leaves, joins = np.searchsorted(times, time, "right"), np.zeros(time.size, dtype=np.intp)
    if data.entry is not None:
        entry = data.entry[order]
        joins = np.minimum(np.where(entry > 0, np.searchsorted(times, entry, "right"), 0), leaves - failed)
    by_entry = np.argsort(joins, kind="stable")
    moves = (joins[by_entry], codes[by_entry], count[by_entry]), (leaves, codes, -count)

    expected, products, present = np.zeros(groups), np.zeros((groups, groups)), np.zeros(groups)
    for start in range(0, times.size, block := _CELLS // groups):
        checkpoint()
        d = failures[start : start + block]
        change = np.zeros(d.size * groups)
        for place, code, units in moves:
            rows = slice(*np.searchsorted(place, [start, start + d.size]))
            change += np.bincount((place[rows] - start) * groups + code[rows], units[rows], change.size)
        at_risk = present + np.cumsum(change.reshape(d.size, groups), axis=0)
        present, n = at_risk[-1], at_risk.sum(axis=1)
        fraction = at_risk / n[:, None]
        expected += np.einsum("t,tg->g", d, fraction)  # unlike a matrix product, this starts no threads
        fraction *= np.sqrt(d * (n - d) / np.maximum(n - 1, 1))[:, None]
        products += np.einsum("tg,th->gh", fraction, fraction)
    return np.bincount(codes, count * failed, groups) - expected, _covariance(products)


def _from_scores(data: LifeData, codes: Integers, groups: int) -> tuple[Array, Array]:
    """Each group's O - E, and their covariance matrix, where some failures are known only to lie in intervals.

    Let a group's cumulative hazard be exp(b) H, where H is Turnbull's estimate for all the groups together.
    The slope of its log-likelihood in b takes the place of O - E, and minus the curvature (its information)
    gives the variance. Unlike a permutation variance, this allows for groups that were inspected differently.
    """
    data = _in_classes(data)
    time, jumps = hazard_jumps(data)
    cumulative = np.append(0.0, np.cumsum(np.minimum(jumps, CERTAIN)))

    def slopes(lower: Array, upper: Array) -> Array:
        """The slope and minus the curvature in b of ln(R(lower) - R(upper))."""
        before, after = (cumulative[np.searchsorted(time, end, "right")] for end in (lower, upper))
        gap = np.where(upper < np.inf, np.minimum(after - before, CERTAIN), CERTAIN)
        ratio = 1 / special.exprel(gap)  # gap / (exp(gap) - 1), which is 1 for an exact failure
        return np.array([ratio - before, before - ratio + ratio * (ratio + gap)])

    entry = np.zeros(len(data)) if data.entry is None else data.entry
    limit = np.full(len(data), np.inf) if data.right_truncation is None else data.right_truncation
    lower = np.where(data.failed, np.nextafter(data.lower, -np.inf), np.maximum(data.lower, entry))
    entry = np.where(entry > 0, np.minimum(entry, lower), -1.0)
    score, information = slopes(lower, np.minimum(data.upper, limit)) - slopes(entry, limit)
    if data.right_truncation is not None:
        information = (
            score**2
        )  # it has the same mean, and under right truncation the curvature can be negative
    excess, weight = (np.bincount(codes, data.count * values, groups) for values in (score, information))
    total = max(weight.sum(), _NO_VARIANCE)
    return excess - excess.sum() * weight / total, _covariance(np.outer(weight, weight) / total)


def _in_classes(data: LifeData) -> LifeData:
    """The data with their ages rounded to a few values, if they have many.

    A failure that rounding would leave with no interval is put in the class that holds it. Other ages go to the
    nearest value, since rounding them all down would shorten the exposure of the groups that are censored most.
    """
    ages = np.concatenate([data.lower, data.upper])
    ages = np.sort(ages[ages < np.inf])
    if np.count_nonzero(np.diff(ages)) < _CLASSES:
        return data
    grid = np.unique(np.append(0.0, ages[np.linspace(0, ages.size - 1, _CLASSES).astype(int)]))
    edges = np.append(grid, np.inf)

    def nearest(age: Array) -> Integers:
        return np.where(age < np.inf, np.searchsorted((grid[1:] + grid[:-1]) / 2, age), grid.size)

    lower = data.lower if data.entry is None else np.maximum(data.lower, data.entry)
    upper = data.upper if data.right_truncation is None else np.minimum(data.upper, data.right_truncation)
    first, last = nearest(lower), nearest(upper)
    holding = np.clip(np.searchsorted(grid, (lower + upper) / 2), 1, grid.size - 1)
    first, last = np.where(first == last, [holding - 1, holding], [first, last])
    entry = None if data.entry is None else edges[np.minimum(nearest(data.entry), first)]
    limit = None if data.right_truncation is None else edges[np.maximum(nearest(data.right_truncation), last)]
    return LifeData(edges[first], edges[last], data.count, entry, right_truncation=limit)
