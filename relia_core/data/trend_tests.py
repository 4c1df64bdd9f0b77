"""Tests of whether repairs come more or less often with age. The reader's caution and the verdict share them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc, ndtr, ndtri

from relia_core.arrays import Array, Integers, Mask
from relia_core.data.reader.kinds.conditions import mid_ranks
from relia_core.data.repair_data import RepairData
from relia_core.formatting import number, rounded

SIGNIFICANCE = 0.05
FEWEST_TESTED = 4  # repairs; the normal approximations need so many
LEAST_CHANGE = 1.15  # from the earlier gaps to the later; a smaller change can be certain and not matter
# The Laplace and MIL-HDBK-189 tests take the gaps as exponential. They find false trends in more scattered gaps,
# and in fleets of young machines whose parts wear out, and they miss trends in regular gaps. A rank test has none
# of these faults, but less power. benchmarks/repairs.py measures the rule that joins them.
_CONFIRMED = 0.1  # the rank test confirms the other tests with a p-value below this
_ALONE = 0.02  # and shows a trend by itself with one below this
_QUIET, _BEFORE_QUIET = 0.75, 8  # so much of the record with no repair, after so many, is an improvement
_FEWEST_ROBUST = 15  # machines with repairs; the scatter among fewer is too uncertain to test by
_FEWEST_BENT, _BENT = (
    20,
    3.3,
)  # repairs, and the normal score, that show a bathtub; chance gives it 1 time in 2,000
_CROWDED = 2.8  # the normal score by which each end of a bathtub is busier than its middle
_DIGITS = 11  # gaps that agree to so many places of the longest record are tied, whatever their unit


@dataclass(frozen=True)
class TrendTest:
    """One test of the hypothesis that repairs show no trend.

    Attributes:
        name: The test's name.
        symbol: The usual letter for its statistic.
        statistic: Its statistic. A chi-square is small for worsening; any other is then positive.
        p_value: The two-sided p-value.
        z: The normal score with that p-value, which is positive for worsening.
        degrees_of_freedom: Those of a chi-square statistic, or None.

    >>> test = trend_tests(RepairData([50, 70, 80, 90, 95, 100])).laplace
    >>> test.name, round(test.statistic, 3), round(test.p_value, 3)
    ('Laplace trend test', 2.091, 0.036)
    """

    name: str
    symbol: str
    statistic: float
    p_value: float
    z: float
    degrees_of_freedom: int | None = None

    def __str__(self) -> str:
        return f"{self.name}, {self.symbol} = {rounded(self.statistic)}, {p_is(self.p_value)}"


def p_is(p_value: float, least: float = 1e-4) -> str:
    """Write a p-value, or only that it is below the `least` that is worth telling apart.

    >>> p_is(0.0365), p_is(3e-14)
    ('p = 0.036', 'p < 0.0001')
    """
    return f"p < {number(least)}" if p_value < least else f"p = {number(p_value, 2)}"


@dataclass(frozen=True)
class TrendTests:
    """The tests for trend in one history.

    Attributes:
        laplace: U = sum(t - T / 2) / sqrt(sum(T^2 / 12)), where T is the end of each repair's machine.
        mil_hdbk_189: chi-square = 2 sum(ln(T / t)), on twice as many degrees of freedom as there are terms.
        lewis_robinson: U divided by `variation`, which suits gaps that are not exponential.
        rank: The test of the order of each machine's own gaps, or None if there are none to compare.
        robust: The Laplace sum over the root of the sum of each machine's own squared, which needs no model of
            the gaps (Lawless and Nadeau). It is None for a small fleet.
        is_bathtub: Whether repairs crowd at both ends of the record, which no test of one direction can see.
        tested: The number of repairs in those sums. One that ends its machine's record only sets T.
        variation: The coefficient of variation of the gaps, which is 1 if repairs come at random.
        change: The ratio of the later gaps to the earlier.
        has_gone_quiet: Whether a single machine had many repairs, and then none for most of its record.
        by_period: Whether repairs were counted by period, so that their gaps are unknown.

    >>> trend_tests(RepairData.from_gaps([177, 65, 51, 43, 32, 27, 15])).deciding().name
    'Laplace trend test'
    """

    laplace: TrendTest
    mil_hdbk_189: TrendTest
    lewis_robinson: TrendTest
    rank: TrendTest | None
    robust: TrendTest | None
    is_bathtub: bool
    tested: int
    variation: float
    change: float
    has_gone_quiet: bool
    by_period: bool

    @property
    def suggesting(self) -> TrendTest | None:
        """The Laplace or else the MIL-HDBK-189 test, if it is significant even allowing for scattered gaps."""
        tests = (self.laplace, self.mil_hdbk_189) if self.tested >= FEWEST_TESTED else ()
        return next((t for t in tests if _p_value(t.z / max(self.variation, 1)) < SIGNIFICANCE), None)

    @property
    def is_slight(self) -> bool:
        """Whether the gaps change too little to matter."""
        return 1 / LEAST_CHANGE < self.change < LEAST_CHANGE

    def deciding(self, strict: bool = False) -> TrendTest | None:
        """Give the test that shows a trend, or None if the tests together show none.

        Args:
            strict: Asks for clearer evidence, as for a file that might be plain life data.
        """
        suggesting, rank = self.suggesting, self.rank
        if suggesting is not None and self.has_gone_quiet:
            return suggesting
        if self.is_slight:
            return None
        if self.by_period:
            return suggesting
        if rank is None or rank.p_value > (_ALONE if strict else _CONFIRMED):
            return None
        if suggesting is not None:
            return suggesting if suggesting.z * rank.z > 0 else None
        return rank if rank.p_value < _ALONE else None


def trend_tests(history: RepairData) -> TrendTests:
    """Test whether repairs come more or less often with age. Each machine is measured against its own record.

    Args:
        history: The repairs.

    >>> u = trend_tests(RepairData([50, 70, 80, 90, 95, 100])).laplace  # t - T / 2 is 0, 20, 30, 40 and 45
    >>> round(u.statistic, 6), round(135 / (5 * 100**2 / 12) ** 0.5, 6)
    (2.091411, 2.091411)
    """
    timed, by_period = history.timed, history.period is not None
    spans = timed.end - timed.start
    machine = timed.machine[~timed.is_closing]
    fraction = (timed.age[~timed.is_closing] - timed.start[machine]) / spans[machine]
    weights = spans[machine] / spans.max()
    u = float(weights @ (fraction - 0.5) / np.sqrt(weights @ weights / 12)) if machine.size else 0.0
    if by_period:
        rank, variation, change = None, _variation_of_counts(history), _change_in_counts(fraction)
    else:
        whole = ~timed.is_first | timed.starts_fresh[timed.machine]
        owner, gaps = timed.machine[whole], np.round(timed.gaps[whole] / spans.max(), _DIGITS)
        variation = _variation_of_gaps(owner, gaps)
        rank, change = rank_trend(owner[gaps > 0], gaps[gaps > 0])
    return TrendTests(
        _normal("Laplace trend test", "U", u),
        _mil_hdbk_189(fraction),
        _normal("Lewis-Robinson test", "z", u / variation if variation else 0.0),
        rank,
        _robust(machine, weights * (fraction - 0.5)),
        _is_bathtub(fraction, variation),
        machine.size,
        variation,
        change,
        timed.machines == 1 and timed.repairs >= _BEFORE_QUIET and bool(fraction.max() < 1 - _QUIET),
        by_period,
    )


def _robust(machine: Integers, terms: Array) -> TrendTest | None:
    sums = np.bincount(machine, terms)
    if np.count_nonzero(sums) < _FEWEST_ROBUST:
        return None
    return _normal("robust Laplace test", "z", float(sums.sum() / np.sqrt(sums @ sums)))


def _is_bathtub(fraction: Array, variation: float) -> bool:
    """Test the second Legendre polynomial of t / T, as the Laplace test does the first.

    A steep trend passes that too, so the first and the last quarter must each be busier than the middle half.
    """
    if fraction.size < _FEWEST_BENT:
        return False
    z = np.sqrt(5 / fraction.size) * np.sum(6 * fraction * (fraction - 1) + 1)
    early, middle, late = np.histogram(fraction, [0, 0.25, 0.75, 1])[0]
    end = min(early, late)  # at a constant rate, it would have a third of these and the middle's
    excess = (2 * end - middle) / np.sqrt(2 * max(end + middle, 1))
    return bool(z > _BENT * max(variation, 1) and excess > _CROWDED)


def _mil_hdbk_189(fraction: Array) -> TrendTest:
    terms, half = fraction.size, float(-np.log(fraction).sum())
    below, above = (float(gammainc(terms, half)), float(gammaincc(terms, half))) if terms else (0.5, 0.5)
    z = math.copysign(float(ndtri(max(min(below, above), 1e-308))), above - below)
    return TrendTest("MIL-HDBK-189 test", "χ²", 2 * half, 2 * min(below, above), z, 2 * terms)


def rank_trend(machine: Integers, gaps: Array) -> tuple[TrendTest | None, float]:
    """Give a rank test for trend over all the machines, and the ratio of their later gaps to the earlier.

    Under a renewal process, every order of a machine's complete gaps is equally likely, however its record ends.
    The gap of rank r in n gets the exponential score -ln(1 - r / (n + 1)). For one machine, the statistic is
    -sqrt(n - 1) times the correlation of the scores with their order, so it is positive if the gaps shrink.

    >>> test, change = rank_trend(np.zeros(5, dtype=int), np.array([50.0, 30, 20, 15, 5]))
    >>> scores = -np.log(1 - np.array([5, 4, 3, 2, 1]) / 6)
    >>> bool(np.isclose(test.statistic, -2 * np.corrcoef(scores, range(5))[0, 1])), change
    (True, 0.25)
    """
    first, group = _runs(machine)
    if first.all():
        return None, 1.0
    sizes, top = np.bincount(group), np.flatnonzero(first)[group]
    place = np.arange(gaps.size) - top - (sizes[group] - 1) / 2
    ranks = mid_ranks(group * gaps.size + mid_ranks(gaps)) - top + 1
    scores = -np.log1p(-ranks / (sizes[group] + 1))
    scores = np.round(scores - (np.bincount(group, scores) / sizes)[group], 12)
    variances = np.bincount(group, place**2) * np.bincount(group, scores**2)
    variance = np.sum(variances / np.maximum(sizes - 1, 1))
    z = float(-np.sum(scores * place) / np.sqrt(variance)) if variance else 0.0
    return _normal("rank test for trend", "z", z), float(gaps[place > 0].sum() / gaps[place < 0].sum())


def _variation_of_gaps(machine: Integers, gaps: Array) -> float:
    """Estimate the coefficient of variation from successive differences, which a trend hardly inflates.

    Each gap is divided by the mean of its machine's n gaps. For exponential gaps, half the squared difference
    of two then has the mean n / (n + 1).
    """
    first, group = _runs(machine)
    if first.all():
        return 1.0
    sizes = np.bincount(group)[group]
    relative = gaps * sizes / np.maximum(np.bincount(group, gaps)[group], 10.0**-_DIGITS)
    halves = np.diff(relative, prepend=0.0) ** 2 / 2 * (sizes + 1) / sizes
    return float(np.sqrt(halves[~first].mean()))


def _variation_of_counts(history: RepairData) -> float:
    """Estimate the same from counts by period, whose variance is their mean times its square."""
    assert history.period is not None
    steps = np.round(history.age / history.period)
    if np.ptp(steps if steps.size else [0]) < 2:
        return 1.0
    periods, counts = np.unique(steps, return_counts=True)
    observed = np.searchsorted(np.sort(history.start / history.period), periods - 0.5) - np.searchsorted(
        np.sort(history.end / history.period), periods - 0.5
    )
    expected = np.maximum(observed, 1) * counts.sum() / np.maximum(observed, 1).sum()
    return float(np.sqrt(np.mean(np.diff((counts - expected) / np.sqrt(expected)) ** 2) / 2))


def _change_in_counts(fraction: Array) -> float:
    return float((np.sum(fraction < 0.5) + 0.5) / (np.sum(fraction > 0.5) + 0.5))


def _runs(machine: Integers) -> tuple[Mask, Integers]:
    first = np.diff(machine, prepend=-1) != 0
    return first, np.cumsum(first) - 1


def _normal(name: str, symbol: str, z: float) -> TrendTest:
    return TrendTest(name, symbol, z, _p_value(z), z)


def _p_value(z: float) -> float:
    return float(2 * ndtr(-abs(z)))
