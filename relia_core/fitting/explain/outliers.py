"""Finding one or two rows that stand far from the rest and change the answer."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from relia_core.arrays import Array, Integers
from relia_core.data import Caution, LifeData, Offer
from relia_core.data.reader.results import line_ranges
from relia_core.errors import ReliaError
from relia_core.fitting.estimate import refit
from relia_core.fitting.explain.trend import trend, weibull_behind
from relia_core.fitting.no_estimate import places
from relia_core.fitting.nonparametric.kaplan_meier import last_time
from relia_core.fitting.result import FitResult
from relia_core.formatting import number, rounded

MOST_UNITS = 2  # more than this are a population of their own, which the test of fit finds
LEAST_RATIOS = (2.0, 2.0)  # between the time of a long life, or of a short one, and the nearest of the rest
GLARING_RATIOS = (10.0, 1000.0)  # named even where the rest do not fit either; infant mortality spans decades
MOST_PLACEHOLDERS = 0.25  # of the failures, that may share one far time and still be taken for placeholders
PLACEHOLDER_RATIO = 4.0  # the least gap for those, since inspections at doubling times also tie
FEWEST_LEFT = 4  # failures, to say what is usual
# The largest values of `_chance` for long lives and for short ones. A Weibull's upper tail is light, so that
# reckoning overstates the chance of long lives. By simulation, 1 to 3% of true Weibull samples pass one of them.
LATE_CHANCE, EARLY_CHANCE = 0.04, 0.005
LEAST_CHANGE = 0.1  # in the B10 life, the median or the Weibull shape, as a fraction


class Outliers(NamedTuple):
    """The caution, the same fit without the rows that it names, and those rows."""

    caution: Caution
    without: FitResult
    rows: Integers


def find_outliers(result: FitResult, ratios: tuple[float, float] = LEAST_RATIOS) -> Outliers | None:
    """Try leaving out the longest lives and the shortest, and keep the choice that chance explains least.

    `ratios` are the least gaps between their times and the nearest of the rest.
    """
    data, best, least = result.data, None, 1.0
    for rows in _isolated(data, *ratios):
        try:
            without = refit(result, data.select(_without(np.arange(len(data)), rows)))
            chance = _chance(result, without, rows)
        except ReliaError:
            continue
        chance /= LATE_CHANCE if (data.lower[rows] > last_time(without.data)).all() else EARLY_CHANCE
        if chance < least and _changes_the_answer(result, without):
            best, least = (rows, without), chance
    return best and Outliers(_caution(result, *best), best[1], best[0])


def _isolated(data: LifeData, late_ratio: float, early_ratio: float) -> Iterator[Integers]:
    """Sets of rows at either end, or one at each, that a wide gap parts from the rest."""
    used = np.flatnonzero(data.count > 0)
    failed = used[~data.right_censored[used]]
    last = np.where(data.right_censored, data.lower, data.upper)
    late, early = _first_three(used, -data.lower[used]), _first_three(failed, data.upper[failed])
    ends = []
    for size in (1, 2):
        if (
            late.size > size
            and data.lower[late[size - 1]] > late_ratio * last[_without(used, late[:size])].max()
        ):
            ends.append(late[:size])
        if (
            early.size > size
            and early_ratio * data.upper[early[size - 1]] < data.lower[_without(failed, early[:size])].min()
        ):
            ends.append(early[:size])
    singles = [rows for rows in ends if rows.size == 1]
    for rows in [*ends, np.concatenate(singles)] if len(singles) == 2 else ends:
        if data.count[rows].sum() <= MOST_UNITS:
            yield np.sort(rows)
    # A placeholder such as 9999 may stand in several rows, all with exactly the same time.
    timed = failed[data.failed[failed]]
    for time in (float(data.lower[timed].min()), float(data.lower[timed].max())) if timed.size else ():
        rows = timed[data.lower[timed] == time]
        rest = _without(used, rows)
        if MOST_UNITS < data.count[rows].sum() <= MOST_PLACEHOLDERS * data.count[failed].sum():
            is_late = time > max(late_ratio, PLACEHOLDER_RATIO) * last[rest].max()
            if (
                is_late
                or time * max(early_ratio, PLACEHOLDER_RATIO) < data.lower[_without(failed, rows)].min()
            ):
                yield rows


def _without(rows: Integers, left_out: Integers) -> Integers:
    return rows[~np.isin(rows, left_out)]


def _first_three(rows: Integers, key: Array) -> Integers:
    """The rows with the three smallest keys, in order, found without sorting them all."""
    few = np.argpartition(key, 2)[:3] if key.size > 3 else np.arange(key.size)
    return rows[few[np.argsort(key[few])]]


def _chance(result: FitResult, without: FitResult, rows: Integers) -> float:
    """How often chance alone puts so many units so far out: a likelihood-ratio test of a scale of their own.

    The statistic is referred to the F distribution, which is exact for a normal sample, and the p-value is
    multiplied by the number of ways to choose the units (Bonferroni).
    """
    data, failures = result.data.select(rows), without.problem.sample.failures
    if failures < max(FEWEST_LEFT, len(result.estimated) + 2):
        return 1.0
    # On its own scale, a unit's time would be as likely as the median failure of the rest is.
    life = without.distribution
    typical = without.problem.sample.rough.failure_time(0.5)
    with np.errstate(all="ignore"):
        density = life.pdf(typical) * (typical / data.upper if life.support[0] >= 0 else 1.0)
        own = np.where(
            data.failed,
            density,
            np.where(data.interval, np.minimum(density * (data.upper - data.lower), 1), 1),
        )
        gain = without.problem.peak + float(data.count @ np.log(own)) - result.problem.peak
    if not 0 < gain < math.inf:
        return 1.0
    units, degrees = data.units, failures - max(len(result.estimated) - 1, 0)
    statistic = math.expm1(min(2 * gain / (failures + units), 600)) * degrees / units
    return float(special.comb(failures + units, units) * special.fdtrc(units, degrees, statistic))


def _changes_the_answer(result: FitResult, without: FitResult) -> bool:
    before, after = ([*one.quantile([0.1, 0.5]), one.params.get("beta", 1.0)] for one in (result, without))
    return not np.allclose(before, after, rtol=LEAST_CHANGE, atol=0)


def _caution(result: FitResult, rows: Integers, without: FitResult) -> Caution:
    data, one = result.data, rows.size == 1
    times = np.where(data.right_censored, data.lower, data.upper)
    named = " and ".join(f"{number(times[row])} ({data.place(row)})" for row in rows[:MOST_UNITS])
    if rows.size > MOST_UNITS:
        named = f"of {number(times[rows[0]])} ({places(data, rows)})"
    changes = [
        f"the B10 life is {rounded(without.quantile(0.1))} in place of {rounded(result.quantile(0.1))}"
    ]
    try:
        before, after = (weibull_behind(fit).params["beta"] for fit in (result, without))
        if before != after:
            changes.insert(0, f"the Weibull shape is {number(after, 4)} in place of {number(before, 4)}")
    except ReliaError:
        pass
    text = (
        f"The {'time' if one else 'times'} {named} {'stands' if one else 'stand'} far from the rest. Without "
        f"{'it' if one else 'them'}, {', and '.join(changes)}. "
        "Check for a typing error or a placeholder, and keep any time that is right."
    )
    offers = []
    if (
        data.line is not None
        and data.line[rows].all()
        and np.isin(data.line, data.line[rows]).sum() == rows.size
    ):
        lines = tuple(np.unique(data.line[rows]).tolist())
        label = f"Leave out line{'s' * (len(lines) > 1)} {line_ranges(lines).replace(',', ', ')}"
        offers.append(Offer(label, {"exclude": ",".join(map(str, lines))}))
    return Caution("outlier", text, trend(result).pattern != trend(without).pattern, tuple(offers))
