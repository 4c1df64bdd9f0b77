"""Confidence bounds from a regression, on any function of one linear combination of its coefficients and sigma.

A likelihood-ratio bound is the extreme of the quantity on a contour of the likelihood. It is found directly: each
step goes to the extreme of the quantity's tangent plane on the contour of a quadratic that matches ln L
(Venzon and Moolgavkar, 1988). Every point of a band is sought at once.

The default corrects each bound by the modified signed root, r* = r + ln(u / r) / r. `bounds/modified_root.py` gives
the formula for u, and `repeats.py` the function phi in it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from relia_core.arrays import Array, Mask
from relia_core.errors import ReliaError
from relia_core.fitting.accelerated.likelihood import StressSlopes
from relia_core.fitting.accelerated.regression import GREATEST_FALL, StressRegression, uphill_inverse
from relia_core.fitting.accelerated.repeats import Phi, phi_of
from relia_core.fitting.bounds.dispatch import Bounds, as_bounds, tail_of
from relia_core.fitting.bounds.fisher import FEW_FAILURES
from relia_core.fitting.bounds.modified_root import MOST_FAILURES
from relia_core.fitting.bounds.quantities import Quantity
from relia_core.fitting.options import KINDS, choose
from relia_core.lifetimes.families.location_scale import Point

BOUND_KINDS = ("auto", "likelihood_ratio", "fisher")
MANY_FAILURES = 10_000  # with more, Fisher and likelihood-ratio bounds differ by about 1% of their width
_NUDGE = 1e-4  # in z and in ln sigma, for a quantity's derivatives
_STENCIL = _NUDGE * np.array([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])[..., None]
_MOST_STEPS = 200
_FULL_STEPS = 25  # a search that needs more may be circling, so its later steps are halved
_TOLERANCE = 1e-7  # the squared length of the last step, in standard errors
_LONGEST_STEP = 5  # in z, beyond the size of theta itself
_LEAST_TAU = (
    1e-9  # as a fraction of the estimate: a search that gets here has found that sigma has no upper bound
)
_LEAST_ROOT = 1e-3  # so that the contour of a one-sided 50% bound is more than a point
_LEAST_ADJUSTED_ROOT = 0.3  # r* is 0 / 0 at the estimate, so nearer roots take the adjustment from here
_ADJUSTMENTS = 2  # each finds the root's adjustment at the last root, which gains about a digit
_LARGEST_ADJUSTMENT = 4.0


@dataclass(frozen=True)
class _Target:
    """A quantity that depends on theta through sigma and mu = offset + v'gamma / tau."""

    regression: StressRegression
    quantity: Quantity
    v: Array
    offset: float

    def around(self, theta: Array, at: Array) -> Array:
        """The working value at each theta, and at the stencil's moves of z to (1 + b) z - a."""
        a, b = _STENCIL
        sigma = 1 / theta[:, -1]
        mu = self.offset + theta[:, :-1] @ self.v * sigma
        moved = Point(mu + a * sigma / (1 + b), sigma / (1 + b))
        return np.broadcast_to(self.quantity.working(moved, at), (len(a), len(theta)))

    def _chain(self, theta: Array) -> Array:
        """The derivatives of a and b in the estimated parameters."""
        chain = np.zeros((len(theta), 2, theta.shape[1]))
        chain[:, 0, :-1] = self.v
        chain[:, 0, -1], chain[:, 1, -1] = -(theta[:, :-1] @ self.v) / theta[:, -1], 1 / theta[:, -1]
        return chain[..., : self.regression.free]

    def gradient(self, theta: Array, values: Array) -> Array:
        slopes = np.array([values[1] - values[2], values[3] - values[4]]) / (2 * _NUDGE)
        return np.asarray(np.einsum("ik,kij->kj", slopes, self._chain(theta)))

    def curvature(self, theta: Array, values: Array) -> Array:
        aa, bb, both = (values[1::2] + values[2::2] - 2 * values[0]) / _NUDGE**2
        ab, chain = (both - aa - bb) / 2, self._chain(theta)
        return np.asarray(np.einsum("kia,ijk,kjb->kab", chain, np.array([[aa, ab], [ab, bb]]), chain))


class _Extremes(NamedTuple):
    """Where each search ended, and whether it found a point on the contour."""

    theta: Array
    here: StressSlopes
    values: Array
    found: Mask


def bounds_on(
    regression: StressRegression,
    quantity: Quantity,
    weights: Array,
    at: Array,
    level: float,
    sides: str,
    kind: str,
) -> Bounds:
    """Bound a quantity whose mu is weights'b. The last three arguments are those of `FitResult.bounds`."""
    target = _Target(
        regression, quantity, regression.whitened(weights), float(weights[0]) * regression.origin
    )
    level, sides, tail = tail_of(level, sides)
    kind, basis, interval = _method(regression, kind)
    places = at.ravel()
    with np.errstate(all="ignore"):
        theta = np.tile(regression.peak.theta, (places.size, 1))
        values = target.around(theta, places)
        centre, z = values[0], -float(special.ndtri(tail))
        ends = np.array([centre, centre])
        varies = (np.isfinite(centre) & target.gradient(theta, values).any(axis=1)) | (
            quantity.name == "mean"
        )
        if varies.any():
            roots = np.repeat([-z, z], varies.sum())
            ends[:, varies] = interval(target, np.tile(places[varies], 2), roots).reshape(2, -1)
    if sides == "two":
        ends = np.array([np.fmin(ends[0], centre), np.fmax(ends[1], centre)])
    return as_bounds(quantity, ends, centre, at.shape, level, sides, kind, basis)


def linear_bounds(
    regression: StressRegression,
    weights: Array,
    outward: Callable[[Array], Array],
    level: float,
    sides: str,
    kind: str,
) -> Bounds:
    """Bound `outward(weights'b)`. The weights are scaled first, so that the unit of a stress makes no difference."""
    size = float(np.linalg.norm(regression.whitened(weights)))
    quantity = Quantity(
        "combination", lambda point, _: point.mu if size else 0.0, lambda w: outward(w * (size or 1))
    )
    unit = weights / size if size else np.eye(weights.size)[0]
    return bounds_on(regression, quantity, unit, np.array(0.0), level, sides, kind)


def checked_kind(kind: str) -> str:
    """Check that a kind of bounds is one that an accelerated test has."""
    if (kind := choose(kind, KINDS, "kind of bounds")) not in BOUND_KINDS:
        raise ReliaError(
            f"The {KINDS[kind]} bounds do not apply to an accelerated test. Use likelihood ratio or Fisher bounds."
        )
    return kind


def _method(
    regression: StressRegression, kind: str
) -> tuple[str, str, Callable[[_Target, Array, Array], Array]]:
    """The name of the method, a sentence on it, and the function that finds the bound for each signed root."""
    kind, times = checked_kind(kind), regression.times
    failures = times.units[times.failing].sum()
    if kind == "fisher" or (kind == "auto" and failures > MANY_FAILURES and not times.is_truncated):
        few = " With so few failures they tend to be too narrow." if failures < FEW_FAILURES else ""
        return "fisher", f"The confidence bounds are by the Fisher matrix (Wald) method.{few}", _fisher
    basis = "The confidence bounds are by the likelihood-ratio method."
    if kind == "auto" and failures <= MOST_FAILURES and not times.is_truncated:
        basis += " Each is corrected for the size of the sample, by the modified signed root (r*)."
        return "likelihood_ratio", basis, partial(_likelihood_ratio, corrected=True)
    return "likelihood_ratio", basis, partial(_likelihood_ratio, corrected=False)


def _fisher(target: _Target, at: Array, roots: Array) -> Array:
    peak = target.regression.peak
    theta = np.tile(peak.theta, (at.size, 1))
    values = target.around(theta, at)
    gradient = target.gradient(theta, values)
    error = np.sqrt(np.einsum("ki,ij,kj->k", gradient, np.linalg.inv(peak.information), gradient))
    return np.where(np.isfinite(error), values[0] + roots * error, np.copysign(math.inf, roots))


def _likelihood_ratio(target: _Target, at: Array, roots: Array, corrected: bool) -> Array:
    """The quantity where the signed root r, or r* if `corrected`, has each of these values."""
    wanted, start = roots, np.tile(target.regression.peak.theta, (at.size, 1))
    if target.quantity.name == "mean" and not np.isfinite(target.around(start, at)).all():
        return _infinite_mean(target, at, roots, start)
    for _ in range(_ADJUSTMENTS if corrected else 0):
        trial = np.copysign(np.maximum(np.abs(roots), _LEAST_ADJUSTED_ROOT), roots)
        found = _extremes(target, at, trial, start)
        adjustment = np.log(_departure(target, found) / np.abs(trial)) / trial
        roots = np.where(found.found & (np.abs(adjustment) < _LARGEST_ADJUSTMENT), wanted - adjustment, roots)
        start = np.where(
            (found.found & (roots * trial > 0))[:, None], found.theta, target.regression.peak.theta
        )
    found = _extremes(target, at, roots, start)
    return np.where(found.found, found.values[0], np.copysign(math.inf, roots))


def _infinite_mean(target: _Target, at: Array, roots: Array, start: Array) -> Array:
    """A loglogistic's mean is infinite for sigma >= 1, so the search for a lower bound starts at the least sigma."""
    spread = Quantity("spread", lambda point, _: np.log(point.spread), np.exp)
    narrowest = _extremes(_Target(target.regression, spread, target.v, 0.0), at, -np.abs(roots), start).theta
    found = _extremes(target, at, -np.abs(roots), narrowest)
    finite = (roots < 0) & (narrowest[:, -1] > 1)
    return np.where(finite, np.where(found.found, found.values[0], -math.inf), math.inf)


def _departure(target: _Target, found: _Extremes) -> Array:
    """The size of u. Where the quantity's level sets are curved, that adds to the information along them."""
    regression, (_, gradient, information) = target.regression, found.here
    normal = target.gradient(found.theta, found.values)
    multiplier = (gradient * normal).sum(axis=1) / (normal * normal).sum(axis=1)
    curved = information + multiplier[:, None, None] * target.curvature(found.theta, found.values)
    normal = normal / np.linalg.norm(normal, axis=1, keepdims=True)

    def along(column: Array, matrix: Array) -> Array:
        """ln |column, matrix T|, where the columns of T span the level set."""
        whole = np.zeros((len(matrix), matrix.shape[1] + 1, matrix.shape[1] + 1))
        whole[:, 1:, 1:], whole[:, 0, 1:], whole[:, 1:, 0] = matrix, normal, column
        return np.asarray(np.linalg.slogdet(whole)[1])

    phi, at_peak = regression.memory.get("phi", partial(_phi_and_scale, regression))
    return np.exp(along(*phi(found.theta, found.here)) - along(normal, curved) / 2 + at_peak)


def _phi_and_scale(regression: StressRegression) -> tuple[Phi, float]:
    """Phi, and the logarithm of the factor of u that depends only on the estimate."""
    phi, peak = phi_of(regression), regression.peak
    _, (slopes,) = phi(peak.theta[None], regression.slopes(peak.theta[None]))
    return phi, float(np.linalg.slogdet(peak.information)[1] / 2 - np.linalg.slogdet(slopes)[1])


def _extremes(target: _Target, at: Array, roots: Array, start: Array) -> _Extremes:
    """For each signed root r, seek the quantity's greatest value (least, if r < 0) where ln L has dropped by r² / 2."""
    regression, peak = target.regression, target.regression.peak
    drop, sign = np.maximum(np.abs(roots), _LEAST_ROOT) ** 2 / 2, np.copysign(1.0, roots)
    theta, contour = start.copy(), peak.value - drop
    here, values = regression.slopes(theta), target.around(theta, at).copy()
    found, stride = np.zeros(at.size, dtype=bool), np.ones(at.size)
    going = np.asarray(np.isfinite(values).all(axis=0))
    for count in range(_MOST_STEPS):
        if not (rows := np.flatnonzero(going)).size:
            break
        now, old = StressSlopes(*(part[rows] for part in here)), theta[rows]
        step = _step(now, sign[rows, None] * target.gradient(old, values[:, rows]), contour[rows], old)
        free = step[:, : regression.free]
        length = np.abs(np.einsum("ki,kij,kj->k", free, now.information, free))
        arrived = (length < _TOLERANCE) & (np.abs(step[:, -1]) < _NUDGE * old[:, -1])
        excess = np.abs(step).max(axis=1) / (_LONGEST_STEP + np.abs(old).max(axis=1))
        fraction = stride[rows] / np.maximum(excess, 1) / (1 if count < _FULL_STEPS else 2)
        new = old + fraction[:, None] * step
        there, new_values = regression.slopes(new), target.around(new, at[rows])
        allowed = np.minimum(now.value, contour[rows]) - drop[rows] / 2
        better = (there.value > allowed) & np.isfinite(new_values).all(axis=0)
        moved = rows[better]
        theta[moved], values[:, moved] = new[better], new_values[:, better]
        for whole, part in zip(here, there, strict=True):
            whole[moved] = part[better]
        stride[rows] = np.where(better, np.minimum(2 * stride[rows], 1), stride[rows] / 3)
        on_contour = np.abs(here.value[rows] - contour[rows]) < _NUDGE
        flattened = theta[rows, -1] < _LEAST_TAU * peak.theta[-1]
        settled = (
            np.abs(new_values[0] - target.around(old, at[rows])[0]) < _NUDGE if flattened.any() else False
        )
        found[rows] = on_contour & (arrived | (flattened & settled))
        going[rows] = ~(arrived | flattened) & (stride[rows] > _LEAST_TAU)
    return _Extremes(theta, here, values, found)


def _step(here: StressSlopes, direction: Array, contour: Array, theta: Array) -> Array:
    """The step that goes furthest in `direction` while the quadratic stays above the contour, and tau above 0."""

    def furthest(room: Array, gradient: Array, information: Array, direction: Array) -> Array:
        inverse = uphill_inverse(information)
        climb, along = (np.einsum("kij,kj->ki", inverse, vector) for vector in (gradient, direction))
        squared = np.maximum(2 * room + (gradient * climb).sum(axis=1), 0.0) / (direction * along).sum(axis=1)
        return np.asarray(climb + np.nan_to_num(np.sqrt(squared), posinf=0.0)[:, None] * along)

    room, (_, gradient, information) = here.value - contour, here
    step = np.zeros(theta.shape)
    step[:, : gradient.shape[1]] = furthest(room, gradient, information, direction)
    fall = -GREATEST_FALL * theta[:, -1]
    if (low := step[:, -1] < fall).any():
        room = room + fall * (gradient[:, -1] - fall * information[:, -1, -1] / 2)
        gradient = gradient[:, :-1] - fall[:, None] * information[:, :-1, -1]
        step[low, :-1] = furthest(room[low], gradient[low], information[low, :-1, :-1], direction[low, :-1])
        step[low, -1] = fall[low]
    return step
