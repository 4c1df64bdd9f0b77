"""Working out a formula in numbers and distributions. It is parsed as a hazard formula is, and never run."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy import special

from relia_core.errors import ReliaError, did_you_mean
from relia_core.formatting import number
from relia_core.lifetimes import FAMILIES, Lifetime
from relia_core.lifetimes.hazard_formula.parser import CONSTANTS, parse_tree

Value = Lifetime | float
_SIGNS: Mapping[str, Callable[..., float]] = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": math.pow,
    "negate": lambda a: -a,
}
_WRITTEN = {"add": "+", "subtract": "−", "multiply": "×", "divide": "/", "power": "^"}
_OF_NUMBERS: Mapping[str, Callable[..., float]] = {  # a message shows the names of the arguments
    "exp": lambda x: math.exp(x),
    "ln": lambda x: math.log(x),
    "log": lambda x: math.log(x),
    "log10": lambda x: math.log10(x),
    "sqrt": lambda x: math.sqrt(x),
    "abs": lambda x: abs(x),
    "min": lambda a, b, *more: min(a, b, *more),
    "max": lambda a, b, *more: max(a, b, *more),
    "round": lambda x: math.floor(x + 0.5),
    "floor": lambda x: math.floor(x),
    "ceil": lambda x: math.ceil(x),
    "gamma": lambda x: math.gamma(x),
    "factorial": lambda n: math.gamma(_count(n) + 1),
    "choose": lambda n, k: round(special.comb(_count(n), _count(k))),
    "normal_cdf": lambda z: special.ndtr(z),
    "normal_quantile": lambda p: special.ndtri(p),
    "chi2_quantile": lambda p, df: 2 * special.gammaincinv(df / 2, p),
    "beta_quantile": lambda p, a, b: special.betaincinv(a, b, p),
    "poisson_cdf": lambda k, mean: special.pdtr(_count(k), mean),
    "binomial_cdf": lambda k, n, p: special.bdtr(min(_count(k), n), _count(n), p),
}
_OF_A_LIFE = {  # with the name of any argument after the distribution
    **dict.fromkeys(("reliability", "unreliability", "pdf", "hazard", "cumulative_hazard"), ("t",)),
    **{"mean_residual_life": ("age",), "quantile": ("p",), "design_life": ("reliability",)},
    **dict.fromkeys(("mean", "median", "mode", "std", "variance"), ()),
}
_LARGEST_COUNT = 10**9


def work_out(text: str, names: Mapping[str, Value]) -> Value:
    """Give the value of a formula, in which `names` stand for numbers or distributions.

    >>> round(work_out("2 * reliability(exponential(mean=m), m)", {"m": 50.0}), 4)
    0.7358
    """
    try:
        with np.errstate(all="ignore"):
            return _value(parse_tree(text), {**CONSTANTS, **names})
    except RecursionError:
        raise ReliaError("The formula is nested too deeply. Write it in several steps.") from None


def _value(tree: Any, names: Mapping[str, Value]) -> Value:
    first, *rest = tree.children
    if tree.data == "number":
        return _finite(str(first), float, first)
    if tree.data == "name":
        if first not in names:
            raise ReliaError(f"'{first:.40}' has no value.{did_you_mean(first, names)} Define it first.")
        return names[first]
    if tree.data != "call":
        operands = _numbers([_value(child, names) for child in tree.children])
        written = _listed(operands, f" {_WRITTEN.get(tree.data)} ")
        return _finite(written, _SIGNS[tree.data], *operands)
    named = [
        (str(part.children[0]), _value(part.children[1], names)) for part in rest if part.data == "named"
    ]
    given = [_value(part, names) for part in rest if part.data != "named"]
    if first in FAMILIES and (named or first not in _OF_NUMBERS):  # gamma is both
        return _distribution(str(first), given, named)
    return _called(str(first), given, named=bool(named))


def _distribution(name: str, given: Sequence[Value], named: Sequence[tuple[str, Value]]) -> Lifetime:
    family, values = FAMILIES[name], dict(named)
    usual = ", ".join(f"{each.name}=…" for each in family.parameters if each.name != "location")
    misuse = ReliaError(f"Give each parameter once and by name, as in {name}({usual}).")
    if given or len(values) < len(named):
        raise misuse
    try:
        return family(**dict(zip(values, _numbers(list(values.values())), strict=True)))
    except TypeError:
        raise misuse from None


def _called(name: str, given: Sequence[Value], named: bool) -> float:
    if name in _OF_A_LIFE:
        if named or len(given) != 1 + len(_OF_A_LIFE[name]) or not isinstance(given[0], Lifetime):
            usual = ", ".join(("life", *_OF_A_LIFE[name]))
            raise ReliaError(f"Write it like {name}({usual}), where life is a distribution.")
        at, member = _numbers(given[1:]), getattr(given[0], name)
        return float(member(*at) if at else member)
    if name not in _OF_NUMBERS:
        hint = did_you_mean(name[:40], [*_OF_NUMBERS, *_OF_A_LIFE, *FAMILIES])
        raise ReliaError(f"There is no function '{name:.40}'.{hint} To multiply, write *.")
    arguments, signature = _numbers(given), inspect.signature(_OF_NUMBERS[name])
    try:
        signature.bind(*arguments, **({"named": 0} if named else {}))
    except TypeError:
        raise ReliaError(f"Write it like {name}{str(signature).replace('*more', '…')}.") from None
    return _finite(f"{name}({_listed(arguments, ', ')})", _OF_NUMBERS[name], *arguments)


def _numbers(values: Sequence[Value]) -> list[float]:
    if any(isinstance(value, Lifetime) for value in values):
        raise ReliaError("A distribution stands where a number is needed. Ask it for one, as in mean(life).")
    return [float(value) for value in values if not isinstance(value, Lifetime)]


def _count(value: float) -> int:
    if not (0 <= value <= _LARGEST_COUNT and value.is_integer()):
        raise ValueError(value)
    return int(value)


def _listed(values: Sequence[float], between: str) -> str:
    return between.join(map(number, values))


def _finite(what: str, function: Callable[..., float], *arguments: object) -> float:
    try:
        value = float(function(*arguments))
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise ReliaError(f"{what} gives no finite number. Check the formula's numbers.")
    return value
