"""The levels of a test: the distinct combinations of stresses that units ran at, each taken by itself."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Integers
from relia_core.caching import cached_property
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.accelerated.problem import StressProblem
from relia_core.fitting.accelerated.stresses import Conditions, describe
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.estimate import estimate
from relia_core.fitting.labels import MOST_LABELS
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.result import FitResult
from relia_core.lifetimes.families.location_scale import LocationScaleModel

_FEWEST_AT_A_LEVEL = 1.5  # units, on average; with fewer the stresses were measured, not set


@dataclass(frozen=True, eq=False)
class StressLevel:
    """The units that ran at one combination of stresses.

    Attributes:
        conditions: The value of each stress.
        label: The same in words.
        rows: Its rows in the test's data, counted from 0.
        data: Those rows.
        model: The record of the test's distribution.
        mu: The location of ln T that the test's fit gives here.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> [(level.label, level.failures) for level in small_test().levels]
    [('80 °C', 2), ('100 °C', 4), ('120 °C', 4)]
    """

    conditions: Conditions
    label: str
    rows: Integers
    data: LifeData
    model: LocationScaleModel
    mu: float

    @cached_property
    def problem(self) -> LocationScaleProblem:
        """The inputs to a fit of this level by itself."""
        return LocationScaleProblem(self.model, self.data, Sample.of(self.data), {})

    @property
    def failures(self) -> int:
        """The number of units that are known to have failed."""
        return int(self.problem.sample.failures)

    @cached_property
    def own_fit(self) -> FitResult | None:
        """The same distribution fitted to this level alone. A shape needs two failures; None if there is no fit."""
        if self.failures < (2 if self.model.spread else 1):
            return None
        try:
            return estimate(self.data, self.model, "mle", {}, "exact", "each")
        except ReliaError:
            return None


def levels_of(problem: StressProblem) -> tuple[StressLevel, ...]:
    """The levels in order of their stresses, or none if the stresses are continuous."""
    data, stresses = problem.data, problem.stresses
    used = np.flatnonzero(data.count > 0)
    codes, most = np.zeros(used.size, dtype=np.intp), min(MOST_LABELS, data.units / _FEWEST_AT_A_LEVEL)
    for stress in stresses:
        values, places = np.unique(stress.values[used], return_inverse=True)
        if values.size > most:
            return ()
        distinct, codes = np.unique(codes * values.size + places, return_inverse=True)
        if distinct.size > most:
            return ()
    bare = data.replace(covariates={}, cautions=())

    def level(rows: Integers) -> StressLevel:
        conditions = problem.conditions_of(rows[0])
        mu = float(problem.mu[rows[0]])
        return StressLevel(
            conditions, describe(stresses, conditions), rows, bare.select(rows), problem.model, mu
        )

    return tuple(level(used[codes == code]) for code in range(codes.max() + 1))
