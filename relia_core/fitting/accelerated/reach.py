"""How far some conditions lie beyond those that were tested."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting.accelerated.problem import StressProblem
from relia_core.fitting.accelerated.stresses import Conditions, Stress, columns_at, describe
from relia_core.formatting import number, rounded

FAR_FACTOR = 100  # of life, beyond the mildest conditions at which units failed
FAR_RANGES = 2  # of a stress, in widths of the range over which units failed
_COLD = 200  # kelvin; a use level below this, from a test above it, was probably meant in °C
_HULL_TOLERANCE = 1e-6
_MOST_FOR_HULL = 5000  # distinct combinations; a larger test is judged on those nearest to its edges


@dataclass(frozen=True)
class StressReach:
    """How far a use level is extrapolated. Only levels with failures count, since only they show the relationship.

    Attributes:
        beyond: For each stress, how far the use level lies outside the values at which units failed, in widths of
            that range, on the scale of x. It is 0 inside the range.
        nearest: The conditions with failures whose fitted life is nearest to that at the use level.
        acceleration_factor: Life at the use level divided by life there.
        outside: Whether the use level lies outside the combinations of stresses at which units failed. That can
            be so even if each stress is within its own range.
        sentence: The same in words.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> reach = small_test().at(celsius=60).extrapolation
    >>> reach.outside, round(reach.beyond["celsius"], 2), reach.nearest
    (True, 0.59, {'celsius': 80.0})
    """

    beyond: dict[str, float]
    nearest: Conditions
    acceleration_factor: float
    outside: bool
    sentence: str

    @property
    def is_far(self) -> bool:
        """Whether the answer depends far more on the assumed relationship than on the data."""
        factor = self.acceleration_factor
        return self.outside and (
            not 1 / FAR_FACTOR < factor < FAR_FACTOR or max(self.beyond.values()) > FAR_RANGES
        )

    @property
    def summary(self) -> str:
        """The extrapolation in a few words; nothing if there is none."""
        if not self.outside:
            return ""
        factor = max(self.acceleration_factor, 1 / max(self.acceleration_factor, 1e-300))
        size = (
            f"by a factor of {number(factor, 3)} in life"
            if any(self.beyond.values())
            else "to an untested mix of stresses"
        )
        return (
            f"This is extrapolated {size}{', so it rests mostly on the assumed relationship' * self.is_far}."
        )


def reach_of(problem: StressProblem, conditions: Conditions) -> StressReach:
    """Measure the extrapolation to some conditions."""
    stresses, failing = problem.stresses, np.flatnonzero(problem.times.failing)
    x = columns_at(stresses, conditions)
    mu = float(problem.regression.combination(x))
    row = failing[np.abs(problem.mu[failing] - mu).argmin()]
    nearest = problem.conditions_of(row)
    with np.errstate(over="ignore"):
        factor = float(np.exp(mu - problem.mu[row]))
    gaps = {one.name: _gap(one, one.values[failing], one.value_of(conditions[one.name])) for one in stresses}
    beyond = {name: size for name, (size, _) in gaps.items()}
    if parts := [text for _, text in gaps.values() if text]:
        start = f"The use level is extrapolated: {'; and '.join(parts)}."
    elif len(x) > 2 and len(stresses) > 1 and not _within(problem.columns[:, failing], x[1:]):
        start = (
            "The use level is extrapolated: each stress is within its own range, but no units failed at or around "
            "this combination of them."
        )
    else:
        sentence = "The use level lies within the stresses at which units failed, so it is not extrapolated."
        return StressReach(beyond, nearest, factor, False, sentence)
    times = f"{rounded(factor)} times" if factor >= 1 else f"1/{rounded(1 / max(factor, 1e-300))} of"
    sentence = (
        f"{start} Life there is {times} that at {describe(stresses, nearest)}, the nearest in life of the levels with "
        "failures. The bounds assume that the same failure mode and the same relationship hold all the way."
    )
    return StressReach(beyond, nearest, factor, True, sentence)


def _gap(stress: Stress, seen: Array, value: float) -> tuple[float, str]:
    """How far a value lies outside those `seen`, as a multiple of their range and in words."""
    low, high = float(seen.min()), float(seen.max())
    if stress.labels or low <= value <= high:
        return 0.0, ""
    edge, side = (low, "below the lowest") if value < low else (high, "above the highest")
    x_low, x_high, x_edge, x = stress.transform.x(np.array([low, high, edge, value]))
    size = float(abs((x - x_edge) / (x_high - x_low)))
    doubt = ", and looks like a value in °C" * (stress.transform.unit == "K" and value < _COLD < low)
    distance = f"{number(abs(value - edge))} {stress.unit}".strip()
    return size, (
        f"{stress.describe(value)} is {distance} {side} value at which units failed "
        f"({f'{number(edge)} {stress.unit}'.strip()}), which on the model's scale is {number(size, 2)} times the "
        f"range that they span{doubt}"
    )


def _within(columns: Array, x: Array) -> bool:
    """Whether x is a weighted mean of the tested combinations, so that it lies in their convex hull."""
    from scipy.optimize import nnls

    points = (columns - x[:, None]) / np.maximum(np.ptp(columns, axis=1), 1e-300)[:, None]
    if points.shape[1] > _MOST_FOR_HULL:
        directions = np.random.default_rng(0).standard_normal((200, len(points)))
        edges = [(direction @ points).argmax() for direction in directions]
        points = points[:, [*edges, np.abs(points).sum(axis=0).argmin()]]
    points = np.unique(points, axis=1)
    _, distance = nnls(np.vstack([points, np.ones(points.shape[1])]), np.append(np.zeros(len(x)), 1.0))
    return bool(distance < _HULL_TOLERANCE)
