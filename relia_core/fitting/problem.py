"""A model, data and held parameters: what a likelihood is about."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting.existence import check_peak, check_start
from relia_core.fitting.maximum import maximise
from relia_core.fitting.models import Held, Model, Point
from relia_core.fitting.sample import Sample


@dataclass(frozen=True, eq=False)
class Problem:
    model: Model
    data: LifeData
    sample: Sample
    held: Held

    @cached_property
    def best(self) -> Point:
        """The maximum-likelihood estimate. Raises `NoEstimate` if there is none."""
        with np.errstate(all="ignore"):
            check_start(self.model, self.data, self.sample, self.held)
            check_peak(self.model, self.data, self.sample, self.held)
            return maximise(self.model, self.sample, self.held)

    @property
    def free(self) -> tuple[str, ...]:
        """The coordinates that are estimated."""
        return tuple(name for name, value in self.held._asdict().items() if value is None)
