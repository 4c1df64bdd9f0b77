"""An accelerated test under one set of options, and the life at its use level, each worked out once."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, cast

from relia_core import AcceleratedFit, FitResult, ReliaError, fit_accelerated, fitting
from relia_core.data import Caution
from relia_core.fitting import Bounds
from relia_core.fitting.accelerated import LifeAtStress
from relia_core.fitting.accelerated.stresses import Setting
from relia_core.formatting import percent, rounded
from relia_ui.fit.analysis import Analysis, Result

_USUAL_FRACTION = 0.5  # the calculator's times open within this quantile of life at the use level


@dataclass(frozen=True)
class UseAnalysis(Analysis):
    """The life at the use level, which answers the questions that any fit does. Its data are scaled to that level."""

    @property
    def usual_span(self) -> float:
        return float(self.life.quantile(_USUAL_FRACTION))

    def extrapolation(self, t: float) -> str | None:
        warning = super().extrapolation(t)
        return warning and f"{warning} The test's ages are scaled to the use level for this."

    @property
    def can_rank(self) -> bool:
        return False


@dataclass(frozen=True)
class StressAnalysis(Analysis):
    """An accelerated test. `stresses` pairs each column with its transform, and `given` with its use level.

    A stress with no use level is taken at its value in the mildest conditions tested.
    """

    stresses: tuple[tuple[str, str], ...] = ()
    given: tuple[tuple[str, Setting], ...] = ()

    def keep(self, what: Hashable, make: Callable[[], Result]) -> Result:
        return super().keep((what, self.stresses, self.given), make)

    @property
    def test(self) -> AcceleratedFit:
        data, dist = self.data, self.options.dist
        key = ("accelerated", data, dist, self.stresses)
        return self.memo.get(key, lambda: fit_accelerated(data, dist, dict(self.stresses)))

    @property
    def use(self) -> LifeAtStress:
        test = self.test
        return self.memo.get(("use", test, self.given), lambda: test.at({**test.mildest, **dict(self.given)}))

    @property
    def result(self) -> FitResult:
        return cast(FitResult, self.use)  # it has all that a table, a curve or a decision asks of a fit

    @property
    def at_use(self) -> UseAnalysis:
        return UseAnalysis(self.use.data, self.options, self.unit, self.memo, fitted=self.result)

    @property
    def confidence(self) -> tuple[float, str, str]:
        """The level, the sides and the kind of every bound."""
        return self.options.level, self.options.sides, self.kind

    @property
    def notes(self) -> tuple[str, ...]:
        return self.test.notes

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.data.cautions if self.refusal else self.test.cautions

    @property
    def finding(self) -> fitting.Verdict:
        return self.keep("verdict", lambda: self.test.verdict(self.options.level, self.kind))

    @property
    def verdict(self) -> str:
        return self.finding.sentence

    @property
    def answer(self) -> str:
        """The B10 life at the use level, in a sentence."""
        found = self.keep("answer", lambda: self.bounds("quantile", 0.1))
        return (
            f"At {self.use.label}, the B10 life is {rounded(float(found.estimate), self.unit)} "
            f"({in_words(found)})."
        )

    @property
    def assumed_use(self) -> str:
        """A sentence on the stresses that have no use level; nothing if all have one."""
        missing = [stress for stress in self.test.stresses if stress.name not in dict(self.given)]
        if not missing:
            return ""
        which = (
            "" if len(missing) == len(self.stresses) else f" for {' or '.join(one.quoted for one in missing)}"
        )
        return f"No use level has been given{which}, so this is the mildest tested."

    def try_use(self, given: Sequence[tuple[str, Any]]) -> tuple[tuple[tuple[str, Setting], ...], list[str]]:
        """Check some typed use levels. Gives those that can be used, and a message for each of the others."""
        good: dict[str, Setting] = {}
        slips = []
        for name, typed in given:
            try:
                good[name] = self.test.at({**self.test.mildest, **good, name: typed}).conditions[name]
            except ReliaError as refusal:
                slips.append(str(refusal))
        return tuple(good.items()), slips


def in_words(bounds: Bounds) -> str:
    """Write bounds as they follow an estimate, such as '90% confidence interval 12 to 30'."""
    level, (lower, upper) = percent(bounds.level), map(float, bounds)
    if bounds.sides == "two" and upper < math.inf:
        return f"{level} confidence interval {rounded(lower)} to {rounded(upper)}"
    if bounds.sides == "two":
        return f"the {level} confidence interval starts at {rounded(lower)} and has no upper end"
    return f"{level} {bounds.sides} confidence bound {rounded(lower if bounds.sides == 'lower' else upper)}"
