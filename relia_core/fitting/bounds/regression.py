"""Confidence bounds that belong to the line of a rank regression.

The plotting positions depend only on the order of the failures and the suspensions. With that order held as it is
in the data, the line's (estimated mu - mu) / sigma and estimated sigma / sigma are pivots, as in `pivotal`. They
are simulated by drawing new failure times for the same positions and fitting the line again. That is exact for
complete and failure-censored data, and an approximation under other censoring.

Turnbull's points and an estimated guaranteed life have no such pivots. There the line's variance is taken to be
that of the maximum-likelihood estimate plus the square of the gap between the two. An efficient estimate is
uncorrelated with its difference from another estimate, so those two parts add.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.fitting.bounds import fisher
from relia_core.fitting.bounds.pivotal import SEED
from relia_core.fitting.bounds.quantities import Quantity, over_points
from relia_core.fitting.nonparametric.kaplan_meier import counted_sample, risk_sets
from relia_core.fitting.nonparametric.turnbull import needs_turnbull
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.location_scale.rank_regression import RegressionLine, least_squares
from relia_core.fitting.parametric.problem import NUDGE
from relia_core.lifetimes.families.location_scale import Point

DRAWS = 10_000  # simulated lines, which place a 5% tail with a standard error of 0.2 percentage points
SMALLEST_TAIL = (
    0.999e-3  # a bound needs ten simulated values beyond it; this allows for rounding in 1 - level
)
_MOST_POINTS = 120  # with more, neighbouring points are simulated as one, since they move almost together
_BATCH = 1000  # lines simulated at once, so that the arrays stay in the processor's cache


@dataclass(frozen=True, eq=False)
class LineFit:
    """A rank regression, with what is needed to repeat it on simulated data.

    Attributes:
        problem: The inputs to the fit.
        point: The line's parameters.
        line: The line, with its points.
        method: `rrx` or `rry`.
        ties: How tied failures were plotted.
    """

    problem: LocationScaleProblem
    point: Point
    line: RegressionLine
    method: str
    ties: str

    @property
    def has_pivots(self) -> bool:
        """Whether the line can be simulated: the points are ranked failure times, with no guaranteed life to fit."""
        return self.problem.held.location is not None and not needs_turnbull(self.problem.data)

    def kind_for(self, asked: str, tail: float) -> str:
        """The kind of bounds that the line is given when `asked` for one: simulated if possible, or else Fisher."""
        simulated = asked != "fisher" and self.has_pivots and min(tail, 1 - tail) >= SMALLEST_TAIL
        return "calibrated" if simulated else "fisher"

    def basis(self, kind: str) -> str:
        """A sentence on what the bounds of this kind rest on."""
        if kind == "calibrated":
            return (
                f"The confidence bounds are simulated (pivotal), from {DRAWS:,} lines "
                "with the same plotting positions."
            )
        if self.has_pivots:
            few = self.problem.sample.failures < fisher.FEW_FAILURES
            caution = " With so few failures they tend to be too narrow." if few else ""
            return f"These Fisher matrix bounds are centred on the line, with its simulated standard errors.{caution}"
        return (
            "These Fisher matrix bounds are centred on the line, and are approximate. They use the standard "
            "errors of the maximum-likelihood fit, enlarged by the line's distance from that fit."
        )

    def interval(self, kind: str, quantity: Quantity, at: Array, tail: float) -> tuple[Array, Array]:
        """The two bounds on the working scale, each of which leaves out the probability `tail`."""
        if kind == "calibrated":
            values = np.sort(over_points(quantity, self._plausible(), at).T)
            rank = max(round(tail * (values.shape[1] + 1)), 1)
            return values[:, rank - 1], values[:, -rank]
        centre = over_points(quantity, self.point, at)
        if self.has_pivots:
            ahead, behind = over_points(quantity, self._nudged(), at)
            error = np.linalg.norm(ahead - behind, axis=0) / (2 * NUDGE)
            certain = ~np.isfinite(centre) & (quantity.name != "mean")
        else:
            low, high = fisher.interval(self.problem, quantity, at, float(special.ndtr(-1)))
            error = np.hypot((high - low) / 2, centre - over_points(quantity, self.problem.best, at))
            certain = (low == centre) & (high == centre)
        margin = np.where(certain, 0.0, -special.ndtri(tail) * error)
        known = np.isfinite(margin)
        return np.where(known, centre - margin, -np.inf), np.where(known, centre + margin, np.inf)

    def covariance(self) -> Array:
        """The covariance matrix of the line's parameters, in the order of `FitResult.params`."""

        def values(point: Point) -> Array:
            return np.array(np.broadcast_arrays(*self.problem.params(point).values(), point.mu)[:-1])

        if self.has_pivots:
            ahead, behind = np.moveaxis(values(self._nudged()), 1, 0)
            errors = (ahead - behind) / (2 * NUDGE)
            return np.asarray(errors @ errors.T)
        gap = values(self.point) - values(self.problem.best)
        return np.asarray(self.problem.covariance + np.outer(gap, gap))

    def _plausible(self) -> Point:
        """Plausible values of the parameters, one for each simulated line."""
        mu, sigma = self._pivots()
        spread = self.point.spread / sigma
        return Point(self.point.mu - spread * mu, spread, self.point.location)

    def _nudged(self) -> Point:
        """Points just ahead of and behind the line's, as `FitProblem.nudged` gives for maximum likelihood."""
        mu, sigma = self._pivots()
        variances, axes = np.linalg.eigh(np.cov(mu, np.log(sigma)))
        along, wider = NUDGE * (axes * np.sqrt(np.maximum(variances, 0.0)))[:, None] * np.array([[1], [-1]])
        point = self.point
        return Point(point.mu + point.spread * along, point.spread * np.exp(wider), point.location)

    def _pivots(self) -> Array:
        return self.problem.memory.get(("line", self.method, self.ties), self._simulate)

    def _simulate(self) -> Array:
        """The line's mu and sigma for simulated samples whose true values are 0 and 1."""
        model, held, random = self.problem.model, self.problem.held, np.random.default_rng(SEED)
        standard, _ = model.standard_and_sigma(1.0)
        mean, variance, y, weight = _pooled(*self._hazard_moments(), self.line.y, self.line.weight)
        # The cumulative hazard grows between points by a gamma variable, which for one failure is exponential.
        gap, scatter = np.diff(mean, prepend=0.0), np.diff(variance, prepend=0.0)
        intercept, slope = None if held.mu is None else 0.0, None if held.spread is None else 1.0
        lines = []
        for _ in range(DRAWS // _BATCH):
            checkpoint()
            hazard = np.cumsum(
                random.standard_gamma(gap**2 / scatter, (_BATCH, gap.size)) * (scatter / gap), axis=1
            )
            if model.spread:
                line = least_squares(standard.z_at(hazard), y, weight, self.method, intercept, slope)
            else:  # on exponential paper, the line passes through the origin and its slope is the mean
                life = least_squares(hazard, y, weight, self.method, 0.0, None if held.mu is None else 1.0)[1]
                line = np.log(life), np.ones(_BATCH)
            lines.append(line)
        pivots = np.concatenate(lines, axis=1)
        return np.asarray(pivots[:, (pivots[1] > 0) & (pivots[1] < math.inf)])

    def _hazard_moments(self) -> tuple[Array, Array]:
        """The mean and the variance of the true cumulative hazard at each plotted failure.

        With n units at risk, the next failure adds 1 / n to the mean and 1 / n² to the variance. Over tied
        failures, those sums are differences of the digamma function and of its derivative.
        """
        _, failed, at_risk = risk_sets(counted_sample(self.problem.data))
        total, weight = np.cumsum(failed), self.line.weight
        number = total[: weight.size] if self.ties == "highest" else np.cumsum(weight) - (weight - 1) / 2
        time = np.minimum(np.searchsorted(total, number), total.size - 1)
        left = at_risk[time] - (number - (total - failed)[time])

        def summed(order: int) -> Array:
            start = special.polygamma(order, at_risk + 1)
            before = np.append(0.0, np.cumsum(start - special.polygamma(order, at_risk - failed + 1)))
            return np.asarray(before[time] + start[time] - special.polygamma(order, left + 1))

        return summed(0), -summed(1)


def _pooled(mean: Array, variance: Array, y: Array, weight: Array) -> tuple[Array, Array, Array, Array]:
    """Pool runs of neighbouring points. The runs are shortest at the two ends, where points vary the most."""
    if y.size <= _MOST_POINTS:
        return mean, variance, y, weight
    ranks = np.geomspace(1, y.size / 2, _MOST_POINTS // 2).astype(int)
    starts = np.unique(np.concatenate([[0], ranks, y.size - ranks]))
    total = np.add.reduceat(weight, starts)
    mean, variance, y = (np.add.reduceat(weight * column, starts) / total for column in (mean, variance, y))
    return mean, variance, y, total
