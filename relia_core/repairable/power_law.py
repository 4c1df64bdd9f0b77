"""The likelihood of the power-law process, in which a machine expects (t / eta)^beta repairs by age t.

Ages are divided by the greatest, so that nothing depends on their unit. The second parameter is the number of repairs
that the whole record expects: its estimate is the number seen, whatever beta is, and the two are uncorrelated.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import lambertw, ndtri

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.data import RepairData
from relia_core.errors import ReliaError

_SHAPES = (1e-3, 1e3)  # outside these, the data are not a power law in any useful sense
_STEP = 1e-5  # in ln beta, for a derivative
LogQuantity = Callable[[float, float], float]  # of ln(expected repairs) and beta; monotone in the first


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """Find where a function that changes sign between `low` and `high` is 0."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-13, rtol=1e-14))


class PowerLawLikelihood:
    """ln L = sum(ln(lambda beta t^(beta - 1))) - lambda sum(T^beta - S^beta), for machines observed from S to T."""

    def __init__(self, history: RepairData) -> None:
        observed = history.end > history.start
        self.repairs, self.unit = history.repairs, float(history.end[observed].max())
        self.log_ages = float(np.log(history.age / self.unit).sum())
        late = history.start[observed & (history.start > 0)]
        limits, place = np.unique(np.append(history.end[observed], late), return_inverse=True)
        self._logs = np.log(limits / self.unit)
        self._signs: Array = np.asarray(
            np.bincount(place, np.repeat([1.0, -1.0], [observed.sum(), late.size])), dtype=float
        )
        self.beta = self._best_shape()
        mean, square = self._log_moments(self.beta)
        information = self.repairs * (1 + self.beta**2 * (square - mean**2))
        self.log_beta_error = 1 / math.sqrt(information) if information > 0 else math.inf

    def exposure(self, beta: float) -> float:
        """Give sum(T^beta - S^beta), in units of the greatest age."""
        checkpoint()
        return float(self._signs @ np.exp(beta * self._logs))

    def profile(self, beta: float) -> float:
        """Give the greatest log-likelihood at this shape, where lambda is the repairs over the exposure."""
        n = self.repairs
        return (
            n * (math.log(n * beta / self.exposure(beta)) - math.log(self.unit) - 1)
            + (beta - 1) * self.log_ages
        )

    def _log_moments(self, beta: float) -> tuple[float, float]:
        checkpoint()
        terms: Array = self._signs * np.exp(beta * self._logs)
        return float(terms @ self._logs / terms.sum()), float(terms @ self._logs**2 / terms.sum())

    def _best_shape(self) -> float:
        def slope(log_beta: float) -> float:
            beta = math.exp(log_beta)
            return 1 / beta + self.log_ages / self.repairs - self._log_moments(beta)[0]

        low, high = map(math.log, _SHAPES)
        if slope(high) >= 0:
            raise ReliaError(
                "The power law has no estimate, because the repairs all come at the very end of the record. "
                "It needs an earlier repair, or a later end of observation."
            )
        if slope(low) <= 0:
            raise ReliaError(
                "The power law has no estimate, because repairs fall off faster than it allows for machines of "
                "these ages. Count the ages from the start of observation instead."
            )
        return math.exp(find_root(slope, low, high))

    def shapes_within(self, drop: float) -> tuple[float, float]:
        """Find the two shapes at which the profile log-likelihood is `drop` below its peak."""
        floor = self.profile(self.beta) - drop

        def above(log_beta: float) -> float:
            return self.profile(math.exp(log_beta)) - floor

        lower, upper = (
            limit
            if above(math.log(limit)) >= 0
            else math.exp(find_root(above, math.log(self.beta), math.log(limit)))
            for limit in (_SHAPES[0] / 1e3, _SHAPES[1] * 1e3)
        )
        return lower, upper

    def log_error(self, quantity: LogQuantity) -> float:
        """Give the standard error of a quantity's logarithm, by the delta method."""
        count, up, down = math.log(self.repairs), self.beta * math.exp(_STEP), self.beta * math.exp(-_STEP)
        by_count = quantity(count + 0.5, self.beta) - quantity(count - 0.5, self.beta)  # each is linear in it
        by_shape = (quantity(count, up) - quantity(count, down)) / (2 * _STEP)
        return math.hypot(by_count / math.sqrt(self.repairs), by_shape * self.log_beta_error)

    def likelihood_ratio_limits(self, quantity: LogQuantity, tail: float) -> tuple[float, float]:
        """Find the least and greatest logarithm of a quantity over the likelihood-ratio region."""
        from scipy.optimize import minimize_scalar

        drop = float(ndtri(tail)) ** 2 / 2
        floor, shapes = self.profile(self.beta) - drop, np.log(self.shapes_within(drop))

        def outermost(log_beta: float, sign: int) -> float:
            # Expecting x times the n repairs that were seen costs n (x - 1 - ln x) of the log-likelihood.
            beta = math.exp(log_beta)
            spare = max((self.profile(beta) - floor) / self.repairs, 1e-15)
            ratios = (-lambertw(-math.exp(-1 - spare), branch).real for branch in (0, -1))
            return min(sign * quantity(math.log(self.repairs * x), beta) for x in ratios)

        lower, upper = (
            sign * minimize_scalar(outermost, bounds=shapes, args=(sign,), options={"xatol": 1e-7}).fun
            for sign in (1, -1)
        )
        return float(lower), float(upper)
