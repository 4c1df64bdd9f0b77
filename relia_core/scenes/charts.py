"""A chart and its marks. All text is plain; a mark with a name is listed in the legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from numpy.typing import ArrayLike

Colour = Literal["blue", "orange", "green", "purple", "gold", "sky", "grey"]
Dash = Literal["solid", "dash", "dot", "dashdot"]


def colour(index: int) -> Colour:
    """The colour of the n-th of several like things. Grey is kept for references."""
    choices: tuple[Colour, ...] = get_args(Colour)[:-1]
    return choices[index % len(choices)]


@dataclass(frozen=True)
class Line:
    """A curve, broken wherever a value is not finite. With `steps`, each value holds until the next x."""

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    colour: Colour = "blue"
    dash: Dash = "solid"
    weight: float = 1.0
    steps: bool = False


@dataclass(frozen=True)
class Points:
    """`tips` replace the coordinates shown on hovering over each point."""

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    colour: Colour = "blue"
    symbol: str = "circle"
    size: float = 1.0
    tips: Sequence[str] = ()


@dataclass(frozen=True)
class Bars:
    """Bars centred on x."""

    x: ArrayLike
    y: ArrayLike
    width: ArrayLike
    name: str = ""
    colour: Colour = "sky"


@dataclass(frozen=True)
class Area:
    """The shaded region between two curves."""

    x: ArrayLike
    upper: ArrayLike
    lower: ArrayLike = 0.0
    name: str = ""
    colour: Colour = "blue"
    opacity: float = 0.2


@dataclass(frozen=True)
class Rule:
    """A straight line across the whole chart, at an x or at a y."""

    x: float | None = None
    y: float | None = None
    label: str = ""
    colour: Colour = "grey"


@dataclass(frozen=True)
class Zone:
    """A shaded stretch of the x axis."""

    start: float
    end: float
    label: str = ""
    colour: Colour = "grey"


@dataclass(frozen=True)
class Note:
    """Words at a point."""

    x: float
    y: float
    text: str


Mark = Line | Points | Bars | Area | Rule | Zone | Note


@dataclass(frozen=True)
class Axis:
    """Without a `range`, the axis fits the marks. `ticks` pairs places with labels, as on probability paper."""

    title: str
    range: tuple[float, float] | None = None
    log: bool = False
    from_zero: bool = False
    ticks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
