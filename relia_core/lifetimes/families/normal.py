"""The normal distribution."""

import numpy as np
from scipy import special

from relia_core.arrays import Array, Integers
from relia_core.lifetimes import tails
from relia_core.lifetimes.families.symmetric import SymmetricFamily
from relia_core.lifetimes.family import Parameter
from relia_core.lifetimes.moments import Spread


class Normal(SymmetricFamily):
    """The bell curve with mean `mu` and standard deviation `sigma`. It gives some chance to negative times.

    >>> round(Normal(mu=5, sigma=0.5).reliability(6), 5)
    0.02275
    """

    name = "normal"
    parameters = (
        Parameter("mu", "μ", "mean", 1000.0, (0.0, 3000.0), "time", "any"),
        Parameter("sigma", "σ", "standard deviation", 200.0, (10.0, 1000.0), "time"),
    )

    def _cumulative_hazard(self, t: Array) -> Array:
        return np.asarray(0.0 - special.log_ndtr((self.mu - t) / self.sigma))

    def _hazard(self, t: Array) -> Array:
        return tails.normal_hazard((t - self.mu) / self.sigma) / self.sigma

    def _mean_residual_life(self, t: Array) -> Array:
        return self.sigma * tails.normal_excess((t - self.mu) / self.sigma)

    def _inverse_cumulative_hazard(self, level: Array) -> Array:
        return np.asarray(self.mu - self.sigma * special.ndtri_exp(-level))

    def _even_moments(self, k: Integers) -> Array:
        return np.cumprod(np.maximum(k - 1.0, 1.0))

    def _spread(self) -> Spread:
        return Spread(self.sigma, 0.0, 3.0)
