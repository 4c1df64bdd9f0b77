"""The cumulative hazards, hazard rates and means of many lifetimes at once, with a row for each lifetime."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.lifetimes import Exponential, Lifetime, Weibull

_MOST_UNBATCHED = 16  # lifetimes; so few are quick enough when evaluated one by one


class LifetimeBatch:
    """A list of lifetimes that are evaluated together.

    A large system would spend most of its time making one NumPy call for each block. Weibull and exponential
    lifetimes both have H(t) = (t / scale)^shape, so they share a single call.
    """

    def __init__(self, lives: Sequence[Lifetime]) -> None:
        self.lives = lives
        power_laws = [_power_law(life) if len(lives) > _MOST_UNBATCHED else None for life in lives]
        self._alone = [row for row, power_law in enumerate(power_laws) if power_law is None]
        self._together = np.array([row for row, power_law in enumerate(power_laws) if power_law], dtype=int)
        self._scale, self._shape = (
            np.array([power_law for power_law in power_laws if power_law]).reshape(-1, 2).T[:, :, None]
        )
        self._log_scale = np.log(self._scale)

    def cumulative_hazards(self, t: Array) -> Array:
        """Calculate H(t) for every lifetime, at times of 0 or more."""
        with np.errstate(all="ignore"):
            together = np.log(t) - self._log_scale
            together *= self._shape
            return self._with_the_rest(np.exp(together, out=together), "cumulative_hazard", t)

    def hazards(self, t: Array) -> Array:
        """Calculate h(t) for every lifetime. For a power law it is (shape / scale) (t / scale)^(shape - 1)."""
        with np.errstate(all="ignore"):
            growth = np.where(self._shape == 1, 0.0, (self._shape - 1) * (np.log(t) - self._log_scale))
            return self._with_the_rest(self._shape * np.exp(growth - self._log_scale), "hazard", t)

    def means(self, of_another: Callable[[Lifetime], float]) -> Array:
        """Calculate each mean. For a power law it is scale Γ(1 + 1 / shape), and `of_another` gives the rest."""
        means = np.empty(len(self.lives))
        with np.errstate(over="ignore"):
            means[self._together] = (self._scale * special.gamma(1 + 1 / self._shape)).ravel()
        means[self._alone] = [of_another(self.lives[row]) for row in self._alone]
        return means

    def _with_the_rest(self, together: Array, function: str, t: Array) -> Array:
        """Complete the table with the lifetimes that are not power laws, calling `function` on each in turn."""
        if not self._alone:
            return together
        values, earliest, latest = (
            np.empty((len(self.lives), t.size)),
            t.min(initial=np.inf),
            t.max(initial=0),
        )
        values[self._together] = together
        for row in self._alone:  # if every t is inside the support, the unchecked private method will do
            start, end = self.lives[row].support
            values[row] = getattr(self.lives[row], "_" * bool(start <= earliest <= latest < end) + function)(
                t
            )
        return values


def _power_law(life: Lifetime) -> tuple[float, float] | None:
    """Return the scale and the shape if H(t) = (t / scale)^shape, and otherwise None."""
    if type(life) is Weibull and not life.location:
        return life.eta, life.beta
    return (1 / life.rate, 1.0) if type(life) is Exponential and not life.location else None
