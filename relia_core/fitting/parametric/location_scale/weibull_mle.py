"""Short cuts for Weibull and exponential lives whose failure times are all known."""

import math

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.parametric.location_scale.likelihood import weighted_sum
from relia_core.lifetimes.families.location_scale import Point

_BLOCK = 16_000  # rows summed at once, so that they stay in the processor's cache
_MOST_STEPS = 100  # enough for bisection alone to converge; Halley's method needs only a few
_TOLERANCE = 1e-5  # of the last step, relative to beta; the error left is about its cube
_FIRST_GUESS = 1.5  # times the least possible beta, which is near the root for typical data
_WIDEST_BRACKET = (
    16  # the ratio of its ends when bisecting, so that beta at most quadruples while none is known
)


def log_exposure(sample: Sample, beta: float = 1.0) -> float:
    """ln of the sum of t^beta over the units, less that of their entry ages.

    For beta = 1 the sum is the total time on test. A Weibull life is exponential in t^beta.
    """
    signed = ((sample.failed, 1), (sample.right_censored, 1), (sample.left_truncated, -1))
    top = max(rows.time.max(initial=0.0) for rows, _ in signed)
    if not top:
        return -math.inf
    total = sum(sign * weighted_sum((rows.time / top) ** beta, rows.weight) for rows, sign in signed)
    return beta * math.log(top) + math.log(total) if total > 0 else -math.inf


def solve_profile(sample: Sample) -> Point | None:
    """Solve the Weibull likelihood equations, for r failures and any number of suspensions.

    beta is the root of  sum(t^beta ln t) / sum(t^beta) - 1 / beta = the mean of ln t over the failures,
    where the sums are over all units. Then eta = (sum(t^beta) / r)^(1 / beta). The left side rises with beta, so
    Halley's method can be kept inside a bracket. The result is None if it does not converge.

    >>> from relia_core import LifeData
    >>> point = solve_profile(Sample.of(LifeData.from_times([10, 20, 40], suspensions=[50])))
    >>> t, eta, beta = np.array([10, 20, 40, 50]), math.exp(point.mu), 1 / point.spread
    >>> math.isclose(sum(t**beta * np.log(t)) / sum(t**beta) - 1 / beta, np.log(t[:3]).mean())
    True
    >>> math.isclose(eta, (sum(t**beta) / 3) ** (1 / beta))
    True
    """
    failed, running, failures = sample.failed, sample.right_censored, sample.failures
    y, weight = np.concatenate([failed.time, running.time]), np.concatenate([failed.weight, running.weight])
    if not y.all():
        y, weight = y[y > 0], weight[y > 0]
    top = float(np.log(y, out=y).max())
    y -= top
    gap = -float(weighted_sum(y[: failed.time.size], failed.weight)) / failures
    if not gap > 0:
        return None
    low, high, beta = 1 / gap, math.inf, _FIRST_GUESS / gap
    for _ in range(_MOST_STEPS):
        checkpoint()
        total, *sums = _power_sums(y, weight, beta)
        mean, square, cube = (value / total for value in sums)
        third = cube - 3 * mean * square + 2 * mean**3
        variance, miss = square - mean * mean, mean + gap - 1 / beta
        slope, bend = variance + beta**-2, third - 2 * beta**-3
        step = -miss / max(slope - miss * bend / (2 * slope), slope / 4)
        if abs(step) < _TOLERANCE * beta:
            log_total = math.log(total / failures) + step * mean + step * step * variance / 2
            return Point(top + log_total / (beta + step), 1 / (beta + step))
        low, high = (beta, high) if miss < 0 else (low, beta)
        beta = beta + step if low < beta + step < high else math.sqrt(low * min(high, _WIDEST_BRACKET * low))
    return None


def _power_sums(y: Array, weight: Array, beta: float) -> list[float]:
    """The sums of weight exp(beta y) y^k, for k from 0 to 3."""
    sums = [0.0] * 4
    for start in range(0, y.size, _BLOCK):
        block = y[start : start + _BLOCK]
        terms = np.exp(beta * block)
        for k, factor in enumerate((weight[start : start + _BLOCK], block, block, block)):
            terms *= factor
            sums[k] += float(terms.sum())
    return sums
