"""One repair history under the user's settings, with each result worked out once. It needs no Streamlit."""

from dataclasses import dataclass, field

from relia_core import ReliaError, RepairData, RepairFit, fit_repairs, mean_cumulative_function, repairable
from relia_core.caching import Memo
from relia_core.data import Caution
from relia_core.fitting import Bounds
from relia_core.formatting import duration, percent, rounded
from relia_core.teaching.plot_ranges import round_up

MODELS = {"power_law": "Power law", "constant_rate": "Constant rate"}
_DOUBTS = {  # the cautions that a forecast must carry with it
    "poor_fit": "the power law fits these repairs poorly",
    "shape_disagrees": "the power law contradicts the trend within the machines",
    "long_silence": "the record has a long spell with no repairs",
    "no_end": "records that stop at a repair make it too high",
}
_AHEAD = 0.2  # of the mean record; the horizon until the user sets one


def usual_horizon(history: RepairData) -> float:
    return round_up(_AHEAD * history.exposure / history.machines)


@dataclass(frozen=True, eq=False)
class RepairStudy:
    """A history with its time `unit`, the confidence `level`, and the `horizon` of the forecast.

    `is_chosen` says whether the user set that horizon.
    """

    history: RepairData
    unit: str
    level: float
    horizon: float
    memo: Memo = field(default_factory=Memo)
    is_chosen: bool = True

    @property
    def fit(self) -> RepairFit:
        """The power law. Where it has no estimate, this raises the `ReliaError` that says why."""
        return self.memo.get("power law", lambda: fit_repairs(self.history))

    @property
    def refusal(self) -> str:
        """Why there is no power law, or "" if there is one."""
        try:
            _ = self.fit
        except ReliaError as refusal:
            return str(refusal)
        return ""

    @property
    def tests(self) -> repairable.TrendTests:
        if not self.refusal:
            return self.fit.tests
        return self.memo.get("trend tests", lambda: repairable.trend_tests(self.history))

    @property
    def verdict(self) -> repairable.RepairVerdict:
        return repairable.repair_verdict(self.history, self.tests)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return repairable.repair_cautions(self.history) if self.refusal else self.fit.cautions

    @property
    def curve(self) -> repairable.MeanCumulativeFunction:
        return self.memo.get("mcf", lambda: mean_cumulative_function(self.history))

    @property
    def duane(self) -> repairable.DuanePlot:
        return self.memo.get("duane", lambda: repairable.duane_plot(self.history))

    @property
    def availability(self) -> repairable.RepairAvailability | None:
        if self.history.downtimes is None or not self.history.timed.repairs:
            return None
        return repairable.repair_availability(self.history, self.level)

    @property
    def has_no_trend(self) -> bool:
        return self.verdict.pattern in ("steady", "too_few")

    @property
    def model(self) -> str:
        """What the forecast rests on. A slope that the data do not show is not carried forward."""
        return "constant_rate" if self.has_no_trend else "power_law"

    def bounds(self, quantity: str, kind: str = "auto") -> Bounds:
        return self.memo.get(
            (quantity, self.level, kind), lambda: self.fit.bounds(quantity, self.level, kind)
        )

    def forecast(self, horizon: float | None = None, model: str = "") -> repairable.RepairForecast:
        asked = (horizon or self.horizon, self.level, model or self.model)
        return self.memo.get(("forecast", asked), lambda: self.fit.forecast(*asked))

    @property
    def sample(self) -> str:
        return f"{self.history.summary()}, in {rounded(self.history.exposure, self.unit)} of operation"

    @property
    def outlook(self) -> str:
        """The forecast in a sentence or two, with whatever undermines it."""
        ahead, span = self.forecast(), duration(self.horizon, self.unit)
        basis = "If the fitted trend goes on" if ahead.model == "power_law" else "At the average rate so far"
        machines = self.history.machines
        when = (
            f"in the next {span}"
            if machines == 1
            else f"in all while the {machines:,} machines run another {span}"
        )
        bounds = (
            f"{percent(self.level)} prediction bounds: {count_text(ahead.lower)} to {count_text(ahead.upper)}"
        )
        said = f"{basis}, expect {expected_text(ahead.expected)} {when} ({bounds})."
        doubts = [_DOUBTS[caution.code] for caution in self.cautions if caution.code in _DOUBTS]
        if self.verdict.pattern == "unclear":
            doubts.append("the fitted trend may not go on")
        if doubts:
            said += f" Do not rely on this: {'; '.join(doubts)}."
        if self.horizon > self.history.exposure / self.history.machines:
            said += " This looks further ahead than the record looks back, so it is an extrapolation."
        return said

    @property
    def uptime(self) -> str:
        """What the stoppages cost, in a sentence, or "" if the file has no downtimes."""
        if (found := self.availability) is None:
            return ""
        factor, unit = self.repair_unit
        return (
            f"A repair took {rounded(found.mttr.estimate * factor, unit)} on average (MTTR), and the availability "
            f"was {percent(found.availability.estimate, 4)}."
        )

    @property
    def repair_unit(self) -> tuple[float, str]:
        """The factor and the unit in which to show downtimes: hours, where they are small fractions of a day."""
        lengths = self.history.downtimes
        return (
            (24.0, "hours")
            if self.unit == "days" and lengths is not None and lengths.mean() < 2
            else (1.0, self.unit)
        )


def expected_text(count: float) -> str:
    shown = rounded(float(f"{count:.3g}"))
    return f"{shown} repair{'' if shown == '1' else 's'}"


def count_text(count: float) -> str:
    return f"{count:,.0f}" if count < 1e9 else rounded(count)
