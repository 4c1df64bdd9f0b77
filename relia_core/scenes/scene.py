"""One frame of a live view."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from relia_core.formatting import number, unit_of
from relia_core.scenes.charts import Chart


@dataclass(frozen=True)
class Readout:
    """A labelled number, already written out."""

    label: str
    value: str
    unit: str = ""

    @classmethod
    def time(cls, label: str, value: float, unit: str, digits: int = 6) -> Self:
        return cls(label, number(value, digits), unit_of(value, unit))


@dataclass(frozen=True)
class Scene:
    """An answer in a sentence, the charts that show it, and the numbers that go with them.

    `linked` charts share their x axis, their hover and one legend. With `lead`, the first chart is large
    and the others stand beside it. `picture` is SVG markup, shown above the charts, in which all of a user's
    text has been escaped.
    """

    charts: Sequence[Chart]
    headline: str = ""
    readouts: Sequence[Readout] = ()
    linked: bool = False
    lead: bool = False
    picture: str = ""
