"""Failure modes (competing risks): a fit for each mode, and the lifetime of a unit that is exposed to them all."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Mask
from relia_core.budget import working_on
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.estimate import fit
from relia_core.fitting.labels import BLANK, rows_by_label
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.options import as_data
from relia_core.fitting.result import FitResult
from relia_core.fitting.strata.combined_bounds import combined_bounds
from relia_core.lifetimes import Competing


@dataclass(frozen=True, eq=False)
class ModeFits:
    """A fitted distribution for each failure mode.

    Attributes:
        fits: The fits, by the mode's label.
        refused: The reason why each of the other modes has no estimate.
        failures: The number of failures by each mode.
        combined: The modes in series, with R(t) = R1(t) R2(t) ...; None unless every mode was fitted.
        notes: Cautions, such as that the modes are assumed to be independent.

    >>> modes = fit_modes(LifeData([1, 2, 3, 4], [1, 2, 3, 4], mode=["seal", "seal", "shaft", "seal"]), "exponential")
    >>> modes.failures, round(modes.fits["seal"].params["rate"], 6)
    ({'seal': 3, 'shaft': 1}, 0.3)
    """

    fits: dict[str, FitResult]
    refused: dict[str, NoEstimate]
    failures: dict[str, int]
    combined: Competing | None
    notes: tuple[str, ...]

    def bounds(
        self, quantity: str, at: ArrayLike | None = None, level: float = 0.9, sides: str = "two"
    ) -> Bounds:
        """Find Fisher matrix (Wald) confidence bounds on the combined life.

        The combined cumulative hazard is H = H1 + H2 + ..., and the modes' estimates are independent, so its
        variance is the sum of theirs. The bounds are symmetric in ln H, or in the logarithm of a time.

        Args:
            quantity: `mean`, `quantile`, `reliability`, `unreliability` or `cumulative_hazard`.
            at, level, sides: As in `FitResult.bounds`.

        With exponential modes, the logarithm of the MTTF has the standard error 1 / sqrt(r) for r failures in all:

        >>> data = LifeData([1, 2, 3, 4], [1, 2, 3, 4], mode=["seal", "seal", "shaft", "seal"])
        >>> lower, upper = fit_modes(data, "exponential").bounds("mean", level=0.95)
        >>> np.allclose([lower, upper], 2.5 * np.exp(np.array([-1.96, 1.96]) / np.sqrt(4)), rtol=1e-4)
        True
        """
        if self.combined is None:
            raise NoEstimate(
                f"There is no combined life, because the mode {next(iter(self.refused))!r:.40} has no estimate. "
                "Fit a simpler distribution to it, such as the exponential."
            )
        return combined_bounds(list(self.fits.values()), self.combined, quantity, at, level, sides)


@working_on("fitting each failure mode", "Merge the rare failure modes")
def fit_modes(
    data: LifeData,
    distribution: str | Mapping[str, str] = "weibull",
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    positions: str = "exact",
    ties: str = "each",
) -> ModeFits:
    """Fit a distribution to each failure mode, treating a failure by any other mode as a suspension.

    Args:
        data: Life data with a `mode` for each failure.
        distribution: One distribution's name for all the modes, or a name for each mode's label. A mode that is
            left out gets a Weibull.
        method, fixed, positions, ties: As in `fit`. They apply to every mode.

    >>> data = LifeData([1, 2, 3, 4], [1, 2, 3, 4], mode=["seal", "seal", "shaft", "seal"])
    >>> round(fit_modes(data, "exponential").combined.mean, 6)
    2.5
    """
    modes = rows_by_label(as_data(data).mode, ~data.right_censored & (data.count > 0), "failure mode")
    if not modes:
        raise ReliaError(
            "No unit has failed, so there are no failure modes. Fit the exponential for a bound."
        )
    if data.right_truncation is not None:
        raise ReliaError(
            "Failure modes cannot be fitted one at a time under right truncation, because a unit's chance of being "
            "in the data depends on all the modes together. Fit all the failures as one distribution."
        )
    names = distribution if isinstance(distribution, Mapping) else dict.fromkeys(modes, distribution)
    if unknown := [label for label in names if label not in modes]:
        raise ReliaError(f"No failure has the mode {unknown[0]!r:.40}. The modes are {', '.join(modes)}.")
    fits, refused = {}, {}
    for label, rows in modes.items():
        try:
            fits[label] = fit(
                _one_mode(data, rows), names.get(label, "weibull"), method, fixed, positions, ties
            )
        except NoEstimate as refusal:
            refused[label] = refusal
    notes = ["The failure modes are treated as independent competing risks, which the data cannot check."]
    if refused:
        notes.append(
            "There is no combined life: leaving out a mode that has no fit would overstate reliability."
        )
    if BLANK in modes:
        notes.append("Failures with no mode are fitted as a mode of their own.")
    if data.counts["left_censored"] or data.counts["interval"]:
        notes.append(
            "A unit found failed by another mode is censored at its last good inspection, which is an approximation."
        )
    combined = None if refused else Competing(*(result.distribution for result in fits.values()))
    failures = {label: int(data.count[rows].sum()) for label, rows in modes.items()}
    return ModeFits(fits, refused, failures, combined, tuple(notes))


def _one_mode(data: LifeData, rows: Mask) -> LifeData:
    """The data as one mode sees them: its own failures are the given `rows`, and all other units are suspended."""
    lower = (
        data.lower if data.entry is None else np.where(rows, data.lower, np.maximum(data.lower, data.entry))
    )
    return data.replace(lower=lower, upper=np.where(rows, data.upper, np.inf), group=None, mode=None)
