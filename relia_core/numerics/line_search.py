"""Finding the maximum or the root of a function of one variable."""

from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.budget import checkpoint

_PEAK_TOLERANCE = (
    1e-8  # a function is flat at its peak, so comparing its values finds only half a float's digits
)
_DIFFERENCE = 0.01  # the step of the finite differences: wide, so that rounding hardly affects them
_LARGEST_CORRECTION = (
    1e-5  # the first search is at least this close, so a longer Newton step is not to be trusted
)
_SHARP = 1e6  # a peak with more curvature is too narrow for those differences
_SHARP_TOLERANCE = 1e-12  # values do differ this close to such a peak
_ROUNDING, _RELATIVE_ROUNDING = 1e-9, 1e-13  # a bump on a grid that is smaller may be only rounding
_GROWTH = 2.5  # of each step over the last, until the root is bracketed
_MOST_STEPS = 80  # of false position, which usually needs about ten
# A value below the cliff is useless for interpolation, so the trial moves at least this fraction of the bracket.
_CLIFF, _CLIFF_FRACTION = -50, 0.3
_ROOT_TOLERANCE = 1e-9  # in the function's value, or in the bracket's relative width


def summit(height: Callable[[float], float], low: float, high: float) -> float:
    """Find where the function `height` has its maximum between `low` and `high`.

    Comparing values finds only half the digits, so one Newton step with finite differences follows.
    A peak that is far narrower than those differences is searched again over a short range instead.

    >>> round(float(summit(lambda x: np.log(x) - x / 3, 1, 10)), 6)
    3.0
    """
    checkpoint()
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(lambda x: -height(x), bounds=(low, high), options={"xatol": _PEAK_TOLERANCE})
    x, h = float(found.x), _DIFFERENCE
    if not low < x - 2 * h < x + 2 * h < high:
        return x
    far_left, left, right, far_right = (height(x + k * h) for k in (-2, -1, 1, 2))
    slope = (8 * (right - left) - (far_right - far_left)) / (12 * h)
    curvature = (far_left + far_right - left - right) / (3 * h * h)
    if not abs(slope) < -_LARGEST_CORRECTION * curvature:
        return x
    if curvature > -_SHARP:
        return x - slope / curvature
    near = minimize_scalar(
        lambda dx: -height(x + dx),
        bounds=(-_LARGEST_CORRECTION, _LARGEST_CORRECTION),
        options={"xatol": _SHARP_TOLERANCE},
    )
    return x + float(near.x)


def inner_peaks(heights: Array) -> list[int]:
    """The indices of the local maxima on a grid, highest first. The ends, and bumps of rounding, do not count."""
    middle, left, right = heights[1:-1], heights[:-2], heights[2:]
    clear = middle - np.minimum(left, right) > _ROUNDING + _RELATIVE_ROUNDING * np.abs(middle)
    peaks = 1 + np.flatnonzero((middle >= left) & (middle >= right) & clear)
    return sorted(peaks.tolist(), key=lambda index: -heights[index])


def crossing(height: Callable[[Array], Array], start: Array, step: Array, reach: Array) -> tuple[Array, Mask]:
    """Find where each of many functions, positive at `start`, first falls to 0 in the direction of `step`.

    Also return whether it does so within `reach` of the start. If not, the point returned is that far out.
    Steps grow until they pass the root, and then the Illinois form of false position closes in on it.
    Callers switch NumPy's warnings off.

    >>> with np.errstate(all="ignore"):
    ...     root, found = crossing(lambda x: 2 - x * x, np.zeros(2), np.array([-1.0, 1.0]), np.array([10.0, 1.2]))
    >>> root.round(6).tolist(), found.tolist()
    ([-1.414214, 1.2], [True, False])
    """
    near, at_near = np.zeros(start.shape), height(start)
    direction, far = np.sign(step), np.minimum(np.abs(step), reach)
    at_far = height(start + direction * far)
    while (short := (at_far > 0) & (far < reach)).any():
        checkpoint()
        near, at_near = np.where(short, far, near), np.where(short, at_far, at_near)
        far = np.where(short, np.minimum(_GROWTH * far, reach), far)
        at_far = height(start + direction * far)
    found = ~(at_far > 0)
    busy, best = found & (at_near > 0), np.where(found, near, far)
    last_inside = np.full(start.shape, np.nan)
    for _ in range(_MOST_STEPS):
        checkpoint()
        if not busy.any():
            break
        fraction = at_near / (at_near - at_far)
        fraction = np.where(at_far > _CLIFF, fraction, np.fmax(fraction, _CLIFF_FRACTION))
        best = np.where(busy, near + fraction * (far - near), best)
        value = height(start + direction * best)
        inside = value > 0
        damping = np.where(inside == last_inside, 0.5, 1.0)
        near, at_near = np.where(inside, best, near), np.where(inside, value, at_near * damping)
        far, at_far = np.where(inside, far, best), np.where(inside, at_far * damping, value)
        last_inside = inside.astype(float)
        busy &= ~(np.abs(value) < _ROOT_TOLERANCE) & (far - near > _ROOT_TOLERANCE * far)
    return start + direction * best, found
