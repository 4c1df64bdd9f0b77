"""The MTTF of a system with a smooth R(t), by double-exponential quadrature.

Each value of R costs a pass over the whole system. This rule needs 65 or 129 of them where the Gauss panels of
`quadrature` need 160 to 256, because halving its step reuses every value. The panels of `log_quadrature` are
about as quick and SciPy's `tanhsinh` is slower, and both lose digits where R drops suddenly.
`benchmarks/quadrature.py` measures this, and docs/benchmarks.md has the figures.
"""

import math
from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint

# A first look at ln t: close together at everyday times, and out to the ends of the floats.
_FIRST_LOOK = np.array([-np.inf, -600, -100, -30, -10, -3, 0, 2, 4, 6, 8, 10, 12, 15, 20, 30, 100, 700])
_FEW_FAILED = 0.3  # a rise in H by which about a quarter of the units have failed
_ALL_FAILED = 60.0  # a rise in H after which R is 1e-26, and a light tail adds nothing
_MOST_ZOOMS = 12  # each narrows the look up to fifteenfold, so 12 reach the spacing of floats
_WIDEST_SPAN = 30  # failures that spread over more than this in ln t are a heavy tail
_NEGLIGIBLE_TAIL = 32  # an area exp(-32) = 1e-14 times as large as the main one is ignored

# The points start at exp(-40) of the time by which few have failed, and end just after all have.
_LEFT_REACH, _LAST_X = 40, 4.1
_FIRST_POINTS = 65  # enough for a large series system; each halving of the step reuses them
_NEGLIGIBLE_END = 1e-15  # the last value, as a fraction of the area, if the points go far enough
_AGREEMENT = 2e-11  # between the sums over the odd and the even points, each with twice the step
_MOST_POINTS = 1000  # beyond this, the general rule is quicker


def smooth_area(cumulative_hazard: Callable[[Array], Array]) -> float | None:
    """Integrate R = exp(-H) from 0 to infinity. Return None if the tail is heavy or R is not smooth enough.

    The trapezoid rule is applied in x, where ln t = centre + width (x - exp(-x)). It then converges
    geometrically (Takahasi and Mori, 1974). The step is halved until the odd and the even points give the
    same sum. R never rises, so even a drop that lies between two points makes those sums differ.

    Args:
        cumulative_hazard: H, as a function of an array of times.

    Two exponential units in parallel, each with a mean of 1, have an MTTF of 1 + 1/2:

    >>> with np.errstate(all="ignore"):
    ...     round(smooth_area(lambda t: t - np.log(2 - np.exp(-t))), 12)
    1.5
    """
    span = span_of_failures(cumulative_hazard)
    if span is None:
        return None
    at_start, centre, end = span
    width = (end - centre) / 4

    def integrand(x: Array) -> Array:
        u = width * (x - np.exp(-x))
        return np.asarray(
            np.exp(u + at_start - cumulative_hazard(np.exp(centre + u))) * width * (1 + np.exp(-x))
        )

    x, step = np.linspace(-math.log(_LEFT_REACH / width), _LAST_X, _FIRST_POINTS, retstep=True)
    values = integrand(x)
    if values[-1] > _NEGLIGIBLE_END * values.sum() * step:
        return None
    while abs(values[::2].sum() / values[1::2].sum() - 1) > _AGREEMENT:
        checkpoint()
        if x.size > _MOST_POINTS:
            return None
        x, step = np.linspace(x[0], x[-1], 2 * x.size - 1, retstep=True)
        values = np.insert(values, np.arange(1, values.size), integrand(x[1::2]))
    return float(values.sum() * step) * math.exp(centre - at_start)


def span_of_failures(cumulative_hazard: Callable[[Array], Array]) -> tuple[float, float, float] | None:
    """Find where the failures lie, or return None if the tail is heavy.

    The result is H(0), the logarithm of a time by which few units have failed, and the logarithm of a time
    after which no area is left under R.
    """
    u = _FIRST_LOOK
    cum_hazard = cumulative_hazard(np.exp(u))
    rise = cum_hazard - cum_hazard[0]
    for _ in range(_MOST_ZOOMS):
        first, last = int(np.sum(rise < _FEW_FAILED)) - 1, int(np.sum(rise < _ALL_FAILED))
        if first < 1 or last == u.size:
            return None
        if last - first > 4:  # enough points lie among the failures to place both ends well
            # The logarithm of a bound on the area under R between any two later points.
            most_left = np.max(np.append(u[last + 1 :], u[-1]) - rise[last:])
            light = u[last] - u[first] < _WIDEST_SPAN and most_left < u[first] - _NEGLIGIBLE_TAIL
            return (cum_hazard[0], u[first], u[last]) if light else None
        finer = np.linspace(u[first], u[last], 16)
        u = np.concatenate([u[:first], finer, u[last + 1 :]])
        rise = np.concatenate(
            [rise[:first], cumulative_hazard(np.exp(finer)) - cum_hazard[0], rise[last + 1 :]]
        )
    return None
