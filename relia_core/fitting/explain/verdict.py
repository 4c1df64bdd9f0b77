"""What a fit means, in plain words, once the fit has been checked."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from relia_core.data import Caution
from relia_core.fitting.explain.trend import Verdict, trend
from relia_core.fitting.result import FitResult

_REASONS = {
    "poor_fit": "it would rest on a distribution that the data reject",
    "mixed_conditions": "the units ran under conditions that make a clear difference to their lives",
    "repair_history": "the rows look like repeated failures of the same machines, not lives from one distribution",
    "not_life_data": "the rows look like measurements or other numbers that are not lives",
    "outlier": "it depends on an outlier, which stands far from the rest of the data",
}
_PROVISOS = {
    "failures_only": "This holds only if no survivors are missing from the file.",
    "tied_at_end": "This holds only if the units at the last time really failed.",
}


def verdict(result: FitResult, level: float = 0.9, kind: str = "auto") -> Verdict:
    """Say whether the hazard rate rises or falls, from a confidence interval for the Weibull shape of the data.

    An interval above 1 means wear-out, and one below 1 means infant mortality. The fit is checked first, and the
    verdict is withheld if one of `result.cautions` undermines it.

    Args:
        result: A fit. If it is not a Weibull, a Weibull is fitted to the same data.
        level: The confidence level.
        kind: The method for the interval when the fit is itself a Weibull, so that the sentence agrees with the
            bounds shown beside it.

    >>> from relia_core import LifeData, fit
    >>> verdict(fit(LifeData.from_times([82, 91, 97, 104, 110, 123]))).pattern
    'wear-out'
    >>> verdict(fit(LifeData.from_times([82, 91, 97, 104, 110, 123, 99999]))).pattern
    'withheld'
    """
    return checked(result.cautions, lambda: trend(result, level, kind))


def checked(
    cautions: Sequence[Caution], unchecked: Callable[[], Verdict], reasons: Mapping[str, str] | None = None
) -> Verdict:
    """Withhold or qualify a verdict as the cautions require. `reasons` rewords why a code withholds it."""
    for caution in cautions:
        if caution.withholds_verdict:
            reason = {**_REASONS, **(reasons or {})}[caution.code]
            return Verdict("withheld", f"There is no verdict on how the units fail, because {reason}.")
    found = unchecked()
    provisos = [_PROVISOS[caution.code] for caution in cautions if caution.code in _PROVISOS]
    return replace(found, sentence=f"{found.sentence} {provisos[0]}") if provisos and found.shape else found
