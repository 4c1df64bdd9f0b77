"""What can still be said when the likelihood rises for ever with a stress's effect: a bound on one side."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, Integers
from relia_core.fitting.accelerated.likelihood import LogTimes
from relia_core.fitting.accelerated.regression import StressRegression
from relia_core.fitting.accelerated.stresses import Stress
from relia_core.fitting.no_estimate import NoEstimate, Remedy
from relia_core.fitting.options import as_share
from relia_core.formatting import percent, rounded
from relia_core.lifetimes.families.location_scale import LocationScaleModel

_MOST_DOUBLINGS = 30


@dataclass(frozen=True, eq=False)
class OpenSlope:
    """The profile likelihood of a coefficient that has no finite estimate.

    Attributes:
        stress: The stress that the coefficient belongs to.
        direction: 1 if the likelihood rises with the coefficient, and -1 if it rises as that falls.
        log_likelihood: The height that ln L approaches.
        model, times, others: The distribution, the rows, and the columns of the other coefficients.

    >>> from relia_core import LifeData, fit_accelerated
    >>> data = LifeData([20, 35, 50, 90], [20, 35, 50, math.inf], [1, 1, 1, 5], covariates={"volts": [9, 9, 9, 6]})
    >>> try:
    ...     fit_accelerated(data, "weibull", {"volts": "log"})
    ... except NoFiniteSlope as refusal:
    ...     print(refusal.slope.sentence())
    The data do show that the exponent is above 2.682, with 95% confidence.
    """

    stress: Stress
    direction: int
    log_likelihood: float
    model: LocationScaleModel
    times: LogTimes
    others: Array

    @classmethod
    def of(
        cls,
        model: LocationScaleModel,
        times: LogTimes,
        stresses: Sequence[Stress],
        columns: Array,
        stress: Stress,
        shift: Array,
    ) -> OpenSlope | None:
        """Make the profile for one `stress`, or give None if the other parameters have no estimate either.

        The `model`, `times`, `stresses` and `columns` are the fit's. In the limit every row with a `shift` in mu is
        certain, so the remaining rows alone give the height that ln L approaches.
        """
        place = sum(max(len(one.labels) - 1, 1) for one in stresses[: stresses.index(stress)])
        others = np.delete(columns, place, axis=0)
        rest = times._replace(units=np.where(np.abs(shift) > 1e-6, 0.0, times.units))
        seen = others[:, rest.units > 0]
        if not rest.failing.any() or np.linalg.matrix_rank(seen - seen[:, :1]) < len(others):
            return None
        limit = StressRegression(model, rest, others)
        if not limit.peak.converged:
            return None
        direction = 1 if np.cov(columns[place], shift)[0, 1] > 0 else -1
        return cls(stress, direction, limit.log_likelihood + times.log_jacobian, model, times, others)

    def bound(self, level: float = 0.95) -> float:
        """The one-sided likelihood-ratio bound on the coefficient, at this confidence `level`; nan if there is none."""
        from scipy.optimize import brentq

        drop = float(special.ndtri(max(as_share(level, "The confidence level"), 0.51))) ** 2 / 2
        x = self.stress.columns(self.stress.values)[0]
        unit = self.direction / np.ptp(x)

        def above(steepness: float) -> float:
            held = StressRegression(
                self.model, self.times.less(steepness * unit * (x - x.mean())), self.others
            )
            return held.log_likelihood + self.times.log_jacobian - self.log_likelihood + drop

        inside = above(0.0) > 0
        near, far = 0.0, -1.0 if inside else 1.0
        for _ in range(_MOST_DOUBLINGS):
            if (above(far) > 0) != inside:
                return float(brentq(above, near, far, xtol=1e-10) * unit)
            near, far = far, 2 * far
        return math.nan

    def sentence(self, level: float = 0.95) -> str:
        """Give that bound in words, at this confidence `level`, or nothing if there is none."""
        transform = self.stress.transform
        if math.isnan(bound := transform.sign * self.bound(level)):
            return ""
        side = "above" if transform.sign * self.direction > 0 else "below"
        return (
            f"The data do show that the {transform.effect.replace('_', ' ')} is {side} "
            f"{rounded(bound, 'eV' if transform.unit else '')}, with {percent(level)} confidence."
        )


class NoFiniteSlope(NoEstimate):
    """The error for a test whose failures do not show how strongly a stress acts.

    Args:
        reason, rows, remedies: As for `NoEstimate`.
        slope: The one-sided bound that the data still give, if they give one.

    >>> NoFiniteSlope("Units failed at only one level.").slope is None
    True
    """

    def __init__(
        self,
        reason: str,
        rows: Integers | None = None,
        remedies: tuple[Remedy, ...] = (),
        slope: OpenSlope | None = None,
    ) -> None:
        super().__init__(reason, rows, remedies)
        self.slope = slope

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.reason, self.rows, self.remedies, self.slope)
