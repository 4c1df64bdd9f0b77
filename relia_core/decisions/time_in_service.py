"""The expected time that a unit works before a given age: the area under R(t) up to that age."""

import numpy as np

from relia_core.arrays import Array
from relia_core.lifetimes import Lifetime
from relia_core.numerics.quadrature import gauss, refine

_LAST_HAZARD = 45.0  # past it, the fraction exp(-45) = 3e-20 of the units is left
_PER_DECADE = 8  # first panels, for each factor of ten in the cumulative hazard
_LOG_STEP = 0.5  # the widest panel in ln t, which matters where H stays level
_LOG_REACH = 690.0  # ages beyond exp(±690) would overflow


class TimeInService:
    """The integral of R from 0, for a lifetime that starts at 0 or later. It is taken in ln t, so any unit will do.

    Args:
        life: The lifetime.
        least_hazard: Until the cumulative hazard has risen by this much, R counts as level.

    Attributes:
        edges: Ages between which R is smooth. They crowd together wherever it falls quickly.

    >>> from relia_core import Exponential
    >>> TimeInService(Exponential(mean=10)).up_to(np.array([10.0, 1e6])).round(6).tolist()
    [6.321206, 10.0]
    """

    def __init__(self, life: Lifetime, least_hazard: float = 1e-12) -> None:
        least = max(min(least_hazard, 1e-12), 1e-300)
        rises = np.geomspace(least, _LAST_HAZARD, int(_PER_DECADE * np.log10(_LAST_HAZARD / least)))
        ages = np.concatenate(
            [life.inverse_cumulative_hazard(life.cumulative_hazard(0.0) + rises), life.kinks, life.support]
        )
        ages = ages[(ages > 0) & (ages < np.inf)]
        logs = np.clip(np.log(ages if ages.size else np.ones(1)), -_LOG_REACH, _LOG_REACH)
        self.life, self._centre = life, float(np.median(logs))
        logs = np.union1d(logs, np.arange(logs.min() - 1, logs.max() + 1, _LOG_STEP)) - self._centre
        self._logs, areas = refine(self._integrand, logs)
        self.edges = np.exp(self._centre + self._logs)
        self._before = self.edges[0] * life.reliability(0.0) + np.exp(self._centre) * np.append(
            0, areas.cumsum()
        )

    def up_to(self, age: Array) -> Array:
        """The area under R from 0 to each age, which must be above 0."""
        logs = np.log(age) - self._centre
        panel = np.maximum(np.searchsorted(self._logs, logs, "right") - 1, 0)
        start = self._logs[panel]
        part = np.exp(self._centre) * gauss(self._integrand, start, np.maximum(logs - start, 0))
        return np.where(age < self.edges[0], age * self.life.reliability(0.0), self._before[panel] + part)

    def _integrand(self, logs: Array) -> Array:
        return np.asarray(np.exp(logs - self.life.cumulative_hazard(np.exp(self._centre + logs))))
