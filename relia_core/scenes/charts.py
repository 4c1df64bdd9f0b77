"""A chart and its marks. All text is plain; a mark with a name is listed in the legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from numpy.typing import ArrayLike

Colour = Literal["blue", "orange", "green", "purple", "gold", "sky", "grey"]
Dash = Literal["solid", "dash", "dot", "dashdot"]


def colour(index: int) -> Colour:
    """Choose the colour of one of several like things. Grey is left out, as it is kept for reference lines.

    Args:
        index: The thing's place among them, from 0. The colours repeat after six.

    >>> colour(0), colour(1), colour(6)
    ('blue', 'orange', 'blue')
    """
    choices: tuple[Colour, ...] = get_args(Colour)[:-1]
    return choices[index % len(choices)]


@dataclass(frozen=True)
class Line:
    """A curve through some points, which is broken wherever a value is not finite.

    Attributes:
        x: The points' x values.
        y: Their y values.
        name: Its name in the legend. Without one, it is not listed there.
        colour: Its colour.
        dash: Its pattern of dashes.
        weight: Its thickness, as a multiple of the usual one.
        steps: Whether each value holds until the next x, as in a Kaplan-Meier estimate.

    >>> Line([0, 10, 20], [1.0, 0.5, 0.0], name="Kaplan-Meier", steps=True).dash
    'solid'
    """

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    colour: Colour = "blue"
    dash: Dash = "solid"
    weight: float = 1.0
    steps: bool = False


@dataclass(frozen=True)
class Points:
    """A set of separate markers.

    Attributes:
        x: The points' x values.
        y: Their y values.
        name: Its name in the legend. Without one, it is not listed there.
        colour: Its colour.
        symbol: The marker's shape, by its name in Plotly.
        size: The marker's size, as a multiple of the usual one.
        tips: For each point, the text to show on hovering in place of its coordinates.
        picks: For each point, the text that the page is sent when the point is clicked or chosen by keyboard.

    >>> Points([120, 340], [0.3, 0.7], name="Failures").symbol
    'circle'
    """

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    colour: Colour = "blue"
    symbol: str = "circle"
    size: float = 1.0
    tips: Sequence[str] = ()
    picks: Sequence[str] = ()


@dataclass(frozen=True)
class Bars:
    """A set of upright bars, as in a histogram.

    Attributes:
        x: The centre of each bar.
        y: The height of each bar.
        width: One width for all the bars, or one for each, in the units of x.
        name: Its name in the legend. Without one, it is not listed there.
        colour: Its colour.

    >>> Bars(x=[50, 150], y=[7, 3], width=100).colour
    'sky'
    """

    x: ArrayLike
    y: ArrayLike
    width: ArrayLike
    name: str = ""
    colour: Colour = "sky"


@dataclass(frozen=True)
class Area:
    """The shaded region between two curves, such as a confidence band.

    Attributes:
        x: The x values that the curves share.
        upper: The upper curve's y values.
        lower: The lower curve's y values, or one value for all.
        name: Its name in the legend. Without one, it is not listed there.
        colour: Its colour.
        opacity: How solid the shading is, from 0 to 1.

    >>> Area([0, 1, 2], upper=[1.0, 0.4, 0.1]).lower
    0.0
    """

    x: ArrayLike
    upper: ArrayLike
    lower: ArrayLike = 0.0
    name: str = ""
    colour: Colour = "blue"
    opacity: float = 0.2


@dataclass(frozen=True)
class Rule:
    """A straight reference line across the whole chart. Give either `x` or `y`.

    Attributes:
        x: Where an upright line stands.
        y: Where a horizontal line lies.
        label: The words beside the line.
        colour: Its colour.
        drags: The name of the control whose value is the line's `x` or `y`. The line then has a handle, and
            dragging it on the chart moves that control.

    >>> Rule(x=1000, label="MTTF").colour
    'grey'
    """

    x: float | None = None
    y: float | None = None
    label: str = ""
    colour: Colour = "grey"
    drags: str = ""


@dataclass(frozen=True)
class Zone:
    """A shaded stretch of the x axis, as tall as the chart.

    Attributes:
        start: The x at which it starts.
        end: The x at which it ends.
        label: The words shown in it.
        colour: Its colour.

    >>> Zone(0, 100, "Burn-in")
    Zone(start=0, end=100, label='Burn-in', colour='grey')
    """

    start: float
    end: float
    label: str = ""
    colour: Colour = "grey"


@dataclass(frozen=True)
class Note:
    """Some words at a point of the chart.

    Attributes:
        x: The point's x value.
        y: Its y value.
        text: The words.
        align: Whether the point is at the centre of the words or at their left end.

    >>> Note(1000, 0.632, "63.2% have failed").text
    '63.2% have failed'
    """

    x: float
    y: float
    text: str
    align: Literal["center", "left"] = "center"


Mark = Line | Points | Bars | Area | Rule | Zone | Note


@dataclass(frozen=True)
class Axis:
    """One axis of a chart.

    Attributes:
        title: The words along the axis.
        range: Its lowest and highest values. Without a range, the axis fits the marks.
        log: Whether its scale is logarithmic.
        from_zero: Whether an axis that fits the marks must also take in 0.
        ticks: Pairs of a place and its label, as on probability paper. Without them, the ticks are automatic.
        hidden: Whether its line, grid and ticks are left out, as in a picture of units.
        minor_grid: Whether a logarithmic axis has a faint line at each digit, as printed paper does.

    >>> Axis("Reliability", range=(0, 1)).log
    False
    """

    title: str
    range: tuple[float, float] | None = None
    log: bool = False
    from_zero: bool = False
    ticks: Sequence[tuple[float, str]] = ()
    hidden: bool = False
    minor_grid: bool = False


@dataclass(frozen=True)
class Chart:
    """A chart: two axes and the marks that are drawn on them.

    Attributes:
        title: The words above the chart.
        x: The horizontal axis.
        y: The vertical axis.
        marks: The lines, points and other marks.
        caption: A sentence under the title that says what the chart tells you.
        tab: A word or two that name the chart where there is room for only one, as on a phone. The default is
            its title.

    >>> chart = Chart("Reliability", Axis("Hours"), Axis("R(t)"), [Line([0, 100], [1.0, 0.4]), Rule(y=0.9)])
    >>> len(chart.marks)
    2
    """

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    caption: str = ""
    tab: str = ""
