"""Maximum likelihood for ln T = x'b + sigma W, by Newton's method.

The columns are centred and made orthogonal first, and ln t is centred. So neither the time unit nor the scale of a
stress affects the search, even where the coefficients themselves are almost collinear.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import Memo, cached_property
from relia_core.fitting.accelerated.likelihood import LogTimes, StressLikelihood, StressSlopes
from relia_core.lifetimes.families.location_scale import LocationScaleModel

GREATEST_FALL = 0.8  # in tau, as a fraction, so that it stays above 0
_MOST_STEPS = 150
_MOST_HALVINGS = 40
_TOLERANCE = 1e-6  # of the last step, whose square is about the error left
_ROUNDING = 1e-12  # a step may lower ln L by this fraction, which is the error of its sum
_LONGEST_STEP = 10  # in z, beyond the size of theta itself
_FLAT = 1e-8  # with less curvature in some direction, the likelihood has a ridge and no peak
_CLEARLY_HIGHER = 1e-6  # in ln L
_WIDTH_IN_SIGMAS = 6  # of the residuals from least squares, for a first sigma
# Truncation can add a second peak or a plateau, so the search starts again from these: (added z, factor of sigma).
_OTHER_STARTS = ((0.0, 4.0), (2.0, 1.0), (-2.0, 1.0), (0.0, 0.4))
_MANY_ROWS = 5000  # with this many, a search that converges is not repeated


class RegressionPeak(NamedTuple):
    """Where a search ended, ln L and the observed information there, and whether that is a maximum."""

    theta: Array
    value: float
    information: Array
    converged: bool


class StressRegression:
    """One regression of ln T on some columns, which must not be collinear.

    Args:
        model: The distribution.
        times: The rows.
        columns: The x of every coefficient but the intercept, along the first axis.
    """

    def __init__(self, model: LocationScaleModel, times: LogTimes, columns: Array) -> None:
        assert model.standard is not None
        self.model, self.standard, self.times = model, model.standard, times
        used = times.units > 0
        seen = columns if used.all() else columns[:, used]
        self._centre = seen.mean(axis=1)
        triangle = np.linalg.qr((seen - self._centre[:, None]).T, mode="r") if len(columns) else np.eye(0)
        self._whitening = np.linalg.inv(triangle).T * math.sqrt(seen.shape[1])
        self.x = x = np.vstack([np.ones(used.size), self._whitening @ (columns - self._centre[:, None])])
        typical = np.where(times.failing, times.upper, times.lower)[used]
        self.origin = float(typical.mean())
        self._first = self._start(x if used.all() else x[:, used], typical - self.origin)
        self.likelihood = StressLikelihood(self.standard, times.less(self.origin), x)
        self.memory = Memo()  # of the work that all its bounds share
        self.free = len(x) + (model.spread is not None)  # the exponential's tau stays at 1

    def _start(self, x: Array, y: Array) -> Array:
        """Least squares, with the intercept moved to where a Weibull would expect the number of failures seen."""
        b = x @ y / y.size
        residuals, times = y - b @ x, self.times
        top = residuals.max()
        width = max(np.ptp(residuals) / _WIDTH_IN_SIGMAS, residuals.std(), 1e-3 * np.ptp(y))
        sigma = (width or 1.0) if self.model.spread else 1.0
        exposure = np.exp((residuals - top) / sigma) @ times.units[times.units > 0]
        b[0] += top + sigma * math.log(exposure / times.units[times.failing].sum())
        return np.append(b, 1.0) / sigma

    def slopes(self, theta: Array) -> StressSlopes:
        """ln L for each row of `theta`, with its derivatives in the parameters that are estimated."""
        value, gradient, information = self.likelihood.slopes(theta)
        sound = np.isfinite(information).all(axis=(1, 2)) & np.isfinite(value)
        free = slice(self.free)
        return StressSlopes(np.where(sound, value, -math.inf), gradient[:, free], information[:, free, free])

    @cached_property
    def peak(self) -> RegressionPeak:
        """The highest point that the search finds."""
        with np.errstate(all="ignore"):
            best = self._climb(self._first)
            if self.times.is_truncated and not (best.converged and self.times.units.size >= _MANY_ROWS):
                for other in map(self._climb, self._other_starts()):
                    margin = -_CLEARLY_HIGHER if other.converged > best.converged else _CLEARLY_HIGHER
                    best = other if other.value > best.value + margin else best
        return best

    def _other_starts(self) -> Iterator[Array]:
        for shift, wider in _OTHER_STARTS:
            if wider == 1 or self.model.spread:
                theta = self._first / wider
                theta[0] -= shift
                yield theta

    def _climb(self, theta: Array) -> RegressionPeak:
        """Newton's method. Each step is halved until ln L does not fall."""
        here, arrived = self.slopes(theta[None]), False
        for _ in range(_MOST_STEPS if here.value[0] > -math.inf else 0):
            step = np.zeros(theta.size)
            step[: self.free] = uphill_inverse(here.information)[0] @ here.gradient[0]
            size = np.abs(theta).max()
            arrived = (
                np.abs(step[:-1]).max() < _TOLERANCE * max(size, 1) and abs(step[-1]) < _TOLERANCE * theta[-1]
            )
            step /= max(
                1, np.abs(step).max() / (_LONGEST_STEP + size), -step[-1] / (GREATEST_FALL * theta[-1])
            )
            for _ in range(_MOST_HALVINGS):
                there = self.slopes((theta + step)[None])
                if arrived or there.value[0] >= here.value[0] - _ROUNDING * (1 + abs(here.value[0])):
                    break
                step /= 2
            else:
                break
            theta, here = theta + step, there
            if arrived:
                break
        information = here.information[0]
        scale = np.append(np.ones(theta.size - 1), max(theta[-1], 1))[: self.free]
        rounded = arrived and np.linalg.eigvalsh(information * scale * scale[:, None])[0] > _FLAT
        return RegressionPeak(theta, float(here.value[0]), information, bool(rounded))

    @property
    def log_likelihood(self) -> float:
        """ln L at the peak, for the density of ln T. That of T itself is lower by the sum of the failures' ln t."""
        return self.peak.value

    @property
    def sigma(self) -> float:
        """The estimate of sigma."""
        return float(1 / self.peak.theta[-1])

    def whitened(self, weights: Array) -> Array:
        """The v for which weights'b = weights[0] origin + v'gamma / tau. Further axes of `weights` come last."""
        return np.concatenate(
            [weights[:1], self._whitening @ (weights[1:] - np.multiply.outer(self._centre, weights[0]))]
        )

    def combination(self, weights: Array) -> Array:
        """The estimate of weights'b."""
        return np.asarray(
            weights[0] * self.origin + self.peak.theta[:-1] @ self.whitened(weights) * self.sigma
        )

    def covariance(self, weights: Array) -> Array:
        """The covariance matrix of the combinations in the columns of `weights`, followed by sigma."""
        v, sigma = self.whitened(weights), self.sigma
        slopes = np.zeros((v.shape[1] + 1, len(v) + 1))
        slopes[:-1, :-1] = v.T * sigma
        slopes[:, -1] = -np.append(self.peak.theta[:-1] @ v, 1.0) * sigma**2
        slopes = slopes[:, : self.free]
        return np.asarray(slopes @ np.linalg.solve(self.peak.information, slopes.T))


def uphill_inverse(information: Array) -> Array:
    """Invert each matrix with its curvatures made positive, so that a Newton step climbs where ln L is not concave."""
    scale = np.sqrt(np.abs(np.diagonal(information, axis1=1, axis2=2))) + 1e-100
    scale = scale[:, :, None] * scale[:, None]
    curvatures, axes = np.linalg.eigh(information / scale)
    return np.asarray(
        (axes / np.maximum(np.abs(curvatures), 1e-14)[:, None]) @ axes.transpose(0, 2, 1) / scale
    )
