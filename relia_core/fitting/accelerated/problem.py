"""The inputs to the fit of an accelerated test, and the regression that they lead to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import cached_property
from relia_core.data import LifeData
from relia_core.fitting.accelerated.existence import check_estimable, no_peak
from relia_core.fitting.accelerated.likelihood import LogTimes
from relia_core.fitting.accelerated.regression import StressRegression
from relia_core.fitting.accelerated.stresses import Conditions, Stress, stresses_of
from relia_core.lifetimes.families.location_scale import LocationScaleModel

_LARGEST_LOG = 600.0  # of the factor by which times are scaled, so that they stay within the range of numbers


@dataclass(frozen=True, eq=False)
class StressProblem:
    """A distribution, the data, and the stresses that its life depends on."""

    model: LocationScaleModel
    data: LifeData
    stresses: tuple[Stress, ...]

    @property
    def transforms(self) -> dict[str, str]:
        """Each stress's transform by its name, as `fit_accelerated` takes them."""
        return {stress.name: stress.transform.name for stress in self.stresses}

    def with_data(self, data: LifeData) -> StressProblem:
        """The same model for other `data`."""
        return StressProblem(self.model, data, stresses_of(data, self.transforms))

    @cached_property
    def times(self) -> LogTimes:
        return LogTimes.of(self.data)

    @cached_property
    def columns(self) -> Array:
        """The x of every coefficient but the intercept, along the first axis."""
        return np.vstack([stress.columns(stress.values) for stress in self.stresses])

    @cached_property
    def regression(self) -> StressRegression:
        """The regression, which has a peak. Raises `NoEstimate` if the data give it none."""
        check_estimable(self.model, self.data, self.times, self.stresses, self.columns)
        regression = StressRegression(self.model, self.times, self.columns)
        if not regression.peak.converged:
            raise no_peak(self.model, self.times)
        return regression

    @property
    def log_likelihood(self) -> float:
        return self.regression.log_likelihood + self.times.log_jacobian

    @property
    def failures(self) -> float:
        """The number of units that are known to have failed."""
        return float(self.times.units[self.times.failing].sum())

    @cached_property
    def mu(self) -> Array:
        """The fitted x'b of each row."""
        return self.regression.combination(np.vstack([np.ones(len(self.data)), self.columns]))

    def conditions_of(self, row: int) -> Conditions:
        """The stresses at which one row's units ran."""
        return {stress.name: stress.setting(stress.values[row]) for stress in self.stresses}

    def scaled_to(self, mu: float) -> LifeData:
        """The data as they would have been where x'b is `mu`: each time is multiplied by its acceleration."""
        data, factor = self.data, np.exp(np.clip(mu - self.mu, -_LARGEST_LOG, _LARGEST_LOG))
        ages = {name: getattr(data, name) for name in ("lower", "upper", "entry", "right_truncation")}
        return data.replace(
            **{name: age * factor for name, age in ages.items() if age is not None}, cautions=()
        )
