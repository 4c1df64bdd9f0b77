"""The explorer's charts of the reliability functions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import number, rounded, unit_of
from relia_core.lifetimes import Bathtub, Lifetime
from relia_core.lifetimes.families.guide import FUNCTION_SYMBOLS
from relia_core.scenes import (
    SEED,
    Area,
    Axis,
    Chart,
    Colour,
    Dash,
    Line,
    Mark,
    Note,
    Points,
    Rule,
    Scene,
    Values,
    colour,
)
from relia_core.teaching import plot_ranges
from relia_core.teaching.explorer import bathtub
from relia_core.teaching.explorer.numbers import key_numbers
from relia_core.teaching.explorer.questions import Outcome, answer
from relia_core.teaching.explorer.subjects import Subject
from relia_core.teaching.lab import experiment
from relia_core.teaching.plot_ranges import Span
from relia_core.teaching.reliability_functions import FUNCTION_NAMES, FUNCTION_SENTENCES, FUNCTION_TABS

SAMPLE_CONTROLS = (experiment.draws("n", "Sample size", 200, 10_000, most=100_000), SEED)
_PIN_DASHES: tuple[Dash, ...] = ("dash", "dot", "dashdot")
_HIGHEST = 1e200  # curves are clipped to this, so that scaling them for the screen cannot overflow
_BATHTUB_WALLS = 5  # times the lowest hazard rate; showing higher walls would flatten the floor out of sight
_DWARFED = 10  # a curve looks like zero on an axis that is this many times as high
_MOST_FAILED = np.array([0.9])  # past this fraction, a curve may run off the top so that another can be seen
_NARROWEST_HISTOGRAM = 1e-3  # of the time axis; narrower bars could not be seen


@dataclass(frozen=True)
class View:
    """The explorer's settings, apart from the values of its sliders.

    Attributes:
        subject: The distribution on show.
        unit: The unit of time.
        function: The name of one reliability function, such as "hazard", or "all" for all six.
        question: A key of `QUESTIONS`.
        pins: Other distributions, drawn beside it for comparison.
        until: The end of the time axis, or 0 to have it chosen automatically.

    >>> view = View(Subject("weibull", {"eta": 1000, "beta": 2}), function="hazard")
    >>> [chart.title for chart in view.scene(Values({"eta": 1000, "beta": 3})).charts]
    ['Hazard rate (failure rate) h(t)']
    """

    subject: Subject
    unit: str = "hours"
    function: str = "all"
    question: str = "none"
    pins: Sequence[Subject] = ()
    until: float = 0.0

    def span(self, life: Lifetime) -> Span:
        """Choose the start and end of the time axis, so that it suits the pinned distributions too.

        Args:
            life: The distribution on show, with the sliders' present values.
        """
        if self.until:
            return min(plot_ranges.time_span([life])[0], 0.0), self.until
        return plot_ranges.time_span([life, *(pin.life for pin in self.pins)])

    def scene(self, values: Values) -> Scene:
        """Make the charts, the answer to the question and the key figures.

        Args:
            values: The sliders' values by name: the distribution's parameters, and those of any question or
                sample.
        """
        subject = replace(self.subject, values={name: values[name] for name in self.subject.values})
        life = subject.life
        span = values.hold("span", lambda: self.span(life))
        asked = answer(self.question, life, values, self.unit) if "age" in values else None
        lives = [subject, *self.pins]
        grids = [plot_ranges.time_grid(each.life, span) for each in lives]
        charts = []
        for function in FUNCTION_NAMES if self.function == "all" else [self.function]:
            marks, top = self._curves(function, lives, grids)
            if function == "pdf" and "n" in values:
                draws = life.sample(int(values["n"]), seed=int(values["seed"]))
                bars = plot_ranges.histogram(draws, _covered(draws, span), f"Sample of {draws.size:,}")
                marks.insert(0, replace(bars, colour="green"))
                marks.append(Points(draws[-1:], [0], "Latest draw", "gold", "diamond", 1.5))
                top = max(top, float(np.max(bars.y)))
            x, y = plot_ranges.time_axis(span, self.unit), self._y_axis(function, top)
            if isinstance(life, Bathtub):
                marks += bathtub.service_marks(span[1], values, labelled=self.function != "all")
                marks += bathtub.cause_marks(life, grids[0], top) if function == "hazard" else []
            if asked:
                marks += _shading(life, function, grids[0], asked) + self._handles(function, values, asked)
            title = f"{FUNCTION_NAMES[function]} {FUNCTION_SYMBOLS[function]}(t)"
            caption = FUNCTION_SENTENCES[function]
            if isinstance(life, Bathtub) and self.function == "hazard":
                caption += f" {bathtub.CAPTION}"
            marks.sort(key=lambda mark: isinstance(mark, Points))  # so that no shading hides a point
            charts.append(Chart(title, x, y, marks, caption, FUNCTION_TABS[function]))
        main = list(FUNCTION_NAMES).index("hazard") if self.function == "all" else 0
        headline = self._headline(subject, values, asked)
        return Scene(charts, headline, key_numbers(life, self.unit), linked=True, main=main)

    def _headline(self, subject: Subject, values: Values, asked: Outcome | None) -> str:
        if not isinstance(subject.life, Bathtub):
            return asked.sentence if asked else subject.label
        if asked:
            return f"{asked.sentence} This leaves out burn-in and replacement."
        return bathtub.service_sentence(subject.life, values, self.unit)

    def _handles(self, function: str, values: Values, asked: Outcome) -> list[Mark]:
        """Mark the question's times with lines that can be dragged. A design life is moved by its target."""
        times = {"survive": ["t"], "between": ["from", "to"], "life": []}[self.question]
        marks: list[Mark] = [Rule(values[name], drags=name) for name in times]
        if self.question == "life":
            marks.append(Rule(asked.value))
            if function == "reliability":
                marks.append(Rule(y=values["target"], label="target", drags="target"))
        if asked.age:
            marks.append(Rule(asked.age, label="age", colour="orange", drags="age"))
        return marks

    def _curves(
        self, function: str, lives: Sequence[Subject], grids: Sequence[Array]
    ) -> tuple[list[Mark], float]:
        marks: list[Mark] = []
        reaches = []
        for index, (subject, t) in enumerate(zip(lives, grids, strict=True)):
            y = getattr(subject.life, function)(t)
            reach = plot_ranges.height(subject.life, function, t, y)
            if function == "hazard" and isinstance(subject.life, Bathtub):
                reach = min(reach, _BATHTUB_WALLS * float(y.min()))
            reaches.append(reach)
            name = "All causes together" if subject.kind == "bathtub" and not self.pins else subject.label
            dash = _PIN_DASHES[(index - 1) % 3] if index else "solid"
            drawn = np.where(np.isfinite(y), np.minimum(y, _HIGHEST), y)
            marks.append(Line(t, drawn, name, colour(index), dash))
        top = max(reaches)
        if function in ("hazard", "cumulative_hazard") and top > _DWARFED * min(reaches):
            in_use = (_height_in_use(each.life, function, t) for each, t in zip(lives, grids, strict=True))
            top = min(top, max(min(reaches), *in_use)) or top
        if function == "mean_residual_life" and lives[0].life.mean == math.inf:
            marks.append(Note((grids[0][0] + grids[0][-1]) / 2, (top or 1) / 2, "infinite at every age"))
        return marks, top

    def _y_axis(self, function: str, top: float) -> Axis:
        if function in ("reliability", "unreliability"):
            return plot_ranges.PROBABILITY
        titles = {"cumulative_hazard": "H (no unit)", "mean_residual_life": f"Life left ({self.unit})"}
        return Axis(titles.get(function, f"Per {unit_of(1, self.unit)}"), (0, 1.12 * min(top or 1, _HIGHEST)))


def _height_in_use(life: Lifetime, function: str, t: Array) -> float:
    """Find how high a curve gets before most units have failed. A wear-out hazard rate soars long after that."""
    last = plot_ranges.failing_times(life, _MOST_FAILED)
    return plot_ranges.height(life, function, t, np.where(t <= last, getattr(life, function)(t), np.nan))


def _covered(draws: Array, span: Span) -> Span:
    """Find the part of the axis that a sample covers, so that no bar is drawn where nothing can fail."""
    first, last = max(float(draws.min()), span[0]), min(math.nextafter(draws.max(), math.inf), span[1])
    return (first, last) if last - first > _NARROWEST_HISTOGRAM * (span[1] - span[0]) else span


def _shading(life: Lifetime, function: str, t: Array, asked: Outcome) -> list[Mark]:
    """Mark the answer on a chart: as an area under the density, or a height on the reliability or unreliability.

    For a used unit, the height is on the conditional curve, which starts afresh at the unit's age.
    """
    ends = [end for end in asked.event if t[0] <= end <= t[-1]]
    if function == "pdf":
        start, end = asked.event
        counted = (
            f"Units that survive past {rounded(start)}"
            if end == math.inf
            else "Units that fail in the interval"
        )
        reached = f"Units that reach {number(asked.age or 0)}"
        tail = [_area(life, t, (asked.age, math.inf), reached, "grey")] if asked.age else []
        return [*tail, _area(life, t, asked.event, counted, "blue")]
    if function not in ("reliability", "unreliability"):
        return []
    if not asked.age:
        return [Points(ends, getattr(life, function)(ends))]
    used, later = getattr(life.given_survival(asked.age), function), np.append(asked.age, t[t > asked.age])
    return [
        Line(later, used(later - asked.age), f"Conditional on survival to {number(asked.age)}", "grey"),
        Points(ends, used(np.subtract(ends, asked.age)), colour="grey"),
    ]


def _area(life: Lifetime, t: Array, stretch: Span, name: str, ink: Colour) -> Area:
    x = np.unique(np.clip(np.append(t, stretch), *np.clip(stretch, t[0], t[-1])))
    return Area(x, life.pdf(x), name=name, colour=ink, opacity=0.35)
