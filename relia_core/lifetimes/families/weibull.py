"""The Weibull distribution."""

import math
from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.lifetimes.families.base import (
    CHARACTERISTIC_LIFE,
    LOCATION,
    Parameter,
    PositiveFamily,
    Spelling,
)
from relia_core.lifetimes.families.fit_model import FitModel
from relia_core.lifetimes.families.guide import Guide
from relia_core.lifetimes.families.location_scale import Coordinate, location_scale_model
from relia_core.lifetimes.families.standard_distributions import EXTREME_VALUE
from relia_core.numerics import special_tails
from relia_core.numerics.moments import Spread

_TINY, _HUGE = 1e-300, 1e300  # near the ends of a float's range
_NEGLIGIBLE_HAZARD = 1e-17  # below this cumulative hazard, R rounds to 1
_STEEP = (
    1e8  # from this shape on, the moments are those of the limit, the smallest extreme value distribution
)


class Weibull(PositiveFamily):
    """The Weibull distribution: R(t) = exp(-((t - location) / eta)^beta).

    Give `beta`, and one of `eta`, `rate`, `coefficient` and `mean`.

    Args:
        eta: The characteristic life (scale), η: 63.2% of units fail within this time after the guaranteed life.
        beta: The shape, β. The hazard rate falls if it is below 1, is constant at 1, and rises if it is above.
        rate: 1 / eta, as in R = exp(-(rate t)^beta).
        coefficient: eta^-beta, as in R = exp(-coefficient t^beta).
        mean: The mean life, location + eta Γ(1 + 1/beta).
        location: The guaranteed life, before which no unit fails; 0 if left out.

    >>> round(Weibull(coefficient=0.006, beta=0.5).reliability(2500), 6)
    0.740818

    The hazard rate is h(t) = (beta / eta) (t / eta)^(beta - 1):

    >>> math.isclose(Weibull(eta=1000, beta=2.5).hazard(400), 2.5 / 1000 * (400 / 1000) ** 1.5)
    True
    """

    name = "weibull"
    parameters = (
        Parameter("eta", "η", "scale", 1000.0, (10.0, 1e5), "time", term=CHARACTERISTIC_LIFE),
        Parameter("beta", "β", "shape", 1.5, (0.2, 10.0)),
        LOCATION,
    )
    spellings = (
        Spelling(
            Parameter("rate", "λ", "rate", 0.001, (1e-5, 0.1), "per time"),
            replaces="eta",
            to_first=lambda rate, _: 1 / rate,
            from_first=lambda eta, _: 1 / eta,
        ),
        Spelling(
            Parameter("coefficient", "a", "coefficient", 3e-5, (1e-9, 1.0)),
            replaces="eta",
            to_first=lambda coefficient, others: coefficient ** (-1 / others["beta"]),
            from_first=lambda eta, others: eta ** -others["beta"],
            needs=("beta",),
        ),
        Spelling(
            Parameter("mean", "θ", "mean life", 900.0, (10.0, 1e5), "time", term="mean life (MTTF)"),
            replaces="eta",
            to_first=lambda mean, others: (
                (mean - others.get("location", 0)) / special.gamma(1 + 1 / others["beta"])
            ),
            from_first=lambda eta, others: (
                others.get("location", 0) + eta * special.gamma(1 + 1 / others["beta"])
            ),
            needs=("beta", "location"),
        ),
    )
    refused: ClassVar[Mapping[str, str]] = {
        "alpha": "The weibull's 'alpha' has two meanings in textbooks. If yours is the scale, in "
        "R = exp(-(t/alpha)^beta), write eta. If it is the coefficient, in R = exp(-alpha t^beta), "
        "write coefficient."
    }
    guide = Guide(
        suits="One cause of failure with a steady trend: infant mortality (β below 1), useful life (β = "
        "1) or wear-out (β above 1). It describes the weakest link of a chain.",
        does_not_suit="A mix of causes, or a whole bathtub: its hazard rate can only fall, stay flat or rise.",
        formulas={
            "reliability": r"e^{-(<t>/<eta>)^{<beta>}}",
            "hazard": r"\frac{<beta>}{<eta>}\left(\frac{<t>}{<eta>}\right)^{<beta> - 1}",
            "cumulative_hazard": r"\left(\frac{<t>}{<eta>}\right)^{<beta>}",
            "mean": r"<after><eta>\,\Gamma(1 + 1/<beta>)",
            "variance": r"{<eta>}^2\,\left[\Gamma(1 + 2/<beta>) - \Gamma(1 + 1/<beta>)^2\right]",
            "quantile": r"<after><eta>\,\left[-\ln(1 - q)\right]^{1/<beta>}",
        },
    )
    eta: float
    beta: float

    def _power(self, x: Array, exponent: float) -> Array:
        """(x / eta)^exponent, through logarithms where the ratio itself is out of range."""
        ratio = x / self.eta
        extreme = (x > 0) & ((ratio < _TINY) | (ratio > _HUGE))
        result = ratio**exponent
        if extreme.any():
            result[extreme] = np.exp(exponent * (np.log(x[extreme]) - math.log(self.eta)))
        return result

    def _cumulative_hazard_at(self, x: Array) -> Array:
        return self._power(x, self.beta)

    def _hazard_at(self, x: Array) -> Array:
        return self.beta / self.eta * self._power(x, self.beta - 1)

    def _mean_residual_life_at(self, x: Array) -> Array:
        a, cumulative = 1 / self.beta, self._cumulative_hazard_at(x)
        upper = special.gammaincc(a, cumulative)
        left = np.where(
            cumulative < _NEGLIGIBLE_HAZARD, self._x_mean() - x, self._x_mean() * upper * np.exp(cumulative)
        )
        far = upper < special_tails.FAR
        left[far] = a * x[far] / (cumulative[far] - a + special_tails.gamma_excess(a, cumulative[far]))
        return left

    def _x_at(self, cumulative: Array) -> Array:
        return self.eta * cumulative ** (1 / self.beta)

    def _x_mode(self) -> float:
        return self.eta * (1 - 1 / self.beta) ** (1 / self.beta) if self.beta > 1 else 0.0

    def _x_mean(self) -> float:
        return float(self.eta * special.gamma(1 + 1 / self.beta))

    def _log_x_moment(self, s: float) -> float:
        return s * math.log(self.eta) + special.gammaln(1 + s / self.beta) if s > -self.beta else math.inf

    def _spread(self) -> Spread:
        if self.beta < _STEEP:
            return super()._spread()
        skewness = -12 * math.sqrt(6) * special.zeta(3) / math.pi**3
        return Spread(self.eta * math.pi / math.sqrt(6) / self.beta, skewness, 5.4)

    @classmethod
    def fit_models(cls) -> tuple[FitModel, ...]:
        mu, sigma = Coordinate("eta", np.log, np.exp), Coordinate("beta", np.reciprocal, np.reciprocal)
        model = location_scale_model(cls, "Weibull", EXTREME_VALUE, mu, sigma, logarithmic=True)
        return model, model.with_guaranteed_life("weibull3", "three-parameter Weibull")

    def in_other_tools(self) -> dict[str, str]:
        t = self._shifted("t - {}", "t")
        return {
            "SciPy": f"weibull_min(c={self.beta:g}, {self._shifted('loc={}, ')}scale={self.eta:g})",
            "R": f"pweibull({t}, shape = {self.beta:g}, scale = {self.eta:g})",
            "Excel": f"WEIBULL.DIST({t}, {self.beta:g}, {self.eta:g}, TRUE); its beta is the scale",
            "Weibull++": f"Beta = {self.beta:g}, Eta = {self.eta:g}{self._shifted(', Gamma = {}')}",
        }
