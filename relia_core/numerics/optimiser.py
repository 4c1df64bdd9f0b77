"""Newton's method for a maximum in a few dimensions, from many starting points at once.

SciPy's optimisers take one start at a time. A mixture needs dozens of starts and a confidence band hundreds,
and NumPy does them together in about the time of one.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.budget import checkpoint

MOST_STEPS = 150
LONGEST_STEP = 8.0  # in each principal direction; coordinates are logarithms, or have a like scale
SETTLED = 1e-3  # a last Newton step this short leaves an error of about its square
LEAST_CURVATURE = 1e-6  # below this, a standard error would pass 1,000: the surface is level


class Slopes(NamedTuple):
    """A function's value, gradient and Hessian at each of m points: shapes (m,), (m, k) and (m, k, k)."""

    value: Array
    gradient: Array
    hessian: Array


class Climbs(NamedTuple):
    """Where each climb ended, its height there, and whether that is a strict local maximum within the limits."""

    x: Array
    value: Array
    at_peak: Mask


def maximise(
    slopes: Callable[[Array, Integers], Slopes],
    starts: Array,
    limits: tuple[Array, Array],
    tolerance: float = 1e-11,
) -> Climbs:
    """Climb from each start until a step would gain less than the tolerance.

    Args:
        slopes: Takes some points, and the numbers of the climbs that they belong to.
        starts: One row for each climb.
        limits: The least and the greatest value of each coordinate.
        tolerance: The gain in height that is not worth another step.

    >>> bowl = lambda x, _: Slopes(-((x - 3) ** 2).sum(axis=1), -2 * (x - 3), np.full((len(x), 1, 1), -2.0))
    >>> maximise(bowl, np.array([[0.0], [9.0]]), (np.array([-99]), np.array([99]))).x.tolist()
    [[3.0], [3.0]]
    """
    x, every = np.clip(starts, *limits), np.arange(len(starts))
    here = Slopes(*(np.array(part) for part in slopes(x, every)))
    radius, at_peak, busy = np.ones(len(x)), np.zeros(len(x), dtype=bool), every[_is_finite(here)]
    for _ in range(MOST_STEPS):
        checkpoint()
        if not busy.size:
            break
        height, gradient, hessian = (part[busy] for part in here)
        blocked = ((x[busy] <= limits[0]) & (gradient < 0)) | ((x[busy] >= limits[1]) & (gradient > 0))
        step, gain, curvature, distance = _newton_step(gradient, hessian, blocked, radius[busy])
        length, rounding = np.abs(step).max(axis=1), 1e-15 * np.abs(height)
        done = gain < tolerance + 10 * rounding
        peak = done & (curvature > LEAST_CURVATURE + 1e6 * rounding) & (distance < SETTLED)
        at_peak[busy] = peak & ~blocked.any(axis=1)
        trial = np.clip(x[busy] + step, *limits)
        x[busy[peak]] = trial[peak]  # too short a step for the heights to judge
        busy, trial, height, gain, length = (
            busy[~done],
            trial[~done],
            height[~done],
            gain[~done],
            length[~done],
        )
        if not busy.size:
            break
        there = slopes(trial, busy)
        better = _is_finite(there) & (there.value > height)
        x[busy[better]] = trial[better]
        for kept, new in zip(here, there, strict=True):
            kept[busy[better]] = new[better]
        as_predicted = there.value - height > gain / 2
        grown = np.minimum(radius[busy] * np.where(as_predicted, 2.0, 1.0), LONGEST_STEP)
        radius[busy] = np.where(better, grown, np.minimum(length, radius[busy]) / 3)
    return Climbs(x, np.where(np.isfinite(here.value), here.value, -np.inf), at_peak)


def _newton_step(gradient: Array, hessian: Array, blocked: Mask, radius: Array) -> tuple[Array, ...]:
    """The step, the gain that it promises, the least downward curvature, and the distance to the top.

    Each principal direction takes its own Newton step, uphill even where the surface curves upward, and no
    longer than the radius. So a level direction does not hold back the others.
    """
    if blocked.any():
        gradient = np.where(blocked, 0.0, gradient)
        hessian = np.where(blocked[:, :, None] | blocked[:, None, :], -np.eye(blocked.shape[1]), hessian)
    curvature, axes = np.linalg.eigh(-hessian)
    slope = np.einsum("mi,mij->mj", gradient, axes)
    to_top = slope / np.maximum(np.abs(curvature), 1e-12)
    along = np.clip(to_top, -radius[:, None], radius[:, None])
    gain = (along * (slope - curvature * along / 2)).sum(axis=1)
    return np.einsum("mij,mj->mi", axes, along), gain, curvature[:, 0], np.abs(to_top).max(axis=1)


def _is_finite(slopes: Slopes) -> Mask:
    return np.asarray(
        np.isfinite(slopes.value + slopes.gradient.sum(axis=1) + slopes.hessian.sum(axis=(1, 2)))
    )


def finite_differences(function: Callable[[Array], Array], x: Array, step: Array) -> Slopes:
    """Slopes by central differences, for a function that has no formula for them.

    Args:
        function: Takes an array of shape (m, n, k), which holds n points near each of the m, and gives (m, n).
        x: The m points.
        step: The difference in each coordinate, for all the points or for each.

    >>> found = finite_differences(lambda x: x[..., 0] ** 2 * x[..., 1], np.array([[3.0, 5.0]]), np.full(2, 1e-3))
    >>> found.gradient.round(5).tolist(), found.hessian.round(5).tolist()
    ([[30.0, 9.0]], [[[10.0, 6.0], [6.0, 0.0]]])
    """
    k, step = x.shape[1], np.broadcast_to(step, x.shape)
    moves, first, second = _stencil(k)
    values = function(x[:, None] + moves * step[:, None])
    centre, (ahead, behind) = values[:, :1], np.split(values[:, 1:], 2, axis=1)
    bend = ahead + behind - 2 * centre
    hessian = np.empty((len(x), k, k))
    hessian[:, range(k), range(k)] = bend[:, :k]
    hessian[:, first, second] = hessian[:, second, first] = (
        bend[:, k:] - bend[:, first] - bend[:, second]
    ) / 2
    return Slopes(
        centre[:, 0], (ahead - behind)[:, :k] / (2 * step), hessian / (step[:, None] * step[:, :, None])
    )


@cache
def _stencil(k: int) -> tuple[Array, Integers, Integers]:
    """No move, a move along each axis and each pair of axes, and then their opposites; with those pairs."""
    first, second = np.array(list(combinations(range(k), 2)), dtype=np.int64).reshape(-1, 2).T
    moves = np.concatenate([np.eye(k), np.eye(k)[first] + np.eye(k)[second]])
    return np.concatenate([np.zeros((1, k)), moves, -moves]), first, second
