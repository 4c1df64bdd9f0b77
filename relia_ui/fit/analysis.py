"""One set of data under one set of options, and all that is worked out from them, each thing once."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from relia_core import FitResult, LifeData, ReliaError, fit, fitting
from relia_core.caching import Memo
from relia_core.data import Caution
from relia_core.data.reader.kinds.times_between_failures import describe_gaps
from relia_core.fitting import Bounds, NoEstimate, ProbabilityPlot
from relia_core.fitting.diagnostics.answer_range import answer_of
from relia_core.fitting.diagnostics.goodness_of_fit import quick_test
from relia_core.fitting.diagnostics.model_selection import USUAL_CANDIDATES
from relia_core.fitting.labels import rows_by_label
from relia_core.fitting.nonparametric.kaplan_meier import last_time
from relia_core.fitting.options import Progress
from relia_core.formatting import percent
from relia_core.lifetimes import Family

Result = TypeVar("Result")

LARGE = 20_000  # rows, past which slow work waits until it is asked for
PLAIN_UNIT = "time units"
_CONSTANT_ONLY = "The exponential cannot show that, because its hazard rate is constant."
_AT_ODDS = {  # what to add where the data's pattern is not the fitted distribution's
    ("exponential", "wear-out"): _CONSTANT_ONLY,
    ("exponential", "early failures"): _CONSTANT_ONLY,
    ("exponential2", "wear-out"): "This fit explains that by its guaranteed life alone.",
    ("exponential2", "early failures"): _CONSTANT_ONLY,
}


@dataclass(frozen=True)
class FitOptions:
    dist: str = "weibull"
    method: str = "mle"
    fixed: tuple[tuple[str, float], ...] = ()
    positions: str = "exact"
    ties: str = "each"
    level: float = 0.9
    sides: str = "two"
    kind: str = "auto"

    @property
    def estimator(self) -> tuple[str, str, tuple[tuple[str, float], ...], str, str]:
        """The options that decide the estimate; the rest decide only its bounds."""
        return self.dist, self.method, self.fixed, self.positions, self.ties

    @property
    def arguments(self) -> tuple[str, str, dict[str, float], str, str]:
        """For `fit`, `fit_groups` and `fit_modes`, after the data."""
        return self.dist, self.method, dict(self.fixed), self.positions, self.ties


@dataclass(frozen=True)
class Estimate:
    """A fitted quantity. `basis` says what its bounds rest on, or why it has none."""

    value: float
    bounds: Bounds | None
    basis: str
    caution: str | None = None  # that it lies far outside the data


@dataclass(frozen=True)
class Analysis:
    """`truth` is the distribution that simulated data were drawn from.

    With `repaired`, the rows are times between the failures of repaired machines, not the lives of units.
    """

    data: LifeData
    options: FitOptions
    unit: str = PLAIN_UNIT
    memo: Memo = field(default_factory=Memo)
    truth: Family | None = None
    fitted: FitResult | None = None  # where the data arrive already fitted, as a group or a mode does
    repaired: bool = False

    def keep(self, what: Hashable, make: Callable[[], Result]) -> Result:
        """Something that depends on the data and on every option."""
        return self.memo.get((what, self.data, self.options, self.unit), make)

    def part(self, result: FitResult) -> "Analysis":
        """The same questions, asked of one group or one failure mode. Its answers are not kept."""
        return replace(self, data=result.data, memo=Memo(), truth=None, fitted=result)

    @property
    def sample(self) -> str:
        """The size and make-up of the data, in words."""
        return describe_gaps(self.data) if self.repaired else self.data.summary()

    @property
    def is_large(self) -> bool:
        return len(self.data) > LARGE

    @property
    def usual_span(self) -> float:
        """The greatest age that the calculator and the table of reliabilities open on."""
        return last_time(self.data)

    @property
    def can_rank(self) -> bool:
        """Whether other distributions can be compared without waiting to be asked."""
        return self.result.has_estimate and (self.is_ranked or not self.is_large)

    @property
    def result(self) -> FitResult:
        def make() -> FitResult:
            """Every method has the same likelihood, so they share the costly work behind its bounds."""
            result = fit(data, *options.arguments)
            shared = self.memo.get(("likelihood", data, options.dist, options.fixed), lambda: result.problem)
            return replace(result, problem=shared)

        data, options = self.data, self.options
        return self.fitted or self.memo.get(("fit", data, options.estimator), make)

    @property
    def refusal(self) -> ReliaError | None:
        """Why there is no result, if there is none."""
        try:
            _ = self.result
        except ReliaError as refusal:
            return refusal
        return None

    @property
    def life(self) -> Family:
        if not self.result.has_estimate:
            raise NoEstimate(
                "No unit has failed, so there is no fitted distribution to show here. "
                "The Answer and Predictions tabs give lower confidence bounds on life."
            )
        return self.result.distribution

    @property
    def kind(self) -> str:
        """The kind of bounds that was asked for, or `auto` if that kind does not apply."""
        asked = self.options.kind
        return asked if asked == "auto" or asked in self.result.bound_kinds else "auto"

    @property
    def notes(self) -> tuple[str, ...]:
        notes, options = list(self.result.notes), self.options
        if not self.result.has_estimate and options.sides == "two":
            notes.append(
                f"Taken alone, each lower bound on life has {percent((1 + options.level) / 2, 4)} confidence."
            )
        if self.kind != options.kind:
            asked = fitting.KINDS[options.kind]
            notes.append(f"The {asked} bounds do not apply here, so the method was chosen automatically.")
        return tuple(notes)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """Those of the fit, or those of the file alone if there is no fit."""
        if self.refusal:
            return self.data.cautions
        return self.memo.get(("cautions", self.data, self.options.estimator), lambda: self.result.cautions)

    @property
    def check(self) -> fitting.Goodness | None:
        """The test of fit behind the verdict; None if the data cannot be tested."""
        return quick_test(self.result.problem)

    @property
    def finding(self) -> fitting.Verdict:
        def make() -> fitting.Verdict:
            try:
                return fitting.verdict(self.result, self.options.level, self.kind)
            except ReliaError:  # this kind of bounds does not apply to the shape
                return fitting.verdict(self.result, self.options.level)

        return self.keep("verdict", make)

    @property
    def verdict(self) -> str:
        found = self.finding
        return f"{found.sentence} {_AT_ODDS.get((self.result.name, found.pattern), '')}".strip()

    @property
    def plot(self) -> ProbabilityPlot:
        level, sides = self.options.level, self.options.sides
        return self.keep("plot", lambda: fitting.probability_plot(self.result, level, sides, self.kind))

    @property
    def group_labels(self) -> tuple[str, ...]:
        """Empty if there is no such column, or if it has too many values to fit each."""
        return labels_of(self.data, "group", self.memo)

    @property
    def mode_labels(self) -> tuple[str, ...]:
        return labels_of(self.data, "mode", self.memo)

    @property
    def groups(self) -> fitting.GroupFits:
        return self._fitted(fitting.fit_groups)

    @property
    def modes(self) -> fitting.ModeFits:
        return self._fitted(fitting.fit_modes)

    @property
    def hazard_check(self) -> fitting.HazardCheck:
        data, level = self.data, self.options.level
        return self.memo.get(("hazard", data, level), lambda: fitting.check_constant_hazard(data, level))

    def histogram(self, bins: int | None = None) -> fitting.Histogram:
        return self.memo.get(("histogram", self.data, bins), lambda: fitting.histogram(self.data, bins))

    @property
    def candidates(self) -> tuple[str, ...]:
        """The distributions to compare: the usual ones, and the one in use."""
        return tuple(dict.fromkeys((*USUAL_CANDIDATES, self.options.dist)))

    @property
    def is_ranked(self) -> bool:
        return ("ranking", self.data, self.candidates) in self.memo

    def ranking(self, progress: Progress | None = None) -> fitting.Ranking:
        key = ("ranking", self.data, self.candidates)
        return self.memo.get(key, lambda: fitting.rank_fits(self.data, self.candidates, progress))

    @property
    def is_tested(self) -> bool:
        return ("goodness", self.data, self.options.estimator, True) in self.memo

    def goodness(self, simulate: bool, progress: Progress | None = None) -> fitting.Goodness:
        return self.memo.get(
            ("goodness", self.data, self.options.estimator, simulate),
            lambda: fitting.goodness_of_fit(self.result, None if simulate else 0, progress=progress),
        )

    def bounds(self, quantity: str, at: Any = None, age: float | None = None) -> Bounds:
        return self.result.bounds(quantity, at, self.options.level, self.options.sides, self.kind, age)

    def estimate(self, quantity: str, at: float | None = None, age: float | None = None) -> Estimate:
        """An estimate is still worth having where it has no bounds. It is nan where there is none."""
        try:
            value = value_of(self.life, quantity, at, age) if self.result.has_estimate else math.nan
        except ReliaError as refusal:  # no unit reaches this age
            return Estimate(math.nan, None, str(refusal))
        if quantity in self.result.fixed:
            return Estimate(self.result.fixed[quantity], None, "")
        reach = {"mean": value, "quantile": value, "reliability": (at or 0.0) + (age or 0.0)}.get(quantity)
        caution = None if reach is None or math.isnan(reach) else self.extrapolation(reach)
        try:
            bounds = self.bounds(quantity, at, age)
        except ReliaError as refusal:
            return Estimate(value, None, str(refusal), caution)
        return Estimate(value, bounds, bounds.basis, caution)

    def extrapolation(self, t: float) -> str | None:
        return fitting.extrapolation(self.result, t)

    def _fitted(self, fitter: Callable[..., Result]) -> Result:
        key = (fitter, self.data, self.options.estimator)
        return self.memo.get(key, lambda: fitter(self.data, *self.options.arguments))


def labels_of(data: LifeData, column: str, memo: Memo) -> tuple[str, ...]:
    def make() -> tuple[str, ...]:
        used = (data.count > 0) & (~data.right_censored if column == "mode" else True)
        return tuple(rows_by_label(getattr(data, column), used, column))

    try:
        return memo.get((column, data), make)
    except ReliaError:
        return ()


def value_of(life: Family, quantity: str, at: float | None = None, age: float | None = None) -> float:
    """A quantity of `FitResult.bounds`, for one distribution."""
    return life.spelled(quantity) if at is None and quantity != "mean" else answer_of(life, quantity, at, age)
