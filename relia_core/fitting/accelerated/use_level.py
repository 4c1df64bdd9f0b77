"""The life that an accelerated test gives at one set of conditions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.caching import cached_property
from relia_core.data import Caution, LifeData
from relia_core.fitting.accelerated.intervals import BOUND_KINDS, bounds_on
from relia_core.fitting.accelerated.reach import StressReach, reach_of
from relia_core.fitting.accelerated.stresses import Conditions, columns_at, describe
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.bounds.dispatch import checked_age, checked_at
from relia_core.fitting.bounds.quantities import quantity_named
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.probability_paper import Paper
from relia_core.formatting import number
from relia_core.lifetimes import Family
from relia_core.lifetimes.derived.stand_in import StandIn
from relia_core.lifetimes.families.location_scale import LocationScaleModel, Point

if TYPE_CHECKING:
    from relia_core.fitting.accelerated.result import AcceleratedFit

_NUDGE = 1e-5  # in mu and in ln sigma, for the derivatives of the family's parameters


@dataclass(frozen=True, eq=False, repr=False)
class LifeAtStress(StandIn):
    """The fitted distribution at some conditions, with its uncertainty. It is accepted wherever a lifetime is.

    Attributes:
        test: The fit of the accelerated test.
        conditions: The value of each stress.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> use = small_test().at(celsius=60)
    >>> round(use.quantile(0.1)), [round(end) for end in use.bounds("quantile", 0.1, kind="fisher")]
    (3886, [2096, 7206])
    """

    test: AcceleratedFit
    conditions: Conditions

    @cached_property
    def _x(self) -> Array:
        return columns_at(self.test.stresses, self.conditions)

    @cached_property
    def point(self) -> Point:
        """The location mu and the scale sigma of ln T here."""
        return Point(float(self.test.problem.regression.combination(self._x)), self.test.sigma)

    @property
    def model(self) -> LocationScaleModel:
        """The record of the distribution that was fitted."""
        return self.test.model

    @property
    def name(self) -> str:
        """The distribution's name in `fit_accelerated`."""
        return self.model.name

    @property
    def label(self) -> str:
        """The conditions in words, such as '40 °C'."""
        return describe(self.test.stresses, self.conditions)

    @property
    def title(self) -> str:
        """The distribution and the conditions, such as 'Weibull at 40 °C'."""
        return f"{self.model.title[0].upper()}{self.model.title[1:]} at {self.label}"

    @property
    def has_estimate(self) -> bool:
        """Always true, since a test with no estimate is refused."""
        return True

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were fixed beforehand. An accelerated test has none."""
        return {}

    @cached_property
    def data(self) -> LifeData:
        """The test's data as they would have been here: each time is multiplied by its acceleration factor."""
        return self.test.problem.scaled_to(float(self.point.mu))

    @property
    def params(self) -> dict[str, float]:
        """The distribution's parameters by name."""
        values = self.model.params(self.point)
        return {name: float(values[name]) for name in self.model.transforms}

    @property
    def covariance(self) -> Array:
        """The covariance matrix of `params`, from the test's Fisher matrix by the delta method."""
        mu, sigma, _ = self.point
        steps = _NUDGE * np.array([[1, -1, 0, 0], [0, 0, 1, -1]])
        moved = self.model.params(Point(mu + steps[0], sigma * (1 + steps[1])))
        values = np.array([moved[name] for name in self.params])
        slopes = (values[:, ::2] - values[:, 1::2]) / (2 * _NUDGE * np.array([1, sigma]))
        with np.errstate(over="ignore", invalid="ignore"):
            return np.asarray(slopes @ self.test.problem.regression.covariance(self._x[:, None]) @ slopes.T)

    @property
    def standard_errors(self) -> dict[str, float]:
        """Each parameter's standard error by name: the square root of its variance in `covariance`."""
        return dict(zip(self.params, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @cached_property
    def distribution(self) -> Family:
        """The fitted distribution, such as a `Weibull`."""
        return self.model.build(self.params)

    @property
    def _life(self) -> Family:
        return self.distribution

    @property
    def paper(self) -> Paper:
        """The probability paper on which every level is a straight line of the same slope."""
        return self.test.paper

    @cached_property
    def extrapolation(self) -> StressReach:
        """How far these conditions lie beyond those at which units failed."""
        return reach_of(self.test.problem, self.conditions)

    @property
    def notes(self) -> tuple[str, ...]:
        """The test's notes, followed by a sentence on the extrapolation if there is any."""
        reach = self.extrapolation
        return (*self.test.notes, *([reach.sentence] if reach.outside else []))

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The test's cautions."""
        return self.test.cautions

    @property
    def bound_kinds(self) -> tuple[str, ...]:
        """The kinds of bounds that apply."""
        return BOUND_KINDS

    def bounds(
        self,
        quantity: str,
        at: ArrayLike | None = None,
        level: float = 0.9,
        sides: str = "two",
        kind: str = "auto",
        age: float | None = None,
    ) -> Bounds:
        """Find a confidence interval, or a one-sided bound. It allows for the error in every coefficient.

        Args:
            quantity: A parameter's name, `mean`, `quantile`, `reliability`, `unreliability` or `cumulative_hazard`.
            at: The fraction failed for a quantile, or the time for a probability. An array gives a pointwise band.
            level: The confidence level.
            sides: `two`, `lower` or `upper`.
            kind: `likelihood_ratio`, `fisher` (Wald), or `auto`. That gives likelihood-ratio bounds, which up to
                1,000 failures are corrected by r* unless the data are truncated. Beyond 10,000
                failures it gives Fisher bounds, which are then practically the same.
            age: Makes a probability conditional: it is for the further time `at`, given survival to this age.
        """
        one_level = LocationScaleProblem(self.model, self.test.data, Sample(), {})
        asked = quantity_named(one_level, str(quantity), None if age is None else checked_age(quantity, age))
        return bounds_on(
            self.test.problem.regression, asked, self._x, checked_at(quantity, at), level, sides, kind
        )

    def __repr__(self) -> str:
        return (
            f"<{self.title}: {', '.join(f'{name} = {number(value)}' for name, value in self.params.items())}>"
        )
