"""What the named distributions have in common: parameters, parameterisations and a guaranteed life."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np

from relia_core.arrays import Array, as_number
from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes.base import Lifetime
from relia_core.lifetimes.families.fit_model import FitModel
from relia_core.lifetimes.families.guide import Guide
from relia_core.numerics import moments
from relia_core.numerics.moments import UNBOUNDED, Spread

_LATEX = str.maketrans(
    {"η": r"\eta", "β": r"\beta", "λ": r"\lambda", "μ": r"\mu", "σ": r"\sigma", "θ": r"\theta"}
    | {"₀": "_0", "₁": "_1", "₂": "_2"}
)
_NARROW = 1e-3  # with variance / mean² below this, differences of raw moments would cancel


@dataclass(frozen=True)
class Parameter:
    """A description of one parameter, from which its checks, its controls and its labels are made.

    Attributes:
        name: Its name as an argument.
        symbol: Its symbol in formulas.
        meaning: What it is, in a few words.
        example: A typical value.
        usual: The range of its slider. Any value in its domain may be typed.
        unit: How it depends on the unit of time.
        domain: The values that it may take.
        term: Its full name in textbooks, if that says more than `meaning`.

    >>> from relia_core import Weibull
    >>> shape = Weibull.parameter("beta")
    >>> shape.symbol, shape.meaning, shape.domain
    ('β', 'shape', 'positive')
    """

    name: str
    symbol: str
    meaning: str
    example: float
    usual: tuple[float, float]
    unit: Literal["time", "per time", ""] = ""
    domain: Literal["positive", "non-negative", "any", "fraction"] = "positive"
    term: str = ""

    @property
    def label(self) -> str:
        """Its name and symbol, as pages show them.

        >>> from relia_core import Lognormal, Weibull
        >>> Weibull.parameter("eta").label, Lognormal.parameter("mu").label
        ('Characteristic life (scale) η', 'Mean μ of ln t')
        """
        noun, of, rest = (self.term or self.meaning).partition(" of ")
        return f"{noun[0].upper()}{noun[1:]} {self.symbol}{of}{rest}"

    @property
    def latex(self) -> str:
        """The symbol, in LaTeX."""
        return self.symbol.translate(_LATEX)

    def check(self, value: object, owner: str) -> float:
        """Return a value as a float, or refuse it if it is outside the domain.

        Args:
            value: The value to check.
            owner: The distribution's name, for the message.
        """
        if type(value) is float and 0 < value < math.inf and self.domain != "fraction":
            return value
        number = as_number(value, f"The {owner}'s {self.name}")
        if (self.domain == "positive" and number <= 0) or (self.domain == "non-negative" and number < 0):
            allowed = "above 0" if self.domain == "positive" else "of 0 or more"
            raise ReliaError(
                f"The {owner}'s {self.name} ({self.meaning}) is {number:g}. Give a value {allowed}."
            )
        if self.domain == "fraction" and not 0 < number <= 1:
            hint = f" For {number:g}%, write {number / 100:g}." if 1 < number <= 100 else ""
            raise ReliaError(
                f"The {owner}'s {self.name} ({self.meaning}) is {number:g}. Give a value above 0 and up to 1.{hint}"
            )
        return number


@dataclass(frozen=True)
class Spelling:
    """Another parameterisation, such as the exponential's mean in place of its rate.

    Attributes:
        parameter: The alternative parameter.
        replaces: The name of the standard parameter that it stands in for.
        to_first: Converts its value to the standard parameter's, given the other parameters.
        from_first: Converts back.
        needs: The other parameters that the conversion depends on.
    """

    parameter: Parameter
    replaces: str
    to_first: Callable[[float, Mapping[str, float]], float]
    from_first: Callable[[float, Mapping[str, float]], float]
    needs: tuple[str, ...] = ()


LOCATION = Parameter(
    "location",
    "t₀",
    "guaranteed life",
    0.0,
    (0.0, 1000.0),
    "time",
    "non-negative",
    "guaranteed life (location)",
)

CHARACTERISTIC_LIFE = "characteristic life (scale)"


class Family(Lifetime):
    """The base class of the named distributions. Parameters are given by keyword.

    Attributes:
        name: The distribution's name in the model language.
        title: Its name in menus.
        parameters: Its standard parameters.
        guide: Its formulas, and what it suits.
        spellings: Its other parameterisations.
        defaults: The values of the parameters that may be left out.
        refused: Parameter names that are ambiguous, each with the message that explains why.

    >>> from relia_core import Weibull
    >>> life = Weibull(rate=0.01, beta=2)
    >>> isinstance(life, Family), life.eta, life.params
    (True, 100.0, {'eta': 100.0, 'beta': 2.0})
    """

    name: ClassVar[str]
    title: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]]
    guide: ClassVar[Guide]
    spellings: ClassVar[tuple[Spelling, ...]] = ()
    defaults: ClassVar[Mapping[str, float]] = {}
    refused: ClassVar[Mapping[str, str]] = {}
    _by_name: ClassVar[Mapping[str, Parameter]]
    _standard_names: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        own = getattr(cls, "parameters", ())
        cls.title = vars(cls).get("title") or getattr(cls, "name", "").capitalize()
        cls._standard_names = frozenset(p.name for p in own)
        cls._by_name = {p.name: p for p in (*own, *(spelling.parameter for spelling in cls.spellings))}

    def __init__(self, **given: float) -> None:
        values = {**self.defaults, **{key: self.parameter(key).check(given[key], self.name) for key in given}}
        if (
            values.keys() == self._standard_names
        ):  # the usual case, which a large model meets thousands of times
            self._set(**values)
            return
        for parameter in self.parameters:
            ways = self.ways_to_give(parameter.name)
            found = [way for way in ways if way in values]
            if len(found) != 1:
                problem = f"has both {' and '.join(found)}" if found else f"has no {parameter.meaning}"
                raise ReliaError(
                    f"The {self.name} {problem}. Give {'one of ' * (len(ways) > 1)}{', '.join(ways)}, "
                    f"as in {self.example().expression()}."
                )
        for spelling in self.spellings:
            if spelling.parameter.name in values:
                with np.errstate(all="ignore"):
                    first = spelling.to_first(np.float64(values.pop(spelling.parameter.name)), values)
                if not 0 < first < math.inf:
                    raise ReliaError(
                        f"The {self.name}'s {spelling.parameter.name} gives {spelling.replaces} = {first:g}, "
                        "which is past the range of numbers. Use another time unit."
                    )
                values[spelling.replaces] = float(first)
        self._set(**values)

    @abstractmethod
    def in_other_tools(self) -> dict[str, str]:
        """How to write this distribution in SciPy, R, Excel and Weibull++. The forms for R and Excel give F(t)."""

    @classmethod
    def parameter(cls, name: str) -> Parameter:
        """The description of the parameter called `name`, in any parameterisation."""
        if name in (known := cls._by_name):
            return known[name]
        if name in cls.refused:
            raise ReliaError(cls.refused[name])
        raise ReliaError(
            f"The {cls.name} has no parameter '{name}'.{did_you_mean(name, known)} "
            f"It takes {', '.join(known)}."
        )

    @classmethod
    def fit_models(cls) -> tuple[FitModel, ...]:
        """The records by which `fit` estimates this family. A family that has none cannot be fitted."""
        return ()

    @classmethod
    def ways_to_give(cls, name: str) -> list[str]:
        """The names by which the standard parameter `name` can be given, starting with its own."""
        return [name, *(s.parameter.name for s in cls.spellings if s.replaces == name)]

    @classmethod
    def example(cls) -> Self:
        """A distribution of this family with typical parameter values."""
        return cls(**{p.name: p.example for p in cls.parameters})

    @property
    def params(self) -> dict[str, float]:
        """The standard parameters by name. `location` is included only if it is not 0."""
        values = {p.name: getattr(self, p.name) for p in self.parameters}
        return {name: value for name, value in values.items() if name != "location" or value}

    def spelled(self, name: str) -> float:
        """The value of the parameter called `name`, in any parameterisation.

        >>> from relia_core import Weibull
        >>> Weibull(eta=100, beta=2).spelled("rate")
        0.01
        """
        self.parameter(name)
        for spelling in self.spellings:
            if spelling.parameter.name == name:
                with np.errstate(all="ignore"):
                    return float(
                        spelling.from_first(np.float64(getattr(self, spelling.replaces)), self.params)
                    )
        return float(getattr(self, name))

    def expression(self, digits: int = 10) -> str:
        """This distribution in the model language, with its parameters to `digits` significant figures."""
        return f"{self.name}({', '.join(f'{key}={value:.{digits}g}' for key, value in self.params.items())})"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self.params.items())})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and (self.name, self.params) == (other.name, other.params)

    def __hash__(self) -> int:
        return hash((self.name, *self.params.items()))


class PositiveFamily(Family):
    """A family on positive times with a guaranteed life. Subclasses give their formulas in x = t - location."""

    defaults: ClassVar[Mapping[str, float]] = {"location": 0.0}
    location: float

    @abstractmethod
    def _cumulative_hazard_at(self, x: Array) -> Array: ...

    @abstractmethod
    def _hazard_at(self, x: Array) -> Array: ...

    @abstractmethod
    def _mean_residual_life_at(self, x: Array) -> Array: ...

    @abstractmethod
    def _x_at(self, cumulative: Array) -> Array:
        """The inverse of the cumulative hazard."""

    @abstractmethod
    def _x_mode(self) -> float: ...

    @abstractmethod
    def _log_x_moment(self, s: float) -> float:
        """ln E[X^s]; inf where it diverges."""

    @property
    def support(self) -> tuple[float, float]:
        return self.location, math.inf

    def _shifted(self, template: str, otherwise: str = "") -> str:
        """The template with the guaranteed life filled in, or `otherwise` if there is none."""
        return template.format(f"{self.location:g}") if self.location else otherwise

    def _cumulative_hazard(self, t: Array) -> Array:
        return self._cumulative_hazard_at(t - self.location)

    def _cumulative_hazard_since_start(self, span: Array) -> Array:
        return self._cumulative_hazard_at(span)

    def _hazard(self, t: Array) -> Array:
        return self._hazard_at(t - self.location)

    def _mean_residual_life(self, t: Array) -> Array:
        return self._mean_residual_life_at(t - self.location)

    def _inverse_cumulative_hazard(self, cumulative: Array) -> Array:
        return self.location + self._x_at(cumulative)

    def _mode(self) -> float:
        return self.location + self._x_mode()

    def _x_mean(self) -> float:
        return float(np.exp(self._log_x_moment(1)))

    def _mean(self) -> float:
        return self.location + self._x_mean()

    def _moment(self, s: float) -> float:
        if self.location and (s < 0 or self._log_x_moment(s) < math.inf):
            return super()._moment(s)
        return float(np.exp(self._log_x_moment(s)))

    def _spread(self) -> Spread:
        if self._log_x_moment(2) == math.inf:
            return UNBOUNDED
        first = self._log_x_moment(1)
        second, third, fourth = (np.expm1(self._log_x_moment(k) - k * first) for k in (2, 3, 4))
        if second < _NARROW:
            return moments.spread(self._survey, self._x_mean())
        if second == math.inf:
            return Spread(math.inf, math.inf, math.inf)
        kurtosis = (fourth - 4 * third + 6 * second) / second / second if fourth < math.inf else math.inf
        return Spread(
            self._x_mean() * math.sqrt(second), (third - 3 * second) / second / second**0.5, kurtosis
        )
