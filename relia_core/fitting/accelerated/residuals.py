"""Residuals of an accelerated test: what is left of each life once the stresses are allowed for."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.data import LifeData
from relia_core.fitting.accelerated.problem import StressProblem


@dataclass(frozen=True, eq=False)
class StressResiduals:
    """One residual for each row of the data. A censored row's residual is censored in the same way.

    Attributes:
        fitted: The row's x'b, which is the location of ln T at its stresses.
        lower: The standardised residual (ln t - x'b) / sigma at the row's lower end; -inf if it is left-censored.
        upper: The same at its upper end; inf if it is right-censored.
        cox_snell: The fitted cumulative hazard at the same ends, as life data with the row's count and truncation.
            If the model is right, these are a sample from the exponential distribution with mean 1.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> residuals = small_test().residuals
    >>> round(float(residuals.cox_snell.lower @ residuals.cox_snell.count), 6)  # a Weibull's add up to the failures
    10.0
    """

    fitted: Array
    lower: Array
    upper: Array
    cox_snell: LifeData

    @property
    def censored(self) -> Mask:
        """Which rows were still running, so that their true residual is larger."""
        return np.asarray(self.upper == np.inf)

    @property
    def standardised(self) -> Array:
        """One number for each row: its residual, the middle of its interval, or the end that is known."""
        lower = np.where(self.lower == -np.inf, self.upper, self.lower)
        return np.where(self.censored, self.lower, (lower + self.upper) / 2)


def residuals_of(problem: StressProblem) -> StressResiduals:
    """Work out both kinds of residual."""
    data, regression = problem.data, problem.regression

    def z(t: Array) -> Array:
        return np.asarray((np.log(t) - problem.mu) / regression.sigma)

    def hazard(t: Array) -> Array:
        """Kept within the range of numbers, and above 0 after time 0, so that each row stays of its kind."""
        value = np.clip(-regression.standard.log_reliability(z(t)), 1e-300, 1e300)
        return np.where((t == 0) | (t == np.inf), t, value)

    with np.errstate(all="ignore"):
        ages = {name: getattr(data, name) for name in ("lower", "upper", "entry", "right_truncation")}
        cox_snell = data.replace(
            **{name: hazard(t) for name, t in ages.items() if t is not None}, cautions=()
        )
        return StressResiduals(problem.mu, z(data.lower), z(data.upper), cox_snell)
