"""A grid of a lifetime's cumulative hazard H, from which its quantiles and moments are found.

The work is done in u = ln(t - start), where a change of time unit is only a shift and a heavy tail is
short. The same grid brackets the roots of H(t) = target, and gives the first panels of every integral.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.numerics.quadrature import FINEST, TOLERANCE, Integrand, refine, subdivide

REACH = 700.0  # exp(700) is near the largest float, exp(-700) near the smallest
LogIntegrand = Callable[[Array, Array], Array]  # the logarithm of an integrand, from u and H at u

# Units are taken to fail while H is between these two values: outside them, F or R is below 1e-13.
_FIRST_FAILURES, _LAST_FAILURES = 1e-13, 40.0
_SMALLEST, _LARGEST = 5e-324, 1e308  # the positive floats, whose logarithms are finite
_ROOT_TOLERANCES = {"xatol": 1e-15, "xrtol": 4e-16}  # u to its last digit or two
_UNDERFLOWING = 1e-290  # an H below this is about to lose digits
# If the grid passes from an ordinary H straight to 0 or infinity, life starts or ends abruptly and has no
# tail. A tail is taken to exist if the grid holds an H beyond these values.
_IN_LEFT_TAIL, _IN_RIGHT_TAIL = 1e-30, REACH / 4
# A tail's slope is measured back to where H is this fraction of its last value, or this far back in u.
_SLOPE_FRACTION, _SLOPE_SPAN = 0.8, 50
LEAST_DECAY = 1e-8  # a slower decay in u cannot be told from none, and so the integral diverges


class Survey:
    """The cumulative hazard on a grid of u = ln(time since the start), which is fine wherever units fail.

    Args:
        cumulative_hazard: H as a function of the time since the start.
        kinks: The times since the start at which H is not smooth. Each becomes a point of the grid.

    Attributes:
        u: The points of the grid.
        cum_hazards: H at each of them.
        tolerance: The relative error that is allowed in an integral.

    >>> with np.errstate(all="ignore"):
    ...     Survey(lambda t: t**2).solve(np.array([4.0, 9.0])).round(12).tolist()
    [2.0, 3.0]
    """

    def __init__(self, cumulative_hazard: Integrand, kinks: Iterable[float] = ()) -> None:
        self._cumulative_hazard, self.tolerance = cumulative_hazard, TOLERANCE
        marks = [math.log(kink) for kink in kinks if 0 < kink < math.inf]
        u = np.unique(np.append(np.linspace(-REACH, REACH, 101), marks))
        cum_hazard = self.at(u)
        while True:  # cut in four each panel across which H grows by more than a factor of e
            checkpoint()
            steep = np.diff(np.log(np.clip(cum_hazard, _FIRST_FAILURES, REACH + 1))) > 1
            steep &= np.diff(u) > FINEST * (1 + np.abs(u[1:]))
            if not steep.any():
                break
            pieces = np.where(steep, 4, 1)
            fresh = np.ones(pieces.sum() + 1, dtype=bool)
            fresh[np.append(0, np.cumsum(pieces))] = False
            u, known, cum_hazard = subdivide(u, pieces), cum_hazard, np.empty(fresh.size)
            cum_hazard[~fresh], cum_hazard[fresh] = known, self.at(u[fresh])
        self.u, self.cum_hazards = u, np.maximum.accumulate(cum_hazard)

    def at(self, u: Array) -> Array:
        """Find H at any values of u."""
        return self._cumulative_hazard(np.exp(u))

    def failure_times(self) -> Array:
        """List times since the start that lie close together wherever units fail: eight to each panel."""
        u = self.u[(self.cum_hazards > _FIRST_FAILURES) & (self.cum_hazards < _LAST_FAILURES)]
        return np.exp(subdivide(u, np.full(u.size - 1, 8))) if u.size else u

    def solve(self, target: Array) -> Array:
        """Find the time since the start at which H reaches each target. It is infinite if H never does."""
        from scipy.optimize.elementwise import find_root

        def miss(u: Array, log_target: Array) -> Array:
            return np.log(np.clip(self.at(u), _SMALLEST, _LARGEST)) - log_target

        cell = np.searchsorted(self.cum_hazards, target)
        result = np.where(cell == 0, 0.0, np.inf)
        inside = (cell > 0) & (cell < self.u.size)
        if inside.any():
            low, high, goal = self.u[cell[inside] - 1], self.u[cell[inside]], np.log(target[inside])
            root = find_root(miss, (low, high), args=(goal,), tolerances=_ROOT_TOLERANCES)
            # Rounding can put a root that lies on an edge just outside its bracket.
            edge = np.where(np.abs(root.f_bracket[0]) < np.abs(root.f_bracket[1]), low, high)
            result[inside] = np.exp(np.where(np.isnan(root.x), edge, root.x))
        return result

    def upper_integrals(self, log_integrand: LogIntegrand, starts: Array) -> Array:
        """Integrate exp(log_integrand) over u, from each of `starts` to infinity.

        The integrand must be a multiple of R, so that the grid can stop where R underflows. What lies past
        that point is added by `_remainder`.
        """
        kept = int(np.searchsorted(self.cum_hazards, REACH, side="right"))
        u, cum_hazard = self.u[: kept + 1], self.cum_hazards[: kept + 1]
        beyond = 0.0
        if kept == self.u.size or cum_hazard[kept - 1] > _IN_RIGHT_TAIL:
            u, cum_hazard = u[:kept], cum_hazard[:kept]
            back = np.flatnonzero(
                (cum_hazard < _SLOPE_FRACTION * cum_hazard[-1]) | (u < u[-1] - _SLOPE_SPAN)
            )[-1:]
            ends = np.append(back if back.size else 0, -1)
            beyond = _remainder(log_integrand(u[ends], cum_hazard[ends]), u[ends])
        if beyond == math.inf:
            return np.full(starts.shape, np.inf)
        edges = np.unique(np.append(u[u > starts.min()], np.append(starts, u[-1])))
        edges, area = refine(
            self._exponential_of(log_integrand), edges, from_right=True, tolerance=self.tolerance
        )
        above = np.append(np.cumsum(area[::-1])[::-1], 0.0) + beyond
        return above[np.searchsorted(edges, starts)]

    def lower_integral(self, log_integrand: LogIntegrand, end: float) -> float:
        """Integrate exp(log_integrand) over u, from minus infinity to `end`.

        The integrand must be a multiple of F, so that the grid can start where F stops underflowing.
        """
        first = int(np.searchsorted(self.cum_hazards, _UNDERFLOWING))
        edges = np.append(self.u[max(first - 1, 0) :], end)
        edges = np.unique(edges[edges <= end])
        before = 0.0
        if first + 1 < self.u.size and (first == 0 or self.cum_hazards[first] < _IN_LEFT_TAIL):
            ends = np.array([first + 1, first])
            before = _remainder(log_integrand(self.u[ends], self.cum_hazards[ends]), self.u[ends])
            edges = edges[edges >= self.u[first]]
        if before == math.inf or edges.size < 2:
            return before
        return before + float(
            refine(self._exponential_of(log_integrand), edges, from_right=True, tolerance=self.tolerance)[
                1
            ].sum()
        )

    def _exponential_of(self, log_integrand: LogIntegrand) -> Integrand:
        return lambda u: np.exp(log_integrand(u, self.at(u)))


def _remainder(log_values: Array, u: Array) -> float:
    """Integrate past the second of two points, assuming that the integrand goes on decaying as exp(-decay u).

    That is a power law in time. Its integral is the last value divided by `decay`.
    """
    if log_values[1] == -math.inf:
        return 0.0
    decay = (log_values[0] - log_values[1]) / abs(u[1] - u[0])
    return float(np.exp(log_values[1]) / decay) if decay > LEAST_DECAY else math.inf
