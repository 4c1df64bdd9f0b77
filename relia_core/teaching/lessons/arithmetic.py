"""Working out a formula in numbers and distributions. It is parsed as a hazard formula is, and never run."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import cache
from statistics import NormalDist
from typing import Any

from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes import FAMILIES, Lifetime
from relia_core.lifetimes.hazard_formula.parser import _GRAMMAR, _PASTED_SIGNS, CONSTANTS, LONGEST

_OPERATIONS: Mapping[str, Callable[..., float]] = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": math.pow,
    "negate": lambda a: -a,
}
_OF_NUMBERS: Mapping[str, Callable[..., float]] = {
    "exp": math.exp,
    "ln": lambda x: math.log(x),
    "log10": math.log10,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "round": lambda x: math.floor(x + 0.5),
    "floor": math.floor,
    "ceil": math.ceil,
    "gamma": math.gamma,
    "normal_cdf": NormalDist().cdf,
    "normal_quantile": NormalDist().inv_cdf,
}
_AT_A_POINT = "reliability unreliability pdf hazard cumulative_hazard mean_residual_life quantile design_life"
_SUMMARIES = "mean median mode std variance"


def work_out(text: str, names: Mapping[str, Lifetime | float]) -> Lifetime | float:
    from lark import UnexpectedInput

    if len(text) > LONGEST:
        raise ReliaError(f"The formula has {len(text):,} characters; the limit is {LONGEST}. Shorten it.")
    try:
        value: Lifetime | float = _value(_parser().parse(text.translate(_PASTED_SIGNS)), names)
    except UnexpectedInput as slip:
        raise ReliaError(f"'{text:.60}' cannot be read at position {slip.column}. Check its signs.") from None
    except ReliaError:
        raise
    except (ArithmeticError, ValueError, TypeError, AttributeError, RecursionError):
        raise ReliaError(
            f"'{text:.60}' has no value. Check its numbers and its functions' arguments."
        ) from None
    return value


def _value(tree: Any, names: Mapping[str, Any]) -> Any:
    first, *rest = tree.children
    if tree.data == "number":
        return float(first)
    if tree.data == "name":
        known = {**CONSTANTS, **names}
        if first not in known:
            raise ReliaError(f"'{first}' has no value.{did_you_mean(first, known)} Define it above.")
        return known[first]
    if tree.data != "call":
        return float(_OPERATIONS[tree.data](*(_value(child, names) for child in tree.children)))
    named = {str(p.children[0]): _value(p.children[1], names) for p in rest if p.data == "named"}
    given = [_value(part, names) for part in rest if part.data != "named"]
    if first in FAMILIES and named and not given:
        return FAMILIES[first](**named)
    if first in f"{_AT_A_POINT} {_SUMMARIES}".split() and given and isinstance(given[0], Lifetime):
        member = getattr(given[0], first)
        return float(member(*given[1:]) if inspect.ismethod(member) or given[1:] else member)
    if first not in _OF_NUMBERS:
        raise ReliaError(f"'{first}' cannot be used like this.{did_you_mean(first, _OF_NUMBERS)}")
    return float(_OF_NUMBERS[first](*given, **named))


@cache
def _parser() -> Any:
    from lark import Lark

    grammar = (
        _GRAMMAR.replace('sum ("," sum)*', 'given ("," given)*') + '?given: sum | NAME "=" sum -> named\n'
    )
    return Lark(grammar, start="sum", parser="lalr", lexer="basic")
