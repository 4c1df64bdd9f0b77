"""Likelihood-ratio bounds for any model, by following the profile likelihood until it has dropped far enough.

The profile at a trial value is found by maximising ln L - (stiffness / 2) (quantity - trial)^2. Wherever that
search ends, no other parameters with the same value of the quantity are more likely, so the end lies on the
profile exactly. Trials move outward and then close in on the cut-off, for many quantities at once.

The search uses coordinates x, in which each free parameter is transformed to range over the whole real line.
A "walk" is the sequence of trials that leads to one bound.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.fitting.bounds.quantities import Quantity, over_points, quantity_named
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.numerics.optimiser import Slopes, finite_differences, maximise

Working = Callable[[Array, Integers], Array]  # from x of shape (m, n, k) and the m walks' numbers, to (m, n)

REACH = 200.0  # on the working scale: a bound further than this from its start is open
STIFFNESS = 25.0  # times the curvature of ln L, so that the penalty wins even where the profile is convex
MOST_TRIALS = 40  # in one walk: enough for growing strides to cover REACH and then close in
CLOSE = 1e-6  # a walk has arrived when the root of its likelihood-ratio statistic is this near the cut-off
_DIFFERENCE = 1e-4  # in x, for a quantity's derivatives
_SHOWN = 4.0  # half the distance in x over which a profile is drawn, on each side of the estimate
_SIDES = np.array([-1.0, 1.0])
_OPEN_DISTANCE = (
    0.9 * REACH
)  # the penalty lets a walk lag behind its trials, so one that got this far is open
_OPEN_QUANTILE = 3 * REACH  # a quantile whose logarithm passes this is near overflow, and counts as infinite
_QUANTILE_GAIN = 1e-4  # a quantile has converged: the error left is about the square of its last gain
_LEAST_CURVATURE = 0.1  # assumed where ln L is flat, so that the first step is of moderate length
_SAME_PEAK_DECIMALS, _SAME_PEAK = 5, 1e-5  # searches whose ln L agree this well found the same maximum
_AT_LIMIT = 1e-9  # a parameter this near the limit of the search has reached it, apart from rounding
_CURVE_TOLERANCE, _BOUND_TOLERANCE = 1e-6, 1e-9  # in ln L: a plotted curve needs fewer digits than a bound
_LEAST_ERROR, _GREATEST_ERROR = 1e-9, 1.0  # keep the rough standard error usable as the unit of a step
_LEAST_FIRST_STRIDE = 0.3  # in standard errors, so that a walk that starts near the boundary still moves
_OVERSHOOT = 1.1  # a stride aims a little past the predicted bound, in order to bracket it
_LEAST_GROWTH, _GREATEST_GROWTH = 0.01, 2.5  # of a stride over the last, so that it neither stalls nor leaps
_INSET = 1e-4  # the fraction of a bracket by which a trial stays clear of its ends, so that it always shrinks
_CLIFF = (
    -20
)  # a trial this far outside is useless for interpolation, so the bracket is cut to a third instead
_SUSPECT_BRACKET = 1e-3  # of the distance expected to remain: a bracket this narrow suggests a failed search
_CLOSED_BRACKET = 1e-7  # in standard errors: a bracket this narrow has located the bound
_TINY = 1e-300  # prevents division by 0


@dataclass(frozen=True, eq=False)
class ConfidenceRegion:
    """The parameters whose log-likelihood is within `drop` of the estimate's, `top`."""

    problem: FitProblem
    top: float
    drop: float
    covariance: Array  # of x, roughly, to size the first steps

    def room(self, log_likelihood: Array) -> Array:
        """How far inside the region a log-likelihood is: 0 on the boundary, and negative outside.

        It is measured in the square root of the likelihood-ratio statistic, which is nearly linear along a profile.
        """
        return np.asarray(np.sqrt(2 * self.drop) - np.sqrt(2 * np.maximum(self.top - log_likelihood, 0)))


def interval(problem: FitProblem, quantity: Quantity, at: Array, drop: float) -> tuple[Array, Array]:
    """The least and the greatest working value of a quantity over the confidence region."""
    centre = over_points(quantity, problem.best, at)
    if not problem.estimated or quantity.name in problem.fixed:
        return centre, centre
    region, known, ends = problem.memory.get(("survey", drop), lambda: _survey(problem, drop))
    if quantity.name in problem.estimated:
        low, high = ends[:, problem.estimated.index(quantity.name)]
        return np.full(at.shape, low), np.full(at.shape, high)
    # One walk starts at the estimate, and one at the known point that is furthest out already.
    values = np.fmax(_SIDES[:, None, None] * over_points(quantity, problem.from_x(known), at), -np.inf)
    starts = known[np.array([np.zeros((2, at.size), dtype=int), values.argmax(axis=1)])].reshape(
        -1, known.shape[1]
    )
    side, places = np.tile(np.repeat(_SIDES, at.size), 2), np.tile(at, 4)
    extreme = _extreme_quantiles if quantity.name == "quantile" else _extremes
    low, high = np.fmax.reduce(extreme(region, quantity, starts, places, side)[1].reshape(2, 2, -1))
    return np.fmin(-low, centre), np.fmax(high, centre)


def profile(problem: FitProblem, name: str, drop: float, points: int) -> tuple[Array, Array]:
    """Values of one parameter across the confidence region, and how far the profile is below its peak at each."""
    region, known, _ = problem.memory.get(("survey", drop), lambda: _survey(problem, drop))
    index, centre = problem.estimated.index(name), known[0]
    known = known[np.argsort(known[:, index])]
    middle = np.clip(centre[index], -_SHOWN, _SHOWN) if name in problem.on_edge else centre[index]
    low, high = np.clip(known[[0, -1], index], middle - 2 * _SHOWN, middle + 2 * _SHOWN)
    grid = np.union1d(np.linspace(low, high, points), centre[index])
    # Each value is tried from the estimate, and from the known points on either side of it.
    after = np.clip(np.searchsorted(known[:, index], grid), 1, len(known) - 1)
    starts = np.concatenate([np.tile(centre, (grid.size, 1)), known[after - 1], known[after]])
    starts[:, index], free = np.tile(grid, 3), np.arange(centre.size) != index

    def held(x: Array, _: Integers) -> Slopes:
        value, gradient, hessian = problem.slopes(x)
        return Slopes(value, gradient * free, np.where(free[:, None] & free, hessian, -np.eye(free.size)))

    heights = (
        maximise(held, starts, problem.limits, tolerance=_CURVE_TOLERANCE).value.reshape(3, -1).max(axis=0)
    )
    return problem.transforms[name].from_line(grid), heights - region.top


def _survey(problem: FitProblem, drop: float) -> tuple[ConfidenceRegion, Array, Array]:
    """The region, some points in it with the estimate first, and each parameter's two bounds.

    A mixture's region can have several parts, so a walk starts from every local maximum inside it.
    """
    best = problem.to_x(problem.best)
    top, _, hessian = problem.slopes(best[None])
    curvature, axes = np.linalg.eigh(-np.nan_to_num(hessian[0]))
    region = ConfidenceRegion(
        problem, float(top[0]), drop, axes / np.maximum(curvature, _LEAST_CURVATURE) @ axes.T
    )
    climbs = problem.climbs
    _, distinct = np.unique(climbs.value.round(_SAME_PEAK_DECIMALS), return_index=True)
    inside = [
        i for i in distinct if climbs.value[i] > top[0] - drop and abs(climbs.value[i] - top[0]) > _SAME_PEAK
    ]
    peaks = np.array([best, *(problem.in_standard_order(climbs.x[i]) for i in inside)])
    k = best.size
    coordinate, side = np.tile(np.arange(k), 2 * len(peaks)), np.tile(np.repeat(_SIDES, k), len(peaks))

    def working(x: Array, walks: Integers) -> Array:
        return np.asarray(
            side[walks, None] * np.take_along_axis(x, coordinate[walks, None, None], axis=2)[..., 0]
        )

    x, value = _walk(region, working, np.repeat(peaks, 2 * k, axis=0))
    limit = np.where(side > 0, problem.limits[1][coordinate], -problem.limits[0][coordinate])
    ends = np.where(value >= limit - _AT_LIMIT, np.inf, value).reshape(-1, 2, k).max(axis=0) * _SIDES[:, None]
    return region, np.concatenate([peaks, x]), ends


def _extremes(
    region: ConfidenceRegion, quantity: Quantity, x: Array, at: Array, side: Array
) -> tuple[Array, Array]:
    """Walk from each x to where `side` times the quantity is greatest. Returns those points and values."""

    def working(near: Array, walks: Integers) -> Array:
        return np.asarray(side[walks, None] * quantity.working(region.problem.from_x(near), at[walks, None]))

    return _walk(region, working, x)


def _extreme_quantiles(
    region: ConfidenceRegion, quantile: Quantity, x: Array, at: Array, side: Array
) -> tuple[Array, Array]:
    """As `_extremes`, but through the reliability, which is cheaper to work out and never infinite.

    The parameters that make R(t) greatest have a quantile later than t. Repeating that converges fast.
    """
    problem, reliability = region.problem, quantity_named(region.problem, "reliability")
    value = side * quantile.working(problem.from_x(x), at)
    busy = np.flatnonzero(np.isfinite(value) & (np.abs(value) < _OPEN_QUANTILE))
    for _ in range(MOST_TRIALS // 4):
        checkpoint()
        if not busy.size:
            break
        t = quantile.outward(side[busy] * value[busy])
        x[busy], extreme = _extremes(region, reliability, x[busy], t, side[busy])
        further = np.where(
            extreme == np.inf, np.inf, side[busy] * quantile.working(problem.from_x(x[busy]), at[busy])
        )
        gain, value[busy] = further - value[busy], np.fmax(further, value[busy])
        busy = busy[(gain > _QUANTILE_GAIN) & (further < _OPEN_QUANTILE)]
    return x, np.where(value < _OPEN_QUANTILE, value, np.inf)


def _walk(region: ConfidenceRegion, working: Working, x: Array) -> tuple[Array, Array]:
    """Follow each profile upward from a point inside the region. Returns the last points inside, and the bounds."""
    problem, every, x = region.problem, np.arange(len(x)), x.copy()

    def quantity(x: Array, walks: Integers) -> Slopes:
        return finite_differences(lambda near: working(near, walks), x, np.full(x.shape[1], _DIFFERENCE))

    def penalised(x: Array, among: Integers) -> Slopes:
        walks = busy[among]
        fit, (value, gradient, hessian) = problem.slopes(x), quantity(x, walks)
        miss, weight = value - trial[walks], STIFFNESS / error[walks] ** 2
        bend = gradient[:, :, None] * gradient[:, None] + miss[:, None, None] * hessian
        return Slopes(
            fit.value - weight * miss * miss / 2,
            fit.gradient - (weight * miss)[:, None] * gradient,
            fit.hessian - weight[:, None, None] * bend,
        )

    start, gradient, _ = quantity(x, every)
    error = np.clip(
        np.sqrt(np.einsum("mi,ij,mj->m", gradient, region.covariance, gradient)),
        _LEAST_ERROR,
        _GREATEST_ERROR,
    )
    value, inside = start.copy(), start.copy()  # the quantity, and its trial value, at the last point inside
    room, shortfall = region.room(problem.slopes(x).value), np.full(len(x), np.nan)
    outside, stride = np.full(len(x), np.inf), error * np.maximum(room, _LEAST_FIRST_STRIDE)
    was_inside = np.zeros(len(x), dtype=bool)
    busy = every[np.isfinite(start + error)]
    for _ in range(MOST_TRIALS):
        checkpoint()
        if not busy.size:
            break
        # Stride outward until a trial falls outside, and then use false position.
        between = np.clip(room / (room - shortfall), _INSET, 1 - _INSET) * (outside - inside)
        between = np.where(shortfall > _CLIFF, between, (outside - inside) / 3)
        trial = inside + np.where(np.isfinite(outside), between, stride)
        ends = maximise(penalised, x[busy], problem.limits, tolerance=_BOUND_TOLERANCE).x
        reached, left = working(ends[:, None], busy)[:, 0], region.room(problem.slopes(ends).value)
        kept = left > -CLOSE
        within, beyond = busy[kept], busy[~kept]
        fall = np.maximum(room[within] - left[kept], _TINY)
        stride[within] = (trial - inside)[within] * np.clip(
            _OVERSHOOT * left[kept] / fall, _LEAST_GROWTH, _GREATEST_GROWTH
        )
        # The Illinois rule: halve the value at an end that has stayed put twice, or false position would creep.
        shortfall[within] /= np.where(was_inside[within], 2.0, 1.0)
        room[beyond] /= np.where(np.isfinite(outside[beyond]) & ~was_inside[beyond], 2.0, 1.0)
        x[within], inside[within], room[within] = ends[kept], trial[within], left[kept]
        value[within] = np.fmax(value[within], reached[kept])
        outside[beyond], shortfall[beyond] = (
            trial[beyond],
            np.nan_to_num(left[~kept], nan=-np.inf, neginf=-np.inf),
        )
        was_inside[busy] = kept
        # A trial that seemed to be outside only because its search began too far away is tried again from nearby.
        doubted = within[(outside - inside)[within] < _SUSPECT_BRACKET * error[within] * room[within]]
        outside[doubted], stride[doubted] = np.inf, error[doubted] * room[doubted]
        arrived = (np.abs(left) < CLOSE) | ((outside - inside)[busy] < _CLOSED_BRACKET * error[busy])
        busy = busy[~arrived & ((inside - start)[busy] < REACH)]
    return x, np.where(value - start > _OPEN_DISTANCE, np.inf, value)
