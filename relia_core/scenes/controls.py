"""Numbers that a user sets."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from relia_core.errors import ReliaError
from relia_core.formatting import number, per, read_number
from relia_core.lifetimes import Parameter

Held = TypeVar("Held")
LARGEST = 1e100  # past this, or below its reciprocal, products of a few settings leave the range of floats


@dataclass(frozen=True)
class Control:
    """A number with a slider over `span`. Any value within `limits` may be typed, however far outside the span.

    A `log` control slides on a log scale and is always positive. `name` is also its name in links.
    The axes hold still during a drag, unless the control `refits` them: a sample size changes what there is
    to see, and still axes would lose it.
    """

    name: str
    label: str
    default: float
    span: tuple[float, float]
    log: bool = False
    whole: bool = False
    unit: str = ""
    limits: tuple[float, float] = (0.0, LARGEST)
    refits: bool = False

    def read(self, text: str) -> float:
        """The value that a user typed, or that a link holds.

        >>> Control("rate", "Rate", 0.001, (1e-5, 1), log=True).read("3e-9")
        3e-09
        """
        try:
            value = read_number(text)
        except ReliaError as refusal:
            raise ReliaError(f"{self.label}: {refusal}") from None
        lowest, highest = self.limits
        if self.log and lowest <= 0 and value <= 0:
            need = "a value above 0"
        elif value < lowest:
            need = f"{number(lowest)} or more"
        elif value > highest:
            need = f"{number(highest)} or less"
        elif 0 < abs(value) < 1 / LARGEST:
            need = f"a size of {number(1 / LARGEST)} or more"
        elif self.whole and value != math.floor(value):
            need = "a whole number"
        else:
            return value
        raise ReliaError(f"{self.label} is {text.strip():.30}. Give {need}.")


SEED = Control("seed", "Seed", 1, (1, 100), whole=True, limits=(0, 999_999_999))


def parameter_control(parameter: Parameter, time_unit: str) -> Control:
    """The control of a distribution's parameter, made from its metadata."""
    units = {"time": time_unit, "per time": per(time_unit), "": ""}
    noun, of, rest = parameter.meaning.partition(" of ")  # "Mean μ of ln t"
    return Control(
        parameter.name,
        f"{noun[0].upper()}{noun[1:]} {parameter.symbol}{of}{rest}",
        parameter.example,
        parameter.usual,
        log=parameter.domain == "positive",
        unit=units[parameter.unit],
        limits=(-LARGEST if parameter.domain == "any" else 0.0, LARGEST),
    )


class Values(dict[str, float]):
    """The controls' values by name, with a memory of what must hold still while one is dragged."""

    def __init__(self, values: Mapping[str, float], held: dict[str, Any] | None = None) -> None:
        super().__init__(values)
        self._held = {} if held is None else held

    def hold(self, name: str, make: Callable[[], Held]) -> Held:
        """What `make` gave when the axes were last fitted: the span of a time grid, say."""
        if name not in self._held:
            self._held[name] = make()
        held: Held = self._held[name]
        return held
