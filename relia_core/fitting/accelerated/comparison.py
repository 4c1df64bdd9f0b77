"""The four distributions of an accelerated test, side by side."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from relia_core.errors import ReliaError
from relia_core.fitting.accelerated.stresses import Conditions
from relia_core.fitting.diagnostics.model_selection import CLOSE
from relia_core.fitting.parametric.models import MODELS
from relia_core.formatting import rounded
from relia_core.lifetimes.families.location_scale import LocationScaleModel

if TYPE_CHECKING:
    from relia_core.fitting.accelerated.result import AcceleratedFit

STRESS_MODELS = {
    name: cast(LocationScaleModel, MODELS[name])
    for name in ("weibull", "lognormal", "loglogistic", "exponential")
}
_DISAGREE = 1.25  # a ratio of B10 lives that is worth a remark


@dataclass(frozen=True, eq=False)
class StressComparison:
    """The distributions that can be fitted to a test, each with the same stresses.

    Attributes:
        fits: The fits, from the lowest AICc to the highest.
        refusals: For each distribution that has no estimate, the reason.

    >>> from relia_core.fitting.accelerated.example import small_test
    >>> small_test().comparison.fits[-1].name
    'exponential'
    """

    fits: tuple[AcceleratedFit, ...]
    refusals: dict[str, str]

    @property
    def deltas(self) -> tuple[float, ...]:
        """Each fit's AICc less the lowest. Where there are too few units for AICc, it is AIC."""
        scores = _scores(self.fits)
        return tuple(score - scores[0] for score in scores)

    def sentence(self, use: Conditions | None = None) -> str:
        """Say which distributions the data allow and, given the `use` conditions, whether they agree there."""
        close = [fit for fit, delta in zip(self.fits, self.deltas, strict=True) if delta < CLOSE]
        best, *others = (f"the {fit.model.title}" for fit in close)
        if not others:
            return f"{best[0].upper()}{best[1:]} fits clearly best."
        text = (
            f"{best[0].upper()}{best[1:]} fits best, but the data cannot tell it from {' or '.join(others)}."
        )
        lives = [float(fit.at(use).quantile(0.1)) for fit in close] if use else [1.0]
        if max(lives) > _DISAGREE * min(lives):
            text += (
                f" Their B10 lives at the use level run from {rounded(min(lives))} to {rounded(max(lives))}, "
                "and the confidence bounds of one fit do not allow for that choice."
            )
        return text


def compare(test: AcceleratedFit) -> StressComparison:
    """Fit the other distributions to a test's data and stresses."""
    fits, refusals = [], {}
    for name in STRESS_MODELS:
        try:
            fits.append(test if name == test.name else test.refit(name))
        except ReliaError as refusal:
            refusals[name] = str(refusal)
    scores = dict(zip(fits, _scores(tuple(fits)), strict=True))
    return StressComparison(tuple(sorted(fits, key=scores.__getitem__)), refusals)


def _scores(fits: tuple[AcceleratedFit, ...]) -> list[float]:
    enough = all(fit.aicc < float("inf") for fit in fits)
    return [fit.aicc if enough else fit.aic for fit in fits]
