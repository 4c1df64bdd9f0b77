"""The Cramér-von Mises test of the power law."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from relia_core.arrays import Array
from relia_core.data import RepairData
from relia_core.data.trend_tests import SIGNIFICANCE

_FEWEST = 3  # repairs that do not end a record
_SAMPLES = 4999  # simulated for a p-value
_LARGEST = 100  # repairs in a simulated sample; the statistic's distribution hardly changes beyond this
_LEAST_DISTANCE = 0.03  # a model that misplaces a smaller fraction of the repairs is good enough to use
LEAST_P_VALUE = 0.001  # the simulation cannot tell smaller ones apart


@dataclass(frozen=True)
class CramerVonMises:
    """The Cramér-von Mises test of whether the repairs follow a power law.

    Attributes:
        statistic: 1 / (12 m) + sum(((t / T)^beta - (2 i - 1) / (2 m))^2), with the unbiased beta.
        p_value: The fraction of simulated power-law histories that fit as badly.
        distance: The largest gap between the fractions of repairs seen and expected by any point in the record.

    >>> from relia_core import fit_repairs
    >>> test = fit_repairs(RepairData([22, 58, 71, 156, 225], ends=300)).goodness_of_fit
    >>> round(test.statistic, 3), test.is_poor
    (0.044, False)
    """

    statistic: float
    p_value: float
    distance: float

    @property
    def is_poor(self) -> bool:
        """Whether the data reject the power law, by enough to matter."""
        return self.p_value < SIGNIFICANCE and self.distance > _LEAST_DISTANCE


def cramer_von_mises(history: RepairData, beta: float) -> CramerVonMises | None:
    """Test the power law of shape `beta`, or give None if there are too few repairs.

    For machines observed from new, `beta` must be the unbiased shape. With late starts the p-value takes it as
    known, which errs towards accepting the model.
    """
    machine, age = history.machine[~history.is_closing], history.age[~history.is_closing]
    if age.size < _FEWEST:
        return None
    begun = (history.start[machine] / history.end[machine]) ** beta
    fractions = np.sort(((age / history.end[machine]) ** beta - begun) / (1 - begun))
    statistic = float(_statistic(fractions))
    simulated = _simulated(min(age.size, _LARGEST), estimated=not history.start.any())
    distance = np.abs(fractions - (np.arange(age.size) + 0.5) / age.size).max()
    return CramerVonMises(
        statistic, float(np.sum(simulated >= statistic) + 1) / (_SAMPLES + 1), float(distance)
    )


def _statistic(fractions: Array) -> Array:
    m = fractions.shape[-1]
    return np.asarray(1 / (12 * m) + np.sum((fractions - (np.arange(m) + 0.5) / m) ** 2, axis=-1))


@lru_cache(maxsize=64)
def _simulated(m: int, estimated: bool) -> Array:
    """Simulate the statistic. Under a power law ln(T / t) is exponential, so no parameter matters."""
    logs = np.random.default_rng(m).exponential(size=(_SAMPLES, m))
    shapes = (m - 1) / logs.sum(axis=1, keepdims=True) if estimated else 1.0
    return _statistic(np.sort(np.exp(-shapes * logs), axis=1))
