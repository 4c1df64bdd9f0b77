"""Pictures in which units are seen to fail: a lifeline for each of a few, or a dot for each of many."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, Mask
from relia_core.scenes import Area, Axis, Chart, Colour, Mark, Points, Rule
from relia_core.teaching import plot_ranges
from relia_core.teaching.lab import marks

State = tuple[Mask, str, Colour]  # which units are in it, its name, and its colour

_FINISHED = "Each line is one unit's life, and a cross marks its failure."
_RUNNING = "Each life ends in a cross (failed) or an arrow (still running)."
_CROWDED = 30  # with more lifelines than this, they are drawn thinner
_ASPECT = 1.2  # a grid has this many columns for each row


@dataclass(frozen=True)
class UnitGroup:
    """Some units that share a colour and a name in the legend.

    Attributes:
        lives: Their ages at failure.
        rows: The row of each, counted from 1 at the bottom. By default they follow the group before.
    """

    lives: Array
    name: str = ""
    colour: Colour = "blue"
    rows: ArrayLike | None = None


def lifelines(
    title: str,
    age: Axis,
    groups: Sequence[UnitGroup],
    now: float = math.inf,
    *,
    drags: str = "",
    height: int = 0,
    latest: Sequence[int] = (),
    behind: Sequence[Mark] = (),
    caption: str = "",
    tab: str = "Units",
) -> Chart:
    """Draw each unit's life up to the age `now`. It ends in a cross if the unit has failed, or else in an arrow.

    `drags` names the control that sets `now`, `height` keeps room for that many rows, the rows in `latest` are
    highlighted, and `behind` is drawn first. The `age` axis needs a range.
    """
    assert age.range
    reached, total = min(now, age.range[1]), sum(group.lives.size for group in groups)
    height, below = max(height, total), 0
    weight, size = (0.8, 1.1) if height <= _CROWDED else (0.35, 0.75)
    drawn = list(behind)
    for row in latest:
        drawn.append(Area(age.range, row + 0.5, row - 0.5, "Latest draw", "gold", 0.35))
    for group in groups:
        rows = below + 1 + np.arange(group.lives.size) if group.rows is None else np.asarray(group.rows)
        ends, failed = np.minimum(group.lives, reached), group.lives <= reached
        below += group.lives.size
        drawn += [
            marks.strokes([0, ends], [rows, rows], group.name, group.colour, weight),
            Points(ends[failed], rows[failed], colour=group.colour, symbol="x", size=1.2 * size),
            Points(ends[~failed], rows[~failed], colour=group.colour, symbol="triangle-right", size=size),
        ]
    if drags:
        drawn.append(Rule(now, drags=drags))
    caption = caption or (_RUNNING if drags else _FINISHED)
    return Chart(title, age, Axis("", (0.3, 1.1 * height + 0.6), hidden=True), drawn, caption, tab)


def censored_lifelines(
    title: str, age: Axis, times: Array, failed: Mask, now: float = math.inf, drags: str = ""
) -> Chart:
    """Draw censored data up to the age `now`, with the shortest time at the top. `drags` is as in `lifelines`."""
    order = np.lexsort((~failed, times))
    times, failed, rows = times[order], failed[order], np.arange(times.size, 0.0, -1)
    ends, over = np.minimum(times, now), times <= now
    drawn: list[Mark] = [
        marks.strokes([0, ends], [rows, rows], "", "blue", 0.8 if times.size <= _CROWDED else 0.35),
        Points(ends[over & failed], rows[over & failed], "Failed", "orange", "x", 1.3),
        Points(ends[over & ~failed], rows[over & ~failed], "Censored", "green", "circle-open", 1.2),
        Points(ends[~over], rows[~over], symbol="triangle-right"),
    ]
    if drags:
        drawn.append(Rule(now, drags=drags))
    y = Axis("", (0.3, 1.1 * times.size + 0.6), hidden=True)
    return Chart(title, age, y, drawn, "Each line is one unit's time under observation.", "Units")


def age_axis(end: float, lives: Array | None = None, title: str = "Age (hours)") -> Axis:
    """Make an axis from 0 to `end`, or further if that is needed to show all the `lives` to their failures."""
    longest = 0 if lives is None else 1.03 * float(lives.max())
    return Axis(title, (0, end if longest <= end else plot_ranges.round_up(longest)))


def grid(
    title: str,
    states: Sequence[State],
    places: int,
    caption: str,
    latest: int | None = None,
) -> Chart:
    """Draw a dot for each unit, in rows from the top left, with room for `places` of them.

    Each of the `states` says which units are in it, and gives its name and colour. Grey units have failed and
    are drawn small, and orange ones are failing and are drawn as crosses. The unit at index `latest` is marked.
    """
    across = 10 if places == 100 else math.ceil(math.sqrt(_ASPECT * places))  # ten by ten reads as per cent
    row, column = np.divmod(np.arange(states[0][0].size), across)
    size = min(26 / across, 1.6)
    looks = {"grey": ("circle", 0.5), "orange": ("x", 1.25)}
    drawn: list[Mark] = []
    if latest is not None:
        drawn.append(marks.latest(column[latest], -row[latest]))
    for chosen, name, colour in states:
        symbol, scale = looks.get(colour, ("circle", 1.0))
        drawn.append(Points(column[chosen], -row[chosen], name, colour, symbol, scale * size))
    x, y = Axis("", (-1, across), hidden=True), Axis("", (-math.ceil(places / across), 1), hidden=True)
    return Chart(title, x, y, drawn, caption, "Units")


def tally(happened: Mask) -> str:
    """Write how many of the draws so far had some outcome, as in "3 of 8"."""
    return f"{happened.sum():,} of {happened.size:,}"
