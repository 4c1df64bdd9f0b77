"""Working a formula out at many times.

Where a step overflows or underflows although the result does not, as in exp(t) / (1 + exp(t)), the formula
is worked again on signs and logarithms.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.lifetimes.hazard_formula.parser import TWO_VALUES, Steps

Signed = tuple[Array, Array]  # the sign of a number, and the logarithm of its size
_NEARLY_WHOLE = 1e-14  # a whole exponent comes back from its logarithm with about this relative error


def evaluate(steps: Steps, start: float, span: Array) -> Array:
    """Work out the formula at the times t = start + span.

    >>> from relia_core.lifetimes.hazard_formula.parser import parse_formula
    >>> with np.errstate(all="ignore"):
    ...     evaluate(parse_formula("exp(t) / (1 + exp(t))"), 0.0, np.array([0.0, 1000.0])).tolist()
    [0.5, 1.0]
    """
    overflowed = np.zeros(span.shape, dtype=bool)
    for _, _, value in _run(steps, start, span, _PLAIN):
        overflowed |= ~np.isfinite(value)
    result = np.array(np.broadcast_to(value, span.shape))
    if overflowed.any():
        *_, (_, _, signed) = _run(steps, start, span[overflowed], _LOGARITHMIC)
        result[overflowed] = np.where(np.isnan(_value(signed)), result[overflowed], _value(signed))
    return result


def switches(steps: Steps, start: float, span: Array) -> Array:
    """Give a row of values for each abs, min and max, which changes sign where that function has its corner."""
    rows = [
        np.broadcast_to(inputs[0] if operation == "abs" else inputs[0] - inputs[1], span.shape)
        for operation, inputs, _ in _run(steps, start, span, _PLAIN)
        if operation in ("abs", "min", "max")
    ]
    return np.reshape(rows, (len(rows), span.size))


def inner_values(steps: Steps, start: float, span: Array) -> Array:
    """Give a row of values for each sum and logarithm. A formula changes suddenly only where one is near 0."""
    rows = [
        value
        for operation, _, value in _run(steps, start, span, _PLAIN)
        if operation in ("add", "ln", "log10") and np.ndim(value)
    ]
    return np.reshape(rows, (len(rows), span.size))


def _run(
    steps: Steps, start: float, span: Array, arithmetic: Mapping[str, Callable[..., Any]]
) -> Iterator[tuple[str, list[Any], Any]]:
    """Carry out the steps on a stack, with the given arithmetic. Yield each operation, its inputs and its result."""
    checkpoint()
    stack: list[Any] = []
    for step in steps:
        if step.operation in ("number", "t"):
            pushed = span + (start - step.value) if step.operation == "t" else np.float64(step.value)
            operation, inputs = "push", [pushed]
        else:
            operation = step.operation
            inputs = [stack.pop() for _ in range(1 + (operation in TWO_VALUES))][::-1]
        stack.append(arithmetic[operation](*inputs))
        yield operation, inputs, stack[-1]


def _signed(value: Array) -> Signed:
    return np.where(value < 0, -1.0, 1.0), np.log(np.abs(value))


def _value(a: Signed) -> Array:
    return a[0] * np.exp(a[1])


def _add(a: Signed, b: Signed) -> Signed:
    """Add two numbers in logarithms. The larger is factored out, so that neither overflows."""
    larger = np.maximum(a[1], b[1])
    sign, size = _signed(sum(s * np.exp(np.where(log == larger, 0, log - larger)) for s, log in (a, b)))  # type: ignore[arg-type]
    return sign, larger + size


def _larger(a: Signed, b: Signed, sense: float) -> Signed:
    """Pick the larger of two numbers if `sense` is 1, and the smaller if it is -1."""
    first = _add(a, (-b[0], b[1]))[0] == sense
    return np.where(first, a[0], b[0]), np.where(first, a[1], b[1])


def _ln(a: Signed) -> Array:
    """Take the natural logarithm as a plain number, which is nan for a negative number."""
    return a[1] + np.log(a[0])


def _power(a: Signed, b: Signed) -> Signed:
    """Raise a to the power b. A whole exponent is restored exactly, so that a negative base keeps its power."""
    exponent = _value(b)
    whole = np.round(exponent)
    exponent = np.where(np.abs(exponent - whole) < _NEARLY_WHOLE * np.abs(whole), whole, exponent)
    return a[0] ** exponent, a[1] * exponent


_PLAIN: Mapping[str, Callable[..., Any]] = {
    "push": lambda a: a,
    "add": np.add,
    "negate": np.negative,
    "multiply": np.multiply,
    "divide": np.divide,
    "power": np.power,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
}
_LOGARITHMIC: Mapping[str, Callable[..., Signed]] = {
    "push": _signed,
    "add": _add,
    "negate": lambda a: (-a[0], a[1]),
    "multiply": lambda a, b: (a[0] * b[0], a[1] + b[1]),
    "divide": lambda a, b: (a[0] * b[0], a[1] - b[1]),
    "power": _power,
    "exp": lambda a: (np.abs(a[0]), _value(a)),
    "ln": lambda a: _signed(_ln(a)),
    "log10": lambda a: _signed(_ln(a) / math.log(10)),
    "sqrt": lambda a: (np.sqrt(a[0]), a[1] / 2),
    "abs": lambda a: (np.abs(a[0]), a[1]),
    "min": lambda a, b: _larger(a, b, -1),
    "max": lambda a, b: _larger(a, b, 1),
}
