"""Turnbull's estimate, for data with left-censored or interval rows."""

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint, working_on
from relia_core.data import LifeData
from relia_core.fitting.censored_sample import Rows, merged
from relia_core.fitting.nonparametric.kaplan_meier import (
    entry_notes,
    kaplan_meier,
    last_time,
    last_truncation,
)
from relia_core.fitting.nonparametric.step_curve import Steps
from relia_core.fitting.options import as_data
from relia_core.formatting import number

MOST_ENDS = 2000  # beyond this many distinct times, rows are widened to a grid of this many
MOST_WORK = 100_000_000  # rows times rounds, which limits the wait for large data
MOST_ROUNDS = 3000  # limits the wait for small data on which the iteration converges slowly
UNSETTLED = "The Turnbull estimate reached its work limit, so its steps are approximate."
CERTAIN = 40.0  # a step in H this large leaves no survivors
_MINORANT_COST = 10  # a round with a convex-minorant step counts as this many plain rounds of work
_NEGLIGIBLE_STEP = 1e-7  # the iteration only nears 0, so a step of this relative size is taken to be empty
_SETTLED_F, _SETTLED_H = 1e-10, 1e-9  # a round that changes F, or H relatively, by less has converged
_LEAST_CHANCE = 1e-12  # a difference of cumulative probabilities that is smaller is mostly rounding
_LEAST_CURVATURE, _TINY = 1e-9, 1e-300  # prevent division by 0 at a step that no row bears on
_HALVINGS = 12  # a move that still lowers the likelihood after this many is abandoned


def turnbull(data: LifeData) -> Steps:
    """Find Turnbull's estimate: the step function of reliability that has the highest likelihood (Turnbull, 1976).

    It extends the Kaplan-Meier estimate to left- and interval-censored data, and to right truncation.

    Args:
        data: Life data with any kind of censoring or truncation.

    >>> data = LifeData(lower=[0, 1, 2], upper=[1, 2, np.inf], count=[1, 2, 1])
    >>> turnbull(data).reliability.round(6).tolist()
    [0.75, 0.25]
    """
    used = as_data(data).select(data.count > 0)
    lower, upper, entry, notes = _ends(used)
    if used.right_truncation is not None:
        return _right_truncated(used, lower, upper, entry, notes)
    start, time, jumps, settled = _jumps(lower, upper, entry, used.count)
    if not settled:
        notes += (UNSETTLED,)
    kept = jumps > _NEGLIGIBLE_STEP * np.cumsum(np.minimum(jumps, 1))
    hazard = np.cumsum(jumps)[kept]
    start = np.where(np.nextafter(start, np.inf) == time, time, start)[kept]
    notes += entry_notes(used, time[kept][hazard == np.inf])
    return Steps("Turnbull", start, time[kept], hazard, last_time(used), notes=notes)


def hazard_jumps(data: LifeData) -> tuple[Array, Array]:
    """The times of the steps of Turnbull's estimate, and the jump in the cumulative hazard at each.

    Under left truncation the jumps go on after an infinite one, where the estimate of R has already fallen to 0.
    """
    if data.right_truncation is None:
        return _jumps(*_ends(data)[:3], data.count)[1:3]
    steps = turnbull(data)
    return steps.time, np.diff(np.minimum(steps.cumulative_hazard, CERTAIN), prepend=0.0)


def empirical_reliability(data: LifeData, level: float = 0.9) -> Steps:
    """Estimate reliability without assuming a distribution: by Kaplan-Meier if it applies, or else by Turnbull.

    Args:
        data: The life data.
        level: The confidence level of the bounds, which only the Kaplan-Meier estimate has.

    >>> empirical_reliability(LifeData.from_times([1, 3])).name, empirical_reliability(LifeData([0, 1], [1, 3])).name
    ('Kaplan-Meier', 'Turnbull')
    """
    return turnbull(data) if needs_turnbull(as_data(data)) else kaplan_meier(data, level)


def needs_turnbull(data: LifeData) -> bool:
    """Whether the data have rows that Kaplan-Meier cannot use: left- or interval-censored, or right-truncated."""
    return data.right_truncation is not None or bool(data.count[data.left_censored | data.interval].any())


def truncation_note(limit: float) -> str:
    """The note on an estimate from data that are all right-truncated, by this age at the latest."""
    return f"The data are right-truncated, so this is for the units that fail by age {number(limit)}."


def _jumps(lower: Array, upper: Array, entry: Array, count: Array) -> tuple[Array, Array, Array, bool]:
    """The start and end of each step, the jump in H there, and whether the iteration converged."""
    start, time = _innermost(lower, upper, entry)
    first, last = np.searchsorted(time, lower, "right"), np.searchsorted(time, upper, "right")
    # A row survives the steps from its entry up to `first`, then fails in one of those before `last`.
    passed = _covering(np.searchsorted(time, entry, "right"), first, count, time.size)
    failed = upper < np.inf
    spans, weight = merged(Rows(first[failed] * (time.size + 1.0) + last[failed], count[failed]))
    with np.errstate(all="ignore"):
        return start, time, *_maximise(*np.divmod(spans.astype(np.int64), time.size + 1), weight, passed)


def _right_truncated(
    data: LifeData, lower: Array, upper: Array, entry: Array, notes: tuple[str, ...]
) -> Steps:
    """Turnbull's self-consistency iteration on the steps' probabilities, with both kinds of truncation.

    Each step gets the failures that it is expected to hold, over the units that could have shown one there.
    For exact times this is Lynden-Bell's estimate, which is Kaplan-Meier with time running backwards.
    """
    assert data.right_truncation is not None
    limit, last = data.right_truncation, last_truncation(data)
    upper = np.minimum(upper, limit)
    ends = np.unique(np.append(upper, entry[entry > 0]))
    starts = np.unique(np.append(lower, limit[limit < np.inf]))
    before = np.searchsorted(starts, ends) - 1
    start, index = np.unique(starts[before[before >= 0]], return_index=True)
    time = ends[before >= 0][index]

    def spans(low: Array, high: Array) -> tuple[Integers, Integers, Array]:
        first, after = (np.searchsorted(time, end, "right") for end in (low, high))
        codes, weight = merged(Rows(first * (time.size + 1.0) + after, data.count))
        return *np.divmod(codes.astype(np.int64), time.size + 1), weight

    def per_chance(first: Integers, after: Integers, weight: Array) -> Array:
        return _covering(
            first, after, weight / np.maximum(total[after] - total[first], _LEAST_CHANCE), time.size
        )

    seen, possible = spans(lower, upper), spans(entry, limit)
    total, settled = np.linspace(0, 1, time.size + 1), False
    for _ in range(min(MOST_ROUNDS, MOST_WORK // (seen[2].size + possible[2].size))):
        checkpoint()
        mass = np.diff(total) * np.maximum(per_chance(*seen), 0) / np.maximum(per_chance(*possible), _TINY)
        previous, total = total, np.append(0.0, np.cumsum(mass)) / np.cumsum(mass)[-1]
        if settled := bool(np.abs(total - previous).max() < _SETTLED_F):
            break
    kept = (np.diff(total) > _NEGLIGIBLE_STEP) & (time < np.inf)
    with np.errstate(divide="ignore"):
        hazard = -np.log1p(-total[1:][kept])
    notes += () if settled else (UNSETTLED,)
    if last < np.inf:
        notes += (truncation_note(last),)
    start = np.where(np.nextafter(start, np.inf) == time, time, start)[kept]
    return Steps(
        "Turnbull", start, time[kept], hazard, last_time(data), notes=notes + entry_notes(data, np.empty(0))
    )


def _ends(data: LifeData) -> tuple[Array, Array, Array, tuple[str, ...]]:
    """Each row as (lower, upper], and its entry age."""
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    lower = np.where(data.failed, np.nextafter(data.lower, -np.inf), np.maximum(data.lower, entry))
    upper, notes = data.upper, ()
    ends = np.unique(np.concatenate([data.lower, upper[upper < np.inf]]))
    if ends.size > MOST_ENDS:
        grid = np.concatenate([[-1.0], ends[np.linspace(0, ends.size - 1, MOST_ENDS).astype(int)], [np.inf]])
        lower, entry = (grid[np.searchsorted(grid, ages, "right") - 1] for ages in (lower, entry))
        upper = grid[np.searchsorted(grid, upper)]
        return lower, upper, np.minimum(entry, lower), (f"Times were grouped into {MOST_ENDS:,} classes.",)
    return lower, upper, np.where(entry > 0, np.minimum(entry, lower), -1.0), notes


def _innermost(lower: Array, upper: Array, entry: Array) -> tuple[Array, Array]:
    """The only places where R can fall: from a lower end to the next upper end or entry (Frydman, 1994)."""
    opens, closes = np.unique(lower), np.unique(np.append(upper[upper < np.inf], entry[entry > 0]))
    before = np.searchsorted(opens, closes) - 1
    start, time = opens[before[before >= 0]], closes[before >= 0]
    start, first = np.unique(start, return_index=True)
    return start, time[first]


def _covering(first: Integers, last: Integers, weight: Array, size: int) -> Array:
    """For each step, the total weight of the rows whose span includes it."""
    return np.cumsum(np.bincount(first, weight, size + 1) - np.bincount(last, weight, size + 1))[:size]


@working_on("finding the Turnbull estimate", "Round the inspection times so that fewer are different")
def _maximise(first: Integers, last: Integers, weight: Array, passed: Array) -> tuple[Array, bool]:
    """The jumps in H that maximise  sum(weight ln(1 - exp(-jumps in the span))) - sum(passed jumps).

    The function is concave. Self-consistency steps alternate with steps of the iterative convex minorant,
    which alone would stall but removes empty steps quickly (Wellner and Zhan, 1997).
    """
    size = passed.size
    fatal = (passed <= 0) & (_covering(first, last, weight, size) > 0)  # nobody is known to survive these
    open_rows = np.append(0, np.cumsum(fatal))[last] == np.append(0, np.cumsum(fatal))[first]
    problem = _JumpLikelihood(first[open_rows], last[open_rows], weight[open_rows], np.maximum(passed, 0))
    jumps, settled = np.where(passed > 0, 1 / max(size, 1), 0.0), not size
    for _ in range(min(MOST_ROUNDS, MOST_WORK // (_MINORANT_COST * weight.size + 1)) if size else 0):
        checkpoint()
        before, jumps = jumps, problem.minorant_step(problem.consistent_step(jumps))
        if settled := bool((np.abs(np.cumsum(jumps - before)) <= _SETTLED_H * np.cumsum(jumps)).all()):
            break
    return np.where(fatal, np.inf, jumps), settled


class _JumpLikelihood:
    """The log-likelihood as a function of the jumps in H, with the two kinds of step that increase it.

    A row of `weight` units failed in one of the steps from `first` up to, but not including, `last`.
    `passed` is the number of units that are known to have survived each step.
    """

    def __init__(self, first: Integers, last: Integers, weight: Array, passed: Array) -> None:
        self.first, self.last, self.weight, self.passed = first, last, weight, passed

    def _spans(self, jumps: Array) -> Array:
        total = np.append(0.0, np.cumsum(jumps))
        return total[self.last] - total[self.first]

    def _value(self, jumps: Array) -> float:
        return float(
            (self.weight * np.log(-np.expm1(-self._spans(jumps)))).sum() - (self.passed * jumps).sum()
        )

    def _gradient_from_failures(self, jumps: Array) -> Array:
        """The gradient's positive part."""
        return _covering(self.first, self.last, self.weight / np.expm1(self._spans(jumps)), jumps.size)

    def consistent_step(self, jumps: Array) -> Array:
        """Each step's chance of failure becomes its expected failures over its expected units at risk."""
        failures = np.expm1(np.minimum(jumps, CERTAIN)) * np.maximum(self._gradient_from_failures(jumps), 0)
        moved = np.where(self.passed > 0, np.log1p(failures / self.passed), 0.0)
        return self._towards(jumps, moved)

    def minorant_step(self, jumps: Array) -> Array:
        """Take a Newton step in each value of H, and use isotonic regression to keep H from falling."""
        from scipy.optimize import isotonic_regression

        odds, size = 1 / np.expm1(self._spans(jumps)), jumps.size
        bend = self.weight * odds * (1 + odds)
        curvature = (np.bincount(self.first, bend, size + 1) + np.bincount(self.last, bend, size + 1))[
            1:
        ] + _LEAST_CURVATURE
        slope = -np.diff(self._gradient_from_failures(jumps) - self.passed, append=0.0)
        cumulative = isotonic_regression(np.cumsum(jumps) + slope / curvature, weights=curvature).x
        return self._towards(jumps, np.diff(np.maximum(cumulative, 0), prepend=0.0) * (self.passed > 0))

    def _towards(self, jumps: Array, target: Array) -> Array:
        """Move towards the target, halving the move until the likelihood does not fall."""
        here = self._value(jumps)
        for fraction in 0.5 ** np.arange(_HALVINGS):
            if self._value(moved := jumps + fraction * (target - jumps)) >= here:
                return np.asarray(moved)
        return jumps
