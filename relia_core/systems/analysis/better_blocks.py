"""Making a block more reliable at a mission time, and writing the change into the model's text.

A life on positive times is stretched, so that it keeps its shape. One that reaches below 0, such as the normal,
is moved later. A hazard formula is multiplied by a constant.
"""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from relia_core.errors import ReliaError
from relia_core.lifetimes import HazardModel, Lifetime, Loglogistic, Lognormal
from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.lifetimes.families.base import Family
from relia_core.systems.language.syntax import Call, Expression, Name, Number, ParsedModel, Span
from relia_core.systems.structure import Part

ALL_DIGITS = 17
_POWERS = {"time": 1, "per time": -1, "": 0}
_NOISE = 12  # digits past these are the root finder's error, and must not round 0.1 down to 0.09999
_NEARLY_PERFECT = 1e-6  # below this unreliability, the nines are too many to count

Rewrite = tuple[Span, str]


def life_in_text(model: ParsedModel, block: Part) -> Expression:
    """Find the piece of the text that gives a block's life, inside any `repairable(...)`."""
    found: Expression = block.expression
    while True:
        if isinstance(found, Name):
            found = model.definitions[found.text].value
        elif isinstance(found, Call) and found.function.text == "repairable":
            found = found.arguments[0]
        else:
            return found


def fixed_with(cum_hazard: float) -> Fixed:
    """Make the fixed block that has this cumulative hazard."""
    if cum_hazard < 1:
        return Fixed(unreliability=-math.expm1(-cum_hazard))
    return Fixed(reliability=math.exp(-cum_hazard))


def improved(life: Lifetime, cum_hazard: float, t: float) -> Lifetime:
    """Make a life of the same kind and shape that has a smaller cumulative hazard at time t.

    >>> from relia_core import Weibull
    >>> improved(Weibull(eta=100, beta=2), cum_hazard=0.25, t=100)
    Weibull(eta=200.0, beta=2.0)
    """
    if isinstance(life, Fixed):
        return fixed_with(cum_hazard)
    if isinstance(life, HazardModel):
        factor = _hazard_factor(life, cum_hazard, t)
        return HazardModel(f"{factor!r}*({life.formula})", life.start)
    assert isinstance(life, Family)
    age, values = float(life.inverse_cumulative_hazard(cum_hazard)), life.params
    if life.support[0] < 0:
        return type(life)(**values | {"mu": values["mu"] + t - age})
    factor = t / age if age > 0 else math.inf
    if not 0 < factor < math.inf:
        raise ReliaError(
            f"No life of the same shape as {life.expression(4)} is reliable enough. Lower the target."
        )
    values = {name: value * factor ** _POWERS[life.parameter(name).unit] for name, value in values.items()}
    if isinstance(life, Lognormal | Loglogistic):
        values["mu"] += math.log(factor)
    return type(life)(**values)


def rewrites(written: Expression, life: Lifetime, cum_hazard: float, t: float, digits: int) -> list[Rewrite]:
    """List the changes to a life's text that give it this cumulative hazard, rounded to the safe side.

    Only the digits change, so a parameter keeps its parameterisation and its unit.
    """
    if isinstance(life, Fixed):
        return [(written.span, _fixed_text(written, cum_hazard, digits))]
    assert isinstance(written, Call)
    if isinstance(life, HazardModel):
        factor = _rounded(_hazard_factor(life, cum_hazard, t), digits, up=False)
        return [(written.arguments[0].span, f'"{_text(factor)}*({life.formula})"')]
    better, changes = improved(life, cum_hazard, t), []
    assert isinstance(life, Family) and isinstance(better, Family)
    for option in written.options:
        old, new = life.spelled(option.name.text), better.spelled(option.name.text)
        if new != old:
            changes.append(_new_number(option.value, old, new, digits))
    return changes


def _hazard_factor(life: HazardModel, cum_hazard: float, t: float) -> float:
    if not (factor := cum_hazard / float(life.cumulative_hazard(t))) > 0:
        raise ReliaError(
            f'No block with the hazard rate "{life.formula:.60}" lasts to the mission time, however that is '
            "scaled. Change the formula, or shorten the mission."
        )
    return factor


def _new_number(number: Expression, old: float, new: float, digits: int) -> Rewrite:
    assert isinstance(number, Number)
    if not old:
        return number.span, _text(_rounded(new, digits, up=new > 0))
    typed = float(number.whole_text[number.digits.start : number.digits.end])
    return number.digits, _text(_rounded(typed * new / old, digits, up=new > old))


def _fixed_text(written: Expression, cum_hazard: float, digits: int) -> str:
    down = _rounded(-math.expm1(-cum_hazard), digits, up=False)
    if down < _NEARLY_PERFECT or (not isinstance(written, Number) and down < 0.5):
        return f"fixed(unreliability={_text(down)})"
    return _text(1 - down if down < 0.5 else _rounded(math.exp(-cum_hazard), digits, up=True))


def _rounded(value: float, digits: int, up: bool) -> Decimal:
    clean = repr(float(value)) if digits > _NOISE else f"{value:.{_NOISE}g}"
    return Context(digits, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(clean)


def _text(value: Decimal) -> str:
    return f"{value.normalize():{'f' if -5 < value.adjusted() < 9 else 'e'}}".replace("e+", "e")
