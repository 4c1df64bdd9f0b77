"""The area under a smooth R(t), from as few values as will do: each costs a pass over the whole system."""

import math
from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array

_GONE = 60.0  # a rise in H after which a light tail adds nothing
_MOST_HALVINGS = 5


def smooth_area(cumulative_hazard: Callable[[Array], Array]) -> float | None:
    """The integral of R from 0, or None if the tail is heavy or R is not smooth enough for this rule.

    The trapezoid rule in x, where ln t = centre + width (x - exp(-x)), converges geometrically (Takahasi
    and Mori, 1974). R only falls, so a feature that the points miss still shows between two spacings.
    """
    at_start = float(cumulative_hazard(np.zeros(1))[0])

    def rise(u: Array) -> Array:
        return cumulative_hazard(np.exp(u)) - at_start

    span = _span_of_failures(rise)
    if span is None:
        return None
    centre, end = span
    width = (end - centre) / 4

    def integrand(x: Array) -> Array:
        u = width * (x - np.exp(-x))
        return np.asarray(np.exp(u - rise(centre + u)) * width * (1 + np.exp(-x)))

    x, step = np.linspace(-math.log(40 / width), 4.1, 33, retstep=True)
    values = integrand(x)
    area = float(values.sum() * step)
    if values[-1] > 1e-15 * area:
        return None
    for _ in range(_MOST_HALVINGS):
        step /= 2
        before, area = area, area / 2 + float(integrand(x[1:] - step).sum() * step)
        if abs(area - before) < 1e-11 * area:
            return area * math.exp(centre - at_start)
        x = np.linspace(x[0], x[-1], 2 * x.size - 1)
    return None


def _span_of_failures(rise: Callable[[Array], Array]) -> tuple[float, float] | None:
    """The logarithms of a time by which few have failed, and of one by which all have."""
    u = np.array([-600.0, -100, -30, -10, -3, 1, 4, 7, 10, 14, 20, 30, 100, 600])
    for _ in range(12):
        level = rise(u)
        first, last = int(np.sum(level < 0.3)) - 1, int(np.sum(level < _GONE))
        if first < 0 or last == u.size:
            return None
        if last - first > u.size / 2:
            return (u[first], u[last]) if u[last] - u[first] < 30 else None
        u = np.linspace(u[first], u[last], 12)
    return None
