"""Stress-strength interference: the probability that a part is weaker than the load that it meets."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from relia_core.arrays import Array, as_number
from relia_core.caching import cached_property
from relia_core.decisions import basis
from relia_core.decisions.uncertainty import CumulativeHazard, limits_of
from relia_core.errors import ReliaError
from relia_core.fitting import Bounds, FitResult
from relia_core.fitting.options import as_positive, as_share, choose
from relia_core.formatting import number, percent, rounded, rounded_probability
from relia_core.lifetimes import Lifetime, Lognormal, Normal, Weibull
from relia_core.numerics.log_quadrature import log_integrals

STRESS_FAMILIES = ("normal", "lognormal", "weibull")
# The integral is over the stress's cumulative hazard. Less than this range holds less than 1e-20 of it.
_HAZARDS = np.concatenate([np.geomspace(1e-20, 1e-2, 10), np.geomspace(0.03, 700, 30)])
# Panels also end where the strength reaches these cumulative hazards, so that a narrow strength is never missed.
_STRENGTH_HAZARDS = np.concatenate([np.geomspace(1e-256, 1e-32, 8), np.geomspace(1e-16, 40, 24)])
_NODES, _WEIGHTS = legendre.leggauss(4)
_SMALLEST = 1e-300
_DRAWN = 1e-3  # the fraction of each distribution that is left off each end of a drawing
_RARE = 0.1  # expected units in the data that are as weak as the parts that fail


@dataclass(frozen=True, eq=False, repr=False)
class Overlap:
    """How a stress overlaps a strength. `overlap` makes one.

    Attributes:
        stress: The stress as it was given: a distribution, a fit or one value.
        strength: The strength as it was given.
        level: The confidence level for a fitted strength.
        probability: The probability of failure, P(strength < stress).

    >>> from relia_core import Normal
    >>> print(overlap(Normal(mu=20, sigma=6), Normal(mu=40, sigma=7)).sentence())
    The stress exceeds the strength with a probability of 0.01503, or about 1 in 66.5. The reliability is 0.98497.
    """

    stress: Any
    strength: Any
    level: float
    probability: float
    _stress: Lifetime | float
    _strength: Lifetime | float

    @property
    def safety_factor(self) -> float:
        """The mean strength over the mean stress; nan unless both are positive and finite."""
        stress, strength = (
            one if isinstance(one, float) else one.mean for one in (self._stress, self._strength)
        )
        return strength / stress if 0 < stress < math.inf and 0 < strength < math.inf else math.nan

    @property
    def safety_margin(self) -> float:
        """The gap between the means, in standard deviations of strength minus stress (the reliability index)."""
        (stress, one), (strength, other) = (
            (side, 0.0) if isinstance(side, float) else (side.mean, side.std)
            for side in (self._stress, self._strength)
        )
        spread = math.hypot(one, other)
        return (strength - stress) / spread if 0 < spread < math.inf else math.nan

    def curves(self, points: int = 200) -> tuple[Array, Array, Array]:
        """Give values that span both distributions, with the density of the stress and of the strength at each.

        A side that is one fixed value has no density, so its curve is nan.

        Args:
            points: How many values to spread over each distribution, and over the two together.
        """
        sides = (self._stress, self._strength)
        ranges = np.array(
            [
                (one, one)
                if isinstance(one, float)
                else one.quantile(_inside(one, np.array([_DRAWN, 1 - _DRAWN])))
                for one in sides
            ]
        )
        x = np.unique(
            [np.linspace(low, high, points) for low, high in (*ranges, (ranges.min(), ranges.max()))]
        )
        stress, strength = (
            np.full(x.size, np.nan) if isinstance(one, float) else one.pdf(x) for one in sides
        )
        return x, stress, strength

    @cached_property
    def bounds(self) -> Bounds | None:
        """The confidence interval for the probability, from the error of a fitted strength; otherwise None."""
        if not (basis.has_error(self.strength) and self.strength.has_estimate):
            return None
        loads, weights = self._loads

        def chances(cumulative: CumulativeHazard, cases: Array) -> tuple[Array, Array]:
            hazard = cumulative(loads + 0 * cases[..., None])
            return -np.expm1(-hazard) @ weights, np.exp(-hazard) @ weights

        try:
            found = limits_of(self.strength, chances, np.array([self.probability]), "auto")(
                (1 - self.level) / 2
            )
        except ReliaError:
            return None
        lower, upper = float(found.lower[0]), float(found.upper[0])
        return Bounds(lower, upper, self.probability, self.level, "two", found.kind, found.basis)

    def sentence(self) -> str:
        """Give the answer in words."""
        p = self.probability
        if p == 0:
            return "The stress never exceeds the strength, or does so with a probability below 1e-300."
        odds = f", or about 1 in {number(float(f'{1 / p:.3g}'))}" if p < 0.1 else ""
        text = (
            f"The stress exceeds the strength with a probability of {rounded_probability(p)}{odds}. "
            f"The reliability is {rounded_probability(1 - p, p)}."
        )
        if self.bounds:
            ends = " to ".join(map(rounded_probability, self.bounds))
            text += (
                f" The {percent(self.level)} confidence interval for the probability of failure is {ends}."
            )
        return text

    @cached_property
    def provisos(self) -> tuple[str, ...]:
        """What the answer should never be quoted without, such as a caution on the fit."""
        said = [*basis.doubts(self.strength), *basis.doubts(self.stress)]
        if isinstance(self.strength, FitResult) and not self.strength.has_estimate:
            said.append(
                f"No unit has failed, so this uses the {percent(self.level)} lower confidence bound on the strength."
            )
        if basis.has_error(self.stress):
            said.append("The fitted stress is taken as true, with no allowance for its error.")
        return tuple(dict.fromkeys(said))

    @cached_property
    def extrapolations(self) -> tuple[str, ...]:
        """A warning if the failures would come from far below the weakest unit in a fitted strength's data."""
        result = self.strength
        if not (isinstance(result, FitResult) and result.has_estimate and self.probability > 0):
            return tuple(basis.beyond_the_data(result, 0.0, ""))
        loads, weights = self._loads
        failing = np.cumsum(weights * result.unreliability(loads))
        typical = float(loads[np.searchsorted(failing, failing[-1] / 2)])
        if result.data.units * result.unreliability(typical) >= _RARE:
            return tuple(basis.beyond_the_data(result, typical, "Most failures would come at a stress near"))
        return (
            f"Most failures would come at a stress near {rounded(typical)}, where the data show nothing: the "
            f"weakest unit failed by {number(result.problem.sample.first_failure)}. The answer rests on the "
            f"tail of the {result.model.title}, and another distribution may give a very different one.",
        )

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to keep in mind about this answer, with any caution first. They are worked out when first read."""
        return (*self.provisos, *self.extrapolations)

    @cached_property
    def _loads(self) -> tuple[Array, Array]:
        """A few hundred stresses in rising order, with weights, that stand for their whole distribution."""
        if isinstance(self._stress, float):
            return np.array([self._stress]), np.ones(1)
        assert not isinstance(self._strength, float)
        edges = _log_edges(self._stress, self._strength)
        width = np.diff(edges)[:, None]
        logs = (edges[:-1, None] + width * (_NODES + 1) / 2).ravel()
        weights = (width * _WEIGHTS / 2).ravel() * np.exp(logs - np.exp(logs))
        return np.minimum(
            self._stress.inverse_cumulative_hazard(np.exp(logs)), 1e300
        ), weights / weights.sum()

    def __repr__(self) -> str:
        return f"<Overlap: P(strength < stress) = {number(self.probability)}>"


def interference(stress: Any, strength: Any) -> float:
    """Find the probability that a part's strength is less than the stress on it, if the two are independent.

        P(strength < stress) = the integral of F_strength(x) f_stress(x) dx.

    It keeps its digits however far out in the tails the two overlap, down to about 1e-290.

    Args:
        stress: The distribution of the stress (load): a fit, any lifetime, or one fixed value.
        strength: The same for the strength, in the same unit.

    For two normal distributions it is Φ(-(the gap between the means) / sqrt(the sum of the variances)):

    >>> from scipy.special import ndtr
    >>> from relia_core import Normal
    >>> found = interference(Normal(mu=300, sigma=20), Normal(mu=500, sigma=20))
    >>> math.isclose(found, ndtr(-200 / math.hypot(20, 20)))
    True
    """
    return overlap(stress, strength).probability


def overlap(stress: Any, strength: Any, level: float = 0.9) -> Overlap:
    """Find the `interference`, with the curves that show it and the confidence interval from a fitted strength.

    Args:
        stress: The distribution of the stress (load): a fit, any lifetime, or one fixed value.
        strength: The same for the strength. A fit with no failures gives its lower confidence bound.
        level: The confidence level.

    >>> from relia_core import Normal
    >>> round(overlap(Normal(mu=20, sigma=3), Normal(mu=40, sigma=4)).safety_margin, 9)
    4.0
    """
    level = as_share(level, "The confidence level")
    if isinstance(stress, FitResult) and not stress.has_estimate:
        raise ReliaError(
            "The fit of the stress has no observed values, only censored ones, so it cannot say how large the "
            "stress may be. Give the stress as a distribution, such as Normal(mu=300, sigma=20)."
        )
    load, capacity = (
        as_number(side, name) if isinstance(side, Real) else basis.lifetime_of(side, level)
        for side, name in ((stress, "The stress"), (strength, "The strength"))
    )
    return Overlap(stress, strength, level, _probability(load, capacity), load, capacity)


def stress_of(mean: float, deviation: float, family: str = "normal") -> Lifetime | float:
    """Make the distribution of a stress from its mean and standard deviation. With no scatter, it is one value.

    Args:
        mean: The mean stress.
        deviation: Its standard deviation, 0 or more.
        family: `normal`, `lognormal` or `weibull`.

    >>> stress = stress_of(300, 60, "weibull")
    >>> round(stress.mean, 6), round(stress.std, 6), stress_of(300, 0)
    (300.0, 60.0, 300.0)
    """
    from scipy.optimize import brentq

    family = choose(family, STRESS_FAMILIES, "distribution of the stress")
    mean, deviation = (
        as_number(mean, "The mean stress"),
        as_number(deviation, "The stress's standard deviation"),
    )
    if deviation < 0:
        raise ReliaError(f"The stress's standard deviation is {deviation:g}. Give a value of 0 or more.")
    if deviation == 0:
        return mean
    if family == "normal":
        return Normal(mu=mean, sigma=deviation)
    ratio = deviation / as_positive(mean, f"The mean of a {family} stress")
    if not 1e-5 < ratio < 1e3:
        raise ReliaError(
            f"The stress's standard deviation is {ratio:.3g} times its mean, which is too extreme for a {family}. "
            "Check the two values, or use the normal."
        )
    spread = math.log1p(ratio**2)  # ln(E[X^2] / E[X]^2)
    if family == "lognormal":
        return Lognormal(mu=math.log(mean) - spread / 2, sigma=math.sqrt(spread))
    inverse = brentq(lambda x: special.gammaln(1 + 2 * x) - 2 * special.gammaln(1 + x) - spread, 1e-6, 20)
    return Weibull(eta=mean / math.gamma(1 + inverse), beta=1 / inverse)


def _probability(stress: Lifetime | float, strength: Lifetime | float) -> float:
    if isinstance(strength, float):
        return float(strength < stress if isinstance(stress, float) else stress.reliability(strength))
    if isinstance(stress, float):
        return float(_weaker(strength, np.array(stress)))

    def log_integrand(_: object, logs: Array) -> Array:
        """With u = ln H of the stress, f dx is exp(u - exp(u)) du, whatever its distribution."""
        hazard = np.exp(logs)
        return np.asarray(np.log(_weaker(strength, stress.inverse_cumulative_hazard(hazard))) + logs - hazard)

    edges = _log_edges(stress, strength)
    one = np.zeros(edges.size - 1, dtype=np.int64)
    with np.errstate(all="ignore"):
        found = float(np.exp(log_integrals(log_integrand, one, edges[:-1], edges[1:], one)[0]))
    return min(found, 1.0) if found > _SMALLEST else 0.0


def _weaker(strength: Lifetime, x: Array) -> Array:
    """P(strength < x). It differs from F only where some units have exactly the least strength."""
    return np.where(x > strength.support[0], strength.unreliability(x), 0.0)


def _log_edges(stress: Lifetime, strength: Lifetime) -> Array:
    """The edges of the first panels, in ln H of the stress."""
    corners = (*strength.kinks, *strength.support, *stress.kinks, *stress.support)
    places = np.append(strength.inverse_cumulative_hazard(_STRENGTH_HAZARDS), corners)
    return np.unique(
        np.log(np.clip(np.append(_HAZARDS, stress.cumulative_hazard(places)), *_HAZARDS[[0, -1]]))
    )


def _inside(life: Lifetime, fraction: Array) -> Array:
    """These fractions of the units that ever fail."""
    return fraction * (1 - life.never_fails)
