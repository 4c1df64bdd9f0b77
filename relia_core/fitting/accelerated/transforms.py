"""The life-stress relationships: how a stress becomes the x in ln T = b0 + b1 x + sigma W."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from relia_core.arrays import Array

BOLTZMANN = 8.617333262e-5  # eV/K
_ZERO_CELSIUS, _ZERO_FAHRENHEIT = 273.15, 459.67  # degrees above absolute zero


@dataclass(frozen=True)
class StressTransform:
    """One life-stress relationship.

    Attributes:
        name: Its name in `fit_accelerated`.
        law: The relationship's usual name.
        x: Turns stresses into x. A factor has indicators instead.
        formula: x in LaTeX, with `S` for the stress.
        floor: The value that a stress must exceed.
        unit: The scale of a temperature.
        effect: The name of the number that says how strongly the stress acts.
        sign: That number is the coefficient times this.

    >>> TRANSFORMS["arrhenius"].x(np.array([25.0])).round(3), round(1 / (BOLTZMANN * 298.15), 3)
    (array([38.922]), 38.922)
    """

    name: str
    law: str
    x: Callable[[Array], Array] = np.positive
    formula: str = "S"
    floor: float = -math.inf
    unit: str = ""
    effect: str = "coefficient"
    sign: int = 1

    @property
    def title(self) -> str:
        """The relationship with the scale of its temperature, such as 'Arrhenius (°C)'."""
        return f"{self.law} ({self.unit})" if self.unit else self.law

    @property
    def described(self) -> str:
        """The same for use inside brackets, such as 'Arrhenius, in °C'."""
        return f"{self.law}, in {self.unit}" if self.unit else self.law


def _inverse_energy(zero: float, degree: float, temperature: Array) -> Array:
    return 1 / (BOLTZMANN * degree * (temperature + zero))


def _arrhenius(name: str, unit: str, zero: float, degree: float, kelvin: str) -> StressTransform:
    """x = 1 / (k T), for a scale whose 0 is `zero` degrees above absolute zero, each of `degree` kelvin."""

    x = partial(_inverse_energy, zero, degree)
    return StressTransform(
        name, "Arrhenius", x, rf"\frac{{1}}{{k\,{kelvin}}}", -zero, unit, "activation_energy"
    )


TRANSFORMS = {
    transform.name: transform
    for transform in (
        _arrhenius("arrhenius", "°C", _ZERO_CELSIUS, 1, "(S + 273.15)"),
        _arrhenius("arrhenius_kelvin", "K", 0.0, 1, "S"),
        _arrhenius("arrhenius_fahrenheit", "°F", _ZERO_FAHRENHEIT, 5 / 9, "(S + 459.67)/1.8"),
        StressTransform("log", "inverse power law", np.log, r"\ln S", 0.0, effect="exponent", sign=-1),
        StressTransform("linear", "log-linear"),
        StressTransform("factor", "factor"),
    )
}
FACTOR = TRANSFORMS["factor"]
