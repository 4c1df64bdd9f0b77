"""Reading a typed formula in t into a list of steps. Nothing here is run as Python."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, NoReturn

from relia_core.errors import ReliaError, did_you_mean

LONGEST = 500  # characters; this bounds the time that a formula in a link can take
FUNCTIONS = {"exp": 1, "ln": 1, "log": 1, "log10": 1, "sqrt": 1, "abs": 1, "min": 2, "max": 2}  # values taken
CONSTANTS = {"e": math.e, "pi": math.pi}
TWO_VALUES = {"add", "multiply", "divide", "power", "min", "max"}  # the other operations take one

_GRAMMAR = r"""
?sum: product | sum "+" product -> add | sum "-" product -> subtract
?product: signed | product "*" signed -> multiply | product "/" signed -> divide
?signed: raised | "-" signed -> negate | "+" signed
?raised: atom | atom ("^" | "**") signed -> power
?atom: NUMBER -> number | NAME -> name | NAME "(" given ("," given)* ")" -> call | "(" sum ")"
?given: sum
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
NAME: /[^\W\d]\w*/
%ignore /\s+/
"""
_NAMED = '%extend ?given: NAME "=" sum -> named'
_PASTED_SIGNS = str.maketrans("−–×·÷", "--**/")


@dataclass(frozen=True)
class Instruction:
    """One step in postfix order: push a "number", push "t" minus `value`, or apply an operation."""

    operation: str
    value: float = 0.0


Steps = tuple[Instruction, ...]


def parse_formula(text: str) -> Steps:
    """Read a formula into its steps, in postfix order, or refuse it with the position of the mistake.

    Args:
        text: The formula as it was typed.

    >>> [step.operation for step in parse_formula("2 * (t - 40)")]
    ['number', 't', 'multiply']
    """
    if not isinstance(text, str) or not text.strip():
        raise ReliaError("The formula is empty or not text. Type a hazard in t, such as 0.001 + 1e-6*t.")
    steps: Steps = _parsed(text, _parser(), "t")
    return steps


def parse_tree(text: str) -> Any:
    """Read a formula that may hold any names, and name a function's arguments, into Lark's tree of it.

    >>> [part.data for part in parse_tree("weibull(eta=3 * x, beta=2)").children[1:]]
    ['named', 'named']
    """
    return _parsed(text, _tree_parser(), "a name")


def _parsed(text: str, parser: Any, name: str) -> Any:
    """`name` is what the messages call a formula's variables."""
    from lark import UnexpectedCharacters, UnexpectedToken

    if len(text) > LONGEST:
        raise ReliaError(f"The formula has {len(text):,} characters; the limit is {LONGEST}. Shorten it.")
    try:
        return parser.parse(text.translate(_PASTED_SIGNS))
    except UnexpectedCharacters as slip:
        _refuse(
            slip.pos_in_stream or 0,
            f"{slip.char!r} has no meaning here. Use numbers, {name}, + - * / ^ and ( ).",
        )
    except UnexpectedToken as slip:
        _explain(text, slip.token, name)


def _explain(text: str, token: Any, name: str) -> NoReturn:
    """Refuse a formula in which the parser did not expect this token, and say what is likely to be wrong."""
    if token.type == "$END":
        unclosed = text.count("(") > text.count(")") and text.rstrip()[-1] not in "+-*/^(,"
        remedy = (
            "a '(' is never closed. Add ')'." if unclosed else f"it ends too soon. Add a number or {name}."
        )
        _refuse(len(text.rstrip()), remedy)
    if token.type in ("NUMBER", "NAME", "LPAR"):
        _refuse(token.start_pos, f"a sign is missing before '{token}'. To multiply, write *.")
    if token.type == "COMMA":
        _refuse(token.start_pos, "a comma is out of place. Write decimals with a point, as in 0.5.")
    _refuse(token.start_pos, f"'{token}' is out of place. Remove it, or put a number or {name} before it.")


def _refuse(index: int, fault: str) -> NoReturn:
    raise ReliaError(f"Formula, position {index + 1}: {fault}") from None


class _Builder:
    """Lark calls the method named after each rule with the steps of its parts."""

    def number(self, parts: list[Any]) -> Steps:
        if float(parts[0]) == math.inf:
            _refuse(parts[0].start_pos, f"{parts[0]:.20} is too large. Use a number below 1e308.")
        return (Instruction("number", float(parts[0])),)

    def name(self, parts: list[Any]) -> Steps:
        name = parts[0]
        if name in CONSTANTS:
            return (Instruction("number", CONSTANTS[name]),)
        if name in FUNCTIONS:
            _refuse(name.start_pos, f"'{name}' needs parentheses, as in {name}(t).")
        if name != "t":
            hint = did_you_mean(name, ["t", *CONSTANTS, *FUNCTIONS])
            _refuse(name.start_pos, f"unknown name '{name}'.{hint} Time is t; write the rest as numbers.")
        return (Instruction("t"),)

    def call(self, parts: list[Any]) -> Steps:
        name, *arguments = parts
        if name == "t" or name in CONSTANTS:
            _refuse(name.end_pos, "a sign is missing before '('. To multiply, write *.")
        if name not in FUNCTIONS:
            hint = did_you_mean(name, FUNCTIONS)
            _refuse(name.start_pos, f"unknown function '{name}'.{hint} Use {', '.join(FUNCTIONS)}.")
        if len(arguments) != FUNCTIONS[name]:
            example = "(0, t - 5)" if FUNCTIONS[name] == 2 else "(0.5*t)"
            _refuse(
                name.start_pos, f"'{name}' has the wrong number of values. Write it like {name}{example}."
            )
        return (*sum(arguments, ()), Instruction("ln" if name == "log" else str(name)))

    def subtract(self, parts: list[Steps]) -> Steps:
        """Make t - 40 a single step, so that it keeps its digits just after a start at 40."""
        left, right = parts
        if left == (Instruction("t"),) and [step.operation for step in right] == ["number"]:
            return (Instruction("t", right[0].value),)
        if right == (Instruction("t"),) and [step.operation for step in left] == ["number"]:
            return (Instruction("t", left[0].value), Instruction("negate"))
        return (*left, *right, Instruction("negate"), Instruction("add"))

    def add(self, parts: list[Steps]) -> Steps:
        return (*parts[0], *parts[1], Instruction("add"))

    def multiply(self, parts: list[Steps]) -> Steps:
        return (*parts[0], *parts[1], Instruction("multiply"))

    def divide(self, parts: list[Steps]) -> Steps:
        return (*parts[0], *parts[1], Instruction("divide"))

    def power(self, parts: list[Steps]) -> Steps:
        return (*parts[0], *parts[1], Instruction("power"))

    def negate(self, parts: list[Steps]) -> Steps:
        return (*parts[0], Instruction("negate"))


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, start="sum", parser="lalr", lexer="basic", transformer=_Builder())


@cache
def _tree_parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR + _NAMED, start="sum", parser="lalr", lexer="basic")
