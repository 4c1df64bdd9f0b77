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
    """A number that the user sets with a slider, or types in the box beside it.

    Attributes:
        name: Its name among the `Values`, and in links.
        label: The words beside the slider.
        default: Its value until the user changes it.
        span: The two ends of the slider.
        log: Whether the slider's scale is logarithmic. The value is then always positive.
        whole: Whether the value must be a whole number.
        unit: The unit that is shown after the label.
        limits: The lowest and highest values that may be typed, which can lie far outside the span.
        refits: Whether the axes follow a drag. They usually hold still, so that the curve is seen to move,
            but a control such as a sample size would then push the marks out of sight.
        plays: Whether it has buttons to play, pause and step, because moving it from end to end tells a story.
        opens_playing: Whether it plays from its start up to its value when the view opens, so that a result is
            seen to come about.
        draws: Whether it counts the draws of a simulation. It then has the buttons "Draw one", "Draw 100" and
            "Start again", which also takes the next seed. More draws must leave the earlier ones as they were.
        advanced: Whether a beginner can do without it. It then stands under "More sliders" until it is changed.
        rests: The values at which a play waits for a moment, because a stage of its story ends there.
        switch: Whether it is a checkbox in place of a slider. Its value is then 1 for on, or 0 for off.

    >>> Control("n", "Sample size", 20, span=(2, 100), whole=True).read("1,000")
    1000.0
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
    plays: bool = False
    opens_playing: bool = False
    draws: bool = False
    advanced: bool = False
    rests: tuple[float, ...] = ()
    switch: bool = False

    def read(self, text: str) -> float:
        """Read this control's value, and refuse one that it cannot take.

        Args:
            text: What a user typed, or what a link holds.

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


SEED = Control("seed", "Random seed", 1, (1, 100), whole=True, limits=(0, 999_999_999), advanced=True)


def parameter_control(parameter: Parameter, time_unit: str) -> Control:
    """Make the control for a parameter of a distribution.

    Args:
        parameter: The parameter's name, meaning, usual range and domain.
        time_unit: The unit of time, in the plural.

    >>> from relia_core import Exponential
    >>> control = parameter_control(Exponential.parameter("rate"), "hours")
    >>> control.name, control.unit, control.log
    ('rate', 'per hour', True)
    """
    units = {"time": time_unit, "per time": per(time_unit), "": ""}
    return Control(
        parameter.name,
        parameter.label,
        parameter.example,
        parameter.usual,
        log=parameter.domain in ("positive", "fraction"),
        unit=units[parameter.unit],
        limits=(
            -LARGEST if parameter.domain == "any" else 0.0,
            1.0 if parameter.domain == "fraction" else LARGEST,
        ),
    )


class Values(dict[str, float]):
    """The controls' values by name, with a memory of whatever must hold still while one is dragged.

    Args:
        values: Each control's value, by its name.
        held: The memory, which the frames of one drag share. A new one starts empty.

    >>> memory = {}
    >>> for mean in (100, 250):
    ...     values = Values({"mean": mean}, memory)
    ...     print(values["mean"], values.hold("last time", lambda: 3 * values["mean"]))
    100 300
    250 300
    """

    def __init__(self, values: Mapping[str, float], held: dict[str, Any] | None = None) -> None:
        super().__init__(values)
        self._held = {} if held is None else held

    def hold(self, name: str, make: Callable[[], Held]) -> Held:
        """Return something that must not change during a drag, such as the end of a grid of times.

        Args:
            name: The name under which it is remembered.
            make: Works it out. It is called again only when the axes are next fitted.
        """
        if name not in self._held:
            self._held[name] = make()
        held: Held = self._held[name]
        return held
