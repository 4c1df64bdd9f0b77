"""Fitting an accelerated life test, and what the fit gives back."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import cached_property
from relia_core.data import Caution, LifeData
from relia_core.errors import ReliaError, did_you_mean
from relia_core.fitting.accelerated import checks
from relia_core.fitting.accelerated.cautions import (
    against_distribution,
    cautions_on,
    distribution_test,
    notes_on,
)
from relia_core.fitting.accelerated.comparison import STRESS_MODELS, StressComparison, compare
from relia_core.fitting.accelerated.intervals import bounds_on, linear_bounds
from relia_core.fitting.accelerated.levels import StressLevel, levels_of
from relia_core.fitting.accelerated.problem import StressProblem
from relia_core.fitting.accelerated.residuals import StressResiduals, residuals_of
from relia_core.fitting.accelerated.stresses import Conditions, Setting, Stress, columns_at, stresses_of
from relia_core.fitting.accelerated.use_level import LifeAtStress
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.bounds.quantities import Quantity
from relia_core.fitting.diagnostics.goodness_of_fit import Goodness
from relia_core.fitting.estimate import LARGEST_LOG
from relia_core.fitting.explain.trend import Verdict, from_shape
from relia_core.fitting.explain.verdict import checked
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.options import as_data, choose
from relia_core.fitting.parametric.probability_paper import Paper, probability_paper
from relia_core.formatting import number
from relia_core.lifetimes.families.location_scale import LocationScaleModel

_SPREADS = {
    "sigma": Quantity("sigma", lambda point, _: np.log(point.spread), np.exp),
    "beta": Quantity("beta", lambda point, _: -np.log(point.spread), np.exp),
}


def fit_accelerated(
    data: LifeData, distribution: str = "weibull", stresses: Mapping[str, str] | None = None
) -> AcceleratedFit:
    """Fit an accelerated life test by maximum likelihood: ln T = b[0] + b[1] x1 + b[2] x2 + ... + sigma W.

    Each x is a transformed stress, and W has the same distribution at every level (Meeker and Escobar, 1998,
    chapter 19). Every kind of censoring and truncation is allowed for.

    Args:
        data: The life data, with each stress among its `covariates`.
        distribution: `weibull`, `lognormal`, `loglogistic` or `exponential`.
        stresses: The transform of each stress, by its name. `arrhenius` is 1 / (k T) for a temperature in °C, so
            that b is the activation energy in eV; `arrhenius_kelvin` and `arrhenius_fahrenheit` are the same for
            other scales. `log` is ln of the stress (the inverse power law), `linear` is the stress itself, and
            `factor` is one indicator for each level after the first to appear.

    Raises:
        NoEstimate: The data do not determine the parameters, as when units failed at only one level.
        ReliaError: A stress is missing, blank or impossible.

    >>> hours = [410, 620, 850, 95, 150, 240]
    >>> data = LifeData(hours, hours, covariates={"volts": [10, 10, 10, 20, 20, 20]})
    >>> test = fit_accelerated(data, "lognormal", stresses={"volts": "log"})
    >>> round(float(test.coefficients[1]), 3), round(test.at(volts=5).median)
    (-1.994, 2390)
    """
    model = STRESS_MODELS[choose(distribution, STRESS_MODELS, "distribution for an accelerated test")]
    return AcceleratedFit(StressProblem(model, as_data(data), stresses_of(data, stresses or {})))


@dataclass(frozen=True)
class StressTerm:
    """What one coefficient after the intercept means.

    Attributes:
        name: Its name in `AcceleratedFit.params`, such as `b1`.
        stress: The stress that it belongs to.
        label: For a factor, the level that it compares with the first.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> small_test().terms[0].title
    'Activation energy (eV) for celsius'
    """

    name: str
    stress: Stress
    label: str | None = None

    @property
    def sign(self) -> int:
        """The quantity in `title` is the coefficient times this. It is -1 for the exponent n in life ∝ 1 / S^n."""
        return self.stress.transform.sign

    @property
    def title(self) -> str:
        """The usual name of the number that says how strongly the stress acts."""
        stress = self.stress
        if self.label is not None:
            return f"Change in ln life for {stress.name} = {self.label}, against {stress.labels[0]}"
        effect = stress.transform.effect.replace("_", " ").capitalize()
        return f"{effect}{' (eV)' if stress.transform.unit else ''} for {stress.name}"


@dataclass(frozen=True, eq=False, repr=False)
class AcceleratedFit:
    """The fit of an accelerated life test. `at` gives the life at any conditions.

    Attributes:
        problem: The inputs to the fit, which also keep the work behind its bounds.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> test = small_test()
    >>> test.title, [round(end, 2) for end in test.bounds("activation_energy")]
    ('Arrhenius-Weibull', [0.48, 0.84])
    """

    problem: StressProblem

    def __post_init__(self) -> None:
        _ = self.problem.regression  # so that data with no estimate are refused at once

    @property
    def data(self) -> LifeData:
        """The data that were fitted."""
        return self.problem.data

    @property
    def model(self) -> LocationScaleModel:
        """The record of the distribution that was fitted."""
        return self.problem.model

    @property
    def name(self) -> str:
        """The distribution's name in `fit_accelerated`."""
        return self.model.name

    @property
    def stresses(self) -> tuple[Stress, ...]:
        """The stresses, in the order given."""
        return self.problem.stresses

    @property
    def title(self) -> str:
        """The model's usual name, such as 'Arrhenius-Weibull'."""
        laws = list(dict.fromkeys(stress.transform.law for stress in self.stresses))
        if laws == ["Arrhenius"]:
            return f"Arrhenius-{self.model.title}"
        return f"{self.model.title[0].upper()}{self.model.title[1:]} life, {' and '.join(laws)}"

    @cached_property
    def terms(self) -> tuple[StressTerm, ...]:
        """What each coefficient after the intercept means."""
        parts = [(stress, label) for stress in self.stresses for label in stress.labels[1:] or [None]]
        return tuple(StressTerm(f"b{place}", *part) for place, part in enumerate(parts, 1))

    @property
    def _weights(self) -> Array:
        return np.eye(len(self.terms) + 1)

    @property
    def coefficients(self) -> Array:
        """b: the intercept, and then the stresses' coefficients in their order."""
        return self.problem.regression.combination(self._weights)

    @property
    def sigma(self) -> float:
        """The scale of ln T. A Weibull's or a loglogistic's shape is 1 / sigma, and an exponential's sigma is 1."""
        return self.problem.regression.sigma

    @property
    def params(self) -> dict[str, float]:
        """The coefficients as `b0`, `b1` and so on, and then `sigma`."""
        return {**{f"b{place}": b for place, b in enumerate(self.coefficients.tolist())}, "sigma": self.sigma}

    @property
    def covariance(self) -> Array:
        """The inverse of the Fisher matrix, in the order of `params`. An exponential's row for sigma is 0."""
        return self.problem.regression.covariance(self._weights)

    @property
    def standard_errors(self) -> dict[str, float]:
        """Each parameter's standard error by name: the square root of its variance in `covariance`."""
        return dict(zip(self.params, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @property
    def log_likelihood(self) -> float:
        """ln L at the estimate, with densities in the data's own time unit."""
        return self.problem.log_likelihood

    @property
    def aic(self) -> float:
        """Akaike's information criterion, 2k - 2 ln L for k estimated parameters. Lower is better."""
        return 2 * self.problem.regression.free - 2 * self.log_likelihood

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample: AIC + 2k(k + 1) / (n - k - 1) for n units; infinite if n is too small."""
        k, n = self.problem.regression.free, self.data.units
        return self.aic + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else math.inf

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, k ln n - 2 ln L for k estimated parameters and n units."""
        return self.problem.regression.free * math.log(self.data.units) - 2 * self.log_likelihood

    @property
    def paper(self) -> Paper:
        """The probability paper on which the levels are parallel lines. An exponential uses the Weibull's."""
        return probability_paper(self.name if self.model.spread else "weibull")

    def refit(self, distribution: str | None = None, data: LifeData | None = None) -> AcceleratedFit:
        """Fit the same stresses again, with another `distribution` or other `data`."""
        problem = self.problem if data is None else self.problem.with_data(as_data(data))
        name = choose(distribution or self.name, STRESS_MODELS, "distribution for an accelerated test")
        return AcceleratedFit(replace(problem, model=STRESS_MODELS[name]))

    def at(self, conditions: Conditions | None = None, /, **more: Setting) -> LifeAtStress:
        """Give the life at some conditions, such as those of use.

        Args:
            conditions: Each stress's value by its name, which suits names such as "Temp (°C)".
            more: The same as keywords.
        """
        given = {**_as_conditions({} if conditions is None else conditions), **more}
        if not abs(mu := self.problem.regression.combination(columns_at(self.stresses, given))) < LARGEST_LOG:
            raise ReliaError(
                f"Life at these conditions comes out near 10 to the power {mu / math.log(10):.0f}, past the range "
                "of numbers. Check the values and their units."
            )
        return LifeAtStress(
            self, {one.name: one.setting(one.value_of(given[one.name])) for one in self.stresses}
        )

    def bounds(self, quantity: str, level: float = 0.9, sides: str = "two", kind: str = "auto") -> Bounds:
        """Find a confidence interval, or a one-sided bound, on a parameter of the test.

        Args:
            quantity: A name in `params`; a stress's name for its coefficient; `beta` for the shape, 1 / sigma;
                `activation_energy` in eV; or `exponent`, the n of life ∝ 1 / S^n. Where two stresses have one
                of the last two, write it as `exponent:volts`.
            level, sides, kind: As in `LifeAtStress.bounds`.
        """
        regression = self.problem.regression
        if quantity in _SPREADS and (quantity != "beta" or self.name != "lognormal"):
            return bounds_on(
                regression, _SPREADS[quantity], self._weights[0], np.array(0.0), level, sides, kind
            )
        known = self._combinations()
        if quantity not in known:
            names = [*known, "sigma", *(["beta"] if self.name != "lognormal" else [])]
            raise ReliaError(
                f"This test has no one quantity named {quantity!r:.40}.{did_you_mean(str(quantity), names)} "
                f"Choose from {', '.join(names)}. For a life or a reliability, use at(...).bounds(...)."
            )
        return linear_bounds(regression, known[quantity], np.positive, level, sides, kind)

    def _combinations(self) -> dict[str, Array]:
        """The weights of the coefficients in each quantity that is linear in them."""
        weights = self._weights
        known = dict(zip(self.params, weights, strict=False))
        effects = [term.stress.transform.effect for term in self.terms]
        for term, effect, weight in zip(self.terms, effects, weights[1:], strict=True):
            if len(term.stress.labels) <= 2:
                known.setdefault(term.stress.name, weight)
            if effect != "coefficient":
                known[f"{effect}:{term.stress.name}"] = term.sign * weight
                if effects.count(effect) == 1:
                    known[effect] = term.sign * weight
        return known

    def effect(self, term: StressTerm, level: float = 0.9, sides: str = "two", kind: str = "auto") -> Bounds:
        """Bound the quantity in a `term`'s title. `level`, `sides` and `kind` are as in `bounds`."""
        weights = term.sign * self._weights[int(term.name[1:])]
        return linear_bounds(self.problem.regression, weights, np.positive, level, sides, kind)

    def acceleration_factor(
        self, use: Conditions, test: Conditions, level: float = 0.9, sides: str = "two", kind: str = "auto"
    ) -> Bounds:
        """Find how many times longer life is at one set of conditions than at another, with confidence bounds.

        Args:
            use: The conditions of use.
            test: Those of the test.
            level, sides, kind: As in `bounds`.
        """
        weights = columns_at(self.stresses, _as_conditions(use)) - columns_at(
            self.stresses, _as_conditions(test)
        )
        return linear_bounds(self.problem.regression, weights, np.exp, level, sides, kind)

    @cached_property
    def levels(self) -> tuple[StressLevel, ...]:
        """The combinations of stresses that were tested. There are none if the stresses vary from unit to unit."""
        return levels_of(self.problem)

    @property
    def mildest(self) -> Conditions:
        """The conditions, among those tested, at which the fitted life is longest."""
        return self.problem.conditions_of(
            int(np.where(self.data.count > 0, self.problem.mu, -np.inf).argmax())
        )

    @cached_property
    def residuals(self) -> StressResiduals:
        """The standardised and the Cox-Snell residual of each row."""
        return residuals_of(self.problem)

    @cached_property
    def common_shape_test(self) -> checks.AssumptionTest | None:
        """The test of one shape at every level; None for an exponential, or unless two levels can be fitted alone."""
        return checks.common_shape_test(self.levels)

    @cached_property
    def stress_law_test(self) -> checks.AssumptionTest | None:
        """The test of the life-stress relationship; None if the levels are only just enough to fit it."""
        return checks.stress_law_test(self.problem, self.levels)

    @cached_property
    def assumption_tests(self) -> tuple[checks.AssumptionTest, ...]:
        """Those two tests where they apply, and for an exponential the test of a constant hazard rate."""
        found = (self.common_shape_test, checks.constant_hazard_test(self.problem), self.stress_law_test)
        return tuple(filter(None, found))

    @cached_property
    def distribution_test(self) -> Goodness | None:
        """The goodness of fit of the residuals; None if they are too few or too coarse to test."""
        return distribution_test(self)

    @cached_property
    def comparison(self) -> StressComparison:
        """The four distributions with these stresses, in order of AICc."""
        return compare(self)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what to keep in mind about this fit, such as that its relationship cannot be tested."""
        return tuple(notes_on(self))

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """Reasons to doubt this fit, each with a `code` and a `text`. They are worked out when first read."""
        return cautions_on(self)

    def trend(self, level: float = 0.9, kind: str = "auto") -> Verdict:
        """What `verdict` would say if the fit were not checked first. `level` and `kind` are as there."""
        try:
            weibull = self if self.name == "weibull" else self.refit("weibull")
        except NoEstimate:
            return from_shape(None, False, self.problem.failures)
        return from_shape(weibull.bounds("beta", level, kind=kind), weibull is self, self.problem.failures)

    def verdict(self, level: float = 0.9, kind: str = "auto") -> Verdict:
        """Say whether the hazard rate rises or falls, from the Weibull shape once the stresses are allowed for.

        It is withheld if a caution undermines it, or if the residuals reject the Weibull that it rests on.

        Args:
            level: The confidence level.
            kind: The method for the interval on the shape.
        """
        doubts = self.cautions
        weibull = next((fit for fit in self.comparison.fits if fit.name == "weibull"), self)
        if weibull is not self and against_distribution(weibull):
            doubts = (*doubts, Caution("poor_fit", ""))
        rejected = [test.claim for test in self.assumption_tests if test.rejects]
        reasons = {"poor_fit": f"the data reject {rejected[0]}"} if rejected else {}
        return checked(doubts, lambda: self.trend(level, kind), reasons)

    def __repr__(self) -> str:
        return (
            f"<{self.title}: {', '.join(f'{name} = {number(value)}' for name, value in self.params.items())}>"
        )


def _as_conditions(given: object) -> Conditions:
    if isinstance(given, LifeAtStress | StressLevel):
        return given.conditions
    if not isinstance(given, Mapping):
        raise ReliaError(
            f"The conditions are {given!r:.40}. Give each stress by name, such as {{'celsius': 40}}."
        )
    return given
