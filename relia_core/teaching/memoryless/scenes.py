"""The charts that compare a used item with a new one."""

import math
from collections.abc import Sequence

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.errors import ReliaError
from relia_core.formatting import per, percent, rounded_probability
from relia_core.lifetimes import Lifetime
from relia_core.scenes import (
    Area,
    Axis,
    Chart,
    Colour,
    Control,
    Line,
    Mark,
    Points,
    Readout,
    Rule,
    Scene,
    Values,
)
from relia_core.teaching import plot_ranges
from relia_core.teaching.lab import marks as lab_marks
from relia_core.teaching.lab import units
from relia_core.teaching.lab.experiment import draws
from relia_core.teaching.memoryless.items import OUTCOMES, Item
from relia_core.teaching.plot_ranges import Span

MOTION = Control(
    "motion",
    "Build the used curve",
    1,
    (0, 1),
    limits=(0, 1),
    plays=True,
    opens_playing=True,
    rests=(0, 0.5, 1),
)
UNITS = draws("units", "Simulated items", 5000, 10_000, most=50_000)
_SEEN = 100  # the items in the picture before the prediction
_MOST_LIFELINES = 30  # more simulated items than this are drawn as a histogram
_UNREACHABLE = 1e12  # past this H, the difference H(age + t) - H(age) has too few digits left to draw
_ALMOST_NEVER = 1e-9  # a smaller probability of failing is put into words, not written as a row of nines


def setting(item: Item, values: Values) -> Scene:
    """Draw what the student sees before predicting: a new item's reliability, with the used one's age marked.

    Args:
        item: The kind of item.
        values: The values of its controls.

    >>> from relia_core.teaching.memoryless import ITEMS
    >>> setting(ITEMS["fuse"], Values({"mean": 1, "age": 2})).headline
    '13.5% of new fuses last 2 years.'
    """
    life, age = item.make(values), values["age"]
    span, t = _times(item, life, values)
    marks: list[Mark] = [
        Line(t, life.reliability(t), steps=item.discrete),
        Rule(x=age, label="age of the used one", colour="orange", drags="age"),
        Points([age], [life.reliability(age)], colour="orange", size=1.3),
    ]
    chart = Chart(
        f"Reliability of a new {item.noun}",
        plot_ranges.time_axis(span, item.unit),
        plot_ranges.PROBABILITY,
        marks,
        f"This is the fraction of new {item.noun}s that last to each age.",
        "Reliability",
    )
    headline = f"{percent(life.reliability(age))} of new {item.noun}s last {item.amount(age)}."
    return Scene([chart, _batch(item, life, age)], headline, lead=True, main=1)


def _batch(item: Item, life: Lifetime, age: float) -> Chart:
    """Show a typical batch at this age. Its lives are evenly spaced quantiles, so the count agrees with the curve."""
    working = (np.random.default_rng(1).permutation(_SEEN) + 0.5) / _SEEN > life.unreliability(age)
    title = f"{working.sum()} of {_SEEN} {item.noun}s have lasted this long"
    states: list[tuple[Mask, str, Colour]] = [
        (working, "Still going", "blue"),
        (~working, "Ended" if item.discrete else "Failed", "grey"),
    ]
    return units.grid(
        title, states, _SEEN, f"Each dot is one {item.noun}, and the used one is one of the blue dots."
    )


def reveal(item: Item, values: Values) -> Scene:
    """Draw the answer: the used item's conditional reliability, R(age + t) / R(age), beside a new item's R(t).

    Args:
        item: The kind of item.
        values: The values of its controls, with "motion" (see `MOTION`), and a "seed" for the simulation,
            whose size may be given as "units".

    >>> from relia_core.teaching.memoryless import ITEMS
    >>> values = Values({"mean": 1, "age": 2, "next": 1, "motion": 1, "seed": 1})
    >>> reveal(ITEMS["fuse"], values).headline
    'As good as new: the used fuse lasts the next year with probability 0.3679, against 0.3679 for a new one.'
    """
    life, age, horizon = item.make(values), values["age"], values["next"]
    if life.cumulative_hazard(age) > _UNREACHABLE:
        raise ReliaError(f"No {item.noun} lasts {item.amount(age)}. Give an earlier age.")
    used = life.given_survival(age)
    span, t = _times(item, life, values)
    headline = (
        f"{OUTCOMES[item.outcome(values)]}: the used {item.noun} lasts the next "
        f"{item.amount(horizon).removeprefix('1 ')} with "
        f"probability {_chance(used, horizon)}, against {_chance(life, horizon)} for a new one."
    )
    readouts = [
        Readout.of("Mean time to failure (MTTF) of a new one", item.mean(life), item.unit),
        Readout.of("Mean residual life of the used one", item.mean(used), item.unit),
        Readout("New ones that reach this age", percent(life.reliability(age))),
    ]
    charts = [
        _cut_and_slide(item, life, used, span, t, values),
        _next_interval(item, life, span, t, values),
        _population(item, life, used, span, values),
    ]
    return Scene(charts, headline, readouts, lead=True)


def _chance(life: Lifetime, horizon: float) -> str:
    lasts, fails = life.reliability(horizon), life.unreliability(horizon)
    return "almost 1" if 0 < fails < _ALMOST_NEVER else rounded_probability(lasts, fails)


def _new_and_used(x: Sequence[float], y: Sequence[float], named: bool) -> list[Mark]:
    """Mark the new item and the used one, in the same style on every chart."""
    return [
        Points(x[:1], y[:1], "New" * named, size=1.5),
        Points(x[1:], y[1:], "Used" * named, "orange", "diamond", 1.2),
    ]


def _times(item: Item, life: Lifetime, values: Values) -> tuple[Span, Array]:
    span = values.hold(
        "span", lambda: (0.0, max(item.reach(life), plot_ranges.round_up(1.2 * values["age"])))
    )
    t = plot_ranges.time_grid(life, span)
    return span, np.unique(np.ceil(t)) if item.discrete else t


def _cut_and_slide(item: Item, life: Lifetime, used: Lifetime, span: Span, t: Array, values: Values) -> Chart:
    """Show how the tail of R(t) becomes the conditional reliability.

    As "motion" goes from 0 to 0.5, the tail is divided by R(age). From 0.5 to 1, it slides back to time 0.
    """
    age, horizon, motion, steps = values["age"], values["next"], values["motion"], item.discrete
    since = t if steps else np.union1d(t, plot_ranges.time_grid(used, span, points=2))
    left, reached = used.reliability(since), life.reliability(age)
    size = reached + (1 - reached) * min(2 * motion, 1)
    shift = age * min(2 - 2 * motion, 1)
    lasting = [life.reliability(horizon), size * used.reliability(horizon)]
    x, y = age + since, reached * left
    if steps:
        x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    marks: list[Mark] = [
        Area(x, y, name="The tail beyond that age", colour="orange"),
        Line(t, life.reliability(t), "New", weight=1.5, steps=steps),
        Line(age + since, left, "Rescaled", "grey", "dot", 0.7, steps),
        Line(shift + since, size * left, "Used", "orange", "dash", 1.2, steps),
        Rule(x=age, label="age", colour="orange", drags="age"),
        *_new_and_used([horizon, shift + horizon], lasting, named=False),
    ]
    caption = "The dashed tail becomes the used item's conditional reliability: its chance of lasting a further time."
    axes = plot_ranges.time_axis(span, item.unit), Axis("Reliability", (0, 1.03))
    return Chart(_stage(motion), *axes, marks, caption, "Cut and slide")


def _stage(motion: float) -> str:
    if motion == 0:
        return "Step 1: cut the curve at the used item's age"
    if motion <= 0.5:
        return "Step 2: divide the tail by its height, so that it starts at 1"
    return (
        "Step 3: slide the tail back to time 0"
        if motion < 1
        else "The tail, cut, rescaled and slid back to time 0"
    )


def _next_interval(item: Item, life: Lifetime, span: Span, t: Array, values: Values) -> Chart:
    """Plot the probability of failing in the next interval, 1 - R(age + t) / R(age), against the age."""
    age, horizon = values["age"], values["next"]
    ages = np.append(t, age)
    with np.errstate(invalid="ignore"):
        chance = -np.expm1(life.cumulative_hazard(ages) - life.cumulative_hazard(ages + horizon))
    marks: list[Mark] = [
        Points(t, chance[:-1], colour="grey", size=0.6)
        if item.discrete
        else Line(t, chance[:-1], colour="grey"),
        *_new_and_used([0, age], [life.unreliability(horizon), chance[-1]], named=True),
    ]
    top = min(1.3 * float(np.nanmax(chance, initial=0)), 1.05) or 1
    title = f"Probability of failing in the next {item.amount(horizon).removeprefix('1 ')}"
    axes = plot_ranges.time_axis(span, item.unit, "Age"), Axis("Probability", (0, top))
    return Chart(title, *axes, marks, "A level line means that age makes no difference.", "Risk by age")


def _population(item: Item, life: Lifetime, used: Lifetime, span: Span, values: Values) -> Chart:
    """Simulate new units, discard those that fail before the age, and plot the lives that the rest have left."""
    age, lives = values["age"], life.sample(int(values.get("units", UNITS.default)), seed=int(values["seed"]))
    left = lives[lives > age] - age
    if lives.size <= _MOST_LIFELINES:
        return _lifelines(item, np.ceil(lives) if item.discrete else lives, span, age)
    if item.discrete:  # a bar for each throw, or for the same whole number of them
        each = math.ceil(span[1] / 60)
        bins = math.ceil(span[1] / each)
        x = np.arange(1, each * bins + 1, each, dtype=float)
        bars = plot_ranges.histogram(np.ceil(left), (0.5, each * bins + 0.5), "Simulated", bins)
        exact = used.reliability(x - 1) * used.unreliability(1)
    else:
        x = plot_ranges.time_grid(used, span)
        bars, exact = plot_ranges.histogram(left, span, "Simulated", bins=40), used.pdf(x)
    top = max(plot_ranges.height(used, "pdf", x, exact), float(np.max(bars.y)))
    marks: list[Mark] = [bars, Line(x, exact, "Exact", "orange", "dash")]
    if lives[-1] > age:
        marks.append(lab_marks.latest(lives[-1] - age))
    title = f"Life left for the {left.size:,} of {lives.size:,} that reached that age"
    y = Axis(per(item.unit).capitalize(), (0, 1.15 * top or 1))
    return Chart(title, plot_ranges.time_axis(span, item.unit, "Life left"), y, marks, tab="Simulation")


def _lifelines(item: Item, lives: Array, span: Span, age: float) -> Chart:
    rows, reached = 1 + np.arange(lives.size), lives > age
    groups = [
        units.UnitGroup(lives[reached], "Survivors", "orange", rows[reached]),
        units.UnitGroup(lives[~reached], "Failed before that age", "grey", rows[~reached]),
    ]
    return units.lifelines(
        f"{units.tally(reached)} reached that age",
        plot_ranges.time_axis(span, item.unit, "Age"),
        groups,
        height=10,
        behind=[Rule(age, colour="orange", drags="age")],
        tab="Simulation",
    )
