"""Reading rounded failure times as the intervals that they stand for, so that ties are not taken for a poor fit."""

import math
from collections.abc import Iterator

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.censored_sample import Sample, merged
from relia_core.fitting.estimate import problem_of
from relia_core.fitting.nonparametric.kaplan_meier import last_time
from relia_core.fitting.parametric.problem import FitProblem

# Ties of d units among r failures add about the sum of d (d² - 1) / (2 r²) to A², whose 5% point is near 0.75.
NOTICEABLE = 0.02
FEWEST_REPEATS = 3  # one or two repeated times are no sign of coarse rounding


def is_rounded(sample: Sample) -> bool:
    """Whether so many failure times are tied that the ties alone would spoil a test of fit."""
    tied = merged(sample.failed).weight
    several = 1 < tied.size <= tied.sum() - FEWEST_REPEATS
    return bool(several and (tied * (tied * tied - 1)).sum() > 2 * NOTICEABLE * sample.failures**2)


def unrounded(problem: FitProblem) -> FitProblem | None:
    """The same fit with each failure time widened to an interval; None if that leaves too little to fit.

    A file does not say whether its times were rounded up, down or to the nearest. Each reading gives a
    probability to the same recorded values, so the one with the highest likelihood is taken.
    """
    data, values = problem.data, merged(problem.sample.failed)
    cells = list(_cells(data, values.time))
    best = _likeliest(problem, [_widened(data, values.time, edges) for edges in cells])
    first, step = values.time[0], values.time[1] - values.time[0]
    if best is None or data.entry is not None or not 0 < first <= 1.01 * step:
        return best
    # Failures that rounded to 0 may have been left out, which shows as too few at the first value.
    expected = data.units * problem.model.build(best.params(best.best)).unreliability(
        best.sample.first_failure
    )
    if values.weight[0] > expected - math.sqrt(expected):
        return best
    readings = [best.data]
    for edges in (edges for edges in cells if edges[1] > first):
        widened = _widened(data, values.time, np.append(edges[1] - first, edges[1:]))
        readings.append(widened.replace(entry=np.minimum(edges[1] - first, widened.lower)))
    return _likeliest(problem, readings)


def _likeliest(problem: FitProblem, readings: list[LifeData]) -> FitProblem | None:
    best, peak = None, -math.inf
    for data in readings:
        checkpoint()
        candidate = problem_of(problem.model, data, problem.fixed)
        try:
            if candidate.peak > peak:
                best, peak = candidate, candidate.peak
        except ReliaError:
            continue
    return best


def _cells(data: LifeData, values: Array) -> Iterator[Array]:
    """The edges of the intervals that the recorded values stand for, under each way of rounding."""
    gaps, end = np.diff(values), last_time(data)
    stopped = bool((data.right_censored & (data.lower == end)).any())
    for later in (
        0.5,
        0.0,
        1.0,
    ):  # how far towards the next value a recorded one reaches: nearest, up and down
        last = values[-1] + later * np.median(gaps[-3:])
        edges = np.concatenate([[0.0], values[:-1] + later * gaps, [min(last, end) if stopped else last]])
        if (np.diff(edges) > 0).all():
            yield edges


def _widened(data: LifeData, values: Array, edges: Array) -> LifeData:
    """Other ages within the failures' range move to the nearest edge, since the records cannot be any finer."""

    def snapped(t: Array) -> Array:
        nearest = edges[np.searchsorted((edges[:-1] + edges[1:]) / 2, t)]
        return np.where((t > edges[0]) & (t < edges[-1]), nearest, t)

    data = data.select(data.count > 0)
    cell = np.minimum(np.searchsorted(values, data.lower), values.size - 1)
    lower = np.where(data.failed, edges[cell], np.where(data.right_censored, snapped(data.lower), data.lower))
    upper = np.where(data.failed, edges[cell + 1], data.upper)
    entry = None if data.entry is None else np.minimum(snapped(data.entry), lower)
    limit = data.right_truncation
    if limit is not None:
        limit = np.where(
            data.failed, np.maximum(snapped(limit), upper), np.maximum(limit, np.nextafter(lower, np.inf))
        )
    return data.replace(lower=lower, upper=upper, entry=entry, right_truncation=limit)
