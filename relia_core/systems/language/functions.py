"""The functions of the model language: checking the arguments of groups, and building the lifetimes of blocks."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TypeVar

from relia_core.arrays import as_probabilities
from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes import FAMILIES, HazardModel, Lifetime
from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.numerics.log_probability import complement
from relia_core.systems.language.syntax import (
    Call,
    Copies,
    Expression,
    ModelError,
    Name,
    Number,
    Option,
    ParsedModel,
    Span,
    written,
)

T = TypeVar("T")

GROUPS = {  # each with an example
    "series": "series(a, b)",
    "parallel": "parallel(a, b)",
    "k_of_n": "k_of_n(2, 3 * sensor)",
    "standby": "standby(2 * pump, switch=0.98, dormancy=0.1)",
    "load_sharing": "load_sharing(1, 2 * pump, exponent=1)",
    "network": "network(in -> x: a, x -> out: b)",
}
_OPTIONS = {
    "series": ("crews", "common_cause"),
    "parallel": ("crews", "common_cause"),
    "k_of_n": ("k", "crews", "common_cause"),
    "standby": ("switch", "dormancy", "crews", "common_cause"),
    "load_sharing": ("k", "exponent", "crews", "common_cause"),
    "repairable": ("mttr", "repair_rate"),
    "fixed": ("reliability", "unreliability"),
    "hazard": ("start",),
}
_FAMILIES = {**FAMILIES, "exponential2": FAMILIES["exponential"], "weibull3": FAMILIES["weibull"]}
FUNCTIONS = (*GROUPS, "repairable", "fixed", "hazard", *FAMILIES)
_REPAIRABLE = "repairable(exponential(mean=1000), mttr=8)"
_MOST_EXPONENT = 20  # of load sharing; the survivor of a pair then fails a million times as fast
_REPAIR_RANGE = 1e-100, 1e100  # of a repair time or rate, so that products of several stay within floats
_integrated = lru_cache(maxsize=128)(HazardModel)  # so that an edit elsewhere does not integrate it again


def check_group(call: Call) -> None:
    """Refuse a group that is empty, or whose k or other options are not valid."""
    kind, options = call.function.text, options_of(call)
    if kind == "network" and call.arguments:
        raise ModelError(f"A network holds only links. Write it as {GROUPS[kind]}.", call.arguments[0].span)
    if kind in ("k_of_n", "load_sharing") and (call.arguments or call.option("k")):
        needed(call)
    if not (call.members or call.arrows):
        raise ModelError(f"This {kind} group is empty. Give it members, as in {GROUPS[kind]}.", call.span)
    for option in call.options:
        _placed(option.value.span, _check_setting, option.name.text, options[option.name.text])


def _check_setting(name: str, value: float) -> None:
    if name == "switch":
        as_probabilities(value, "The switch's reliability")
    elif name == "dormancy" and not 0 <= value <= 1:
        raise ReliaError(f"The dormancy is {value:g}. Give a value from 0 (a cold spare) to 1 (a hot one).")
    elif name == "crews" and not (value >= 1 and value.is_integer()):
        raise ReliaError(f"The number of repair crews is {value:g}. Give a whole number, 1 or more.")
    elif name == "common_cause" and not 0 <= value <= 1:
        raise ReliaError(
            f"common_cause is {value:g}. Give the fraction of failures that strike every member at once "
            "(the beta factor), from 0 to 1, such as 0.05."
        )
    elif name == "exponent" and not 0 <= value <= _MOST_EXPONENT:
        raise ReliaError(
            f"The exponent is {value:g}. Give a value from 0 (the load makes no difference) to {_MOST_EXPONENT}. "
            "With 1, the failure rate is proportional to the load."
        )


def needed(call: Call) -> Number:
    """Return the k of a k-out-of-n or load-sharing group, after checking that it is a whole number of 1 or more."""
    option = call.option("k")
    k = option.value if option else call.arguments[0]
    if not (isinstance(k, Number) and k.value >= 1 and k.value.is_integer()):
        raise ModelError(
            f"{call.function.text} starts with k, the number of members that must work. "
            f"Give a whole number, 1 or more, as in {GROUPS[call.function.text]}.",
            k.span,
        )
    return k


def options_of(call: Call) -> dict[str, float]:
    """Check a call's `name=value` options, and return their values by name."""
    function = call.function.text
    if call.arrows and function != "network":
        raise ModelError(f"Only a network has links, as in {GROUPS['network']}.", call.arrows[0].span)
    values: dict[str, float] = {}
    for option in call.options:
        name = option.name.text
        if function not in _FAMILIES or name in _OPTIONS["parallel"]:
            _check_option(function, option)
        if name in values:
            raise ModelError(f"{name} is given twice. Remove one of the two.", option.span)
        if not isinstance(option.value, Number):
            raise ModelError(f"{name} must be a plain number, as in {name}=0.5.", option.value.span)
        values[name] = option.value.value
    return values


def lifetime_of(block: Number | Call, model: ParsedModel | None = None) -> Lifetime:
    """Build the lifetime of a block from its expression: a plain reliability, or a call such as weibull(...).

    The model is needed only for a repairable block that gives its life by name.
    """
    if isinstance(block, Number):
        return _fixed_reliability(block)
    function = block.function.text
    if function not in _FAMILIES and function not in FUNCTIONS:
        raise ModelError(
            f"There is no function '{function}'.{did_you_mean(function, FUNCTIONS)} "
            f"The functions are {', '.join(FUNCTIONS)}.",
            block.function.span,
        )
    options = options_of(block)
    if function == "repairable":
        _check_repair(block, options)
        return _repaired_life(block, model)
    if function == "fixed":
        return _fixed(block, options)
    if function == "hazard":
        return _hazard_model(block, options)
    family = _FAMILIES[function]
    if block.arguments:
        raise ModelError(
            f"Each parameter needs its name, as in {family.example().expression()}. "
            "Write numbers with a decimal point and no commas.",
            block.arguments[0].span,
        )
    try:
        return family(**options)
    except ReliaError as error:
        for option in block.options:  # point at the value at fault, if there is one
            parameter = _placed(option.name.span, family.parameter, option.name.text)
            _placed(option.value.span, parameter.check, options[parameter.name], family.name)
        raise ModelError(str(error), block.span) from None


def repair_rate_of(block: Number | Call) -> float:
    """Return the repair rate of a block that has been checked. It is 0 if the block is not repairable."""
    if isinstance(block, Number) or block.function.text != "repairable":
        return 0.0
    (option,) = block.options
    assert isinstance(option.value, Number)
    return 1 / option.value.value if option.name.text == "mttr" else option.value.value


def _check_repair(block: Call, options: dict[str, float]) -> None:
    if len(block.options) != 1 or len(block.arguments) != 1:
        extra = (*block.arguments[1:], *block.options[1:], block)[0]
        raise ModelError(
            f"repairable takes one life, and either the mean time to repair (mttr) or the repair_rate, as in "
            f"{_REPAIRABLE}.",
            extra.span,
        )
    ((name, value),) = options.items()
    if not _REPAIR_RANGE[0] <= value <= _REPAIR_RANGE[1]:
        what = "mean time to repair" if name == "mttr" else "repair rate"
        wanted = "a number above 0" if value <= 0 else "a number from {:g} to {:g}".format(*_REPAIR_RANGE)
        raise ModelError(
            f"The {what} is {value:g}. Give {wanted}, or leave out repairable if the block is never repaired.",
            block.options[0].value.span,
        )


def lent_names(model: ParsedModel, block: Expression) -> Iterator[Name]:
    """Yield the names through which a repairable block gets its life. They lend it only their distribution."""
    if not (isinstance(block, Call) and block.function.text == "repairable" and block.arguments):
        return
    life, seen = block.arguments[0], set()
    while isinstance(life, Name) and life.text in model.definitions and life.text not in seen:
        yield life
        seen.add(life.text)
        life = model.definitions[life.text].value


def _repaired_life(block: Call, model: ParsedModel | None) -> Lifetime:
    given = life = block.arguments[0]
    if model and isinstance(life, Name) and (names := list(lent_names(model, block))):
        life = model.definitions[names[-1].text].value
    if isinstance(life, Name):
        known = model.definitions if model else ()
        problem = (
            f"The definition of '{life.text}' is circular. Give it a life"
            if life.text in known
            else f"'{life.text}' is not defined.{did_you_mean(life.text, known)} Add a line for it"
        )
        raise ModelError(f"{problem}, such as: {written(life.text)} = exponential(mean=1000)", life.span)
    function = life.function.text if isinstance(life, Call) else ""
    if isinstance(life, Copies):
        problem = f"repairable takes one life, not copies. Put the number outside, as in 2 * {_REPAIRABLE}."
    elif function in GROUPS:
        problem = (
            f"A group is repaired block by block. Make each of its blocks repairable, as in {_REPAIRABLE}."
        )
    elif function == "repairable":
        problem = "This block is already repairable. Give repairable a plain life, or use the block as it is."
    elif isinstance(life, Number) or function == "fixed":
        problem = (
            "A fixed reliability does not say how often the block fails, so it cannot be repaired. "
            f"Give it a life, as in {_REPAIRABLE}."
        )
    else:
        return lifetime_of(life)
    raise ModelError(problem, given.span)


def _check_option(function: str, option: Option) -> None:
    name, known = option.name.text, _OPTIONS.get(function, ())
    if name not in known:
        remedy = f"It takes {', '.join(known)}." if known else ""
        if name in _OPTIONS["repairable"]:
            remedy = f"Give each block its own repair time, as in {_REPAIRABLE}."
        elif name in _OPTIONS["parallel"]:
            where = " on one link" * (function == "network")
            remedy = f"Give it to a group of copies{where}, as in parallel(2 * pump, {name}=...)."
        elif function in ("series", "parallel", "network"):
            remedy = f"{remedy} Define a block on a line of its own.".strip()
        raise ModelError(
            f"{function} has no option '{name}'.{did_you_mean(name, known)} {remedy}", option.name.span
        )


def _fixed(call: Call, options: dict[str, float]) -> Lifetime:
    match (*call.arguments, *call.options):
        case [Number() as reliability] | [
            Option(name=Name(text="reliability"), value=Number() as reliability)
        ]:
            return _fixed_reliability(reliability)
        case _ if not call.arguments:
            return _placed(call.span, Fixed, **options)
    raise ModelError("A fixed block takes one number, as in fixed(unreliability=1e-9).", call.span)


def _fixed_reliability(number: Number) -> Lifetime:
    # A float may not hold a long row of nines, so the unreliability is taken from the digits as written.
    if 0.5 < number.value <= 1 and (short := complement(number.written)) > 0:
        return Fixed(unreliability=short)
    return _placed(number.span, Fixed, reliability=number.value)


def _hazard_model(call: Call, options: dict[str, float]) -> Lifetime:
    match call.arguments:
        case (Name(quoted=True) as formula,):
            return _placed(formula.span, _integrated, formula.text, **options)
    raise ModelError('hazard takes one formula in quotes, as in hazard("0.001 + 1e-6*t").', call.span)


def _placed(span: Span, function: Callable[..., T], /, *arguments: object, **options: object) -> T:
    """Call a function, and turn any error that it raises into a `ModelError` at this place in the text."""
    try:
        return function(*arguments, **options)
    except ReliaError as error:
        raise ModelError(str(error), span) from None
