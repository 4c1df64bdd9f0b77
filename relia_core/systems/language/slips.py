"""Common slips that are valid grammar, such as a decimal comma, each with the advice that fits it.

A check of meaning sees only the symptom: series(0,9) has a member whose reliability is 9. These functions look
for the cause, and run only once a check has failed, so they cost a correct model nothing.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from relia_core.systems.language.syntax import (
    Arrow,
    Call,
    Copies,
    Definition,
    Measured,
    ModelError,
    Name,
    Node,
    Number,
    Option,
    ParsedModel,
    Span,
    every_expression,
)
from relia_core.systems.language.units import unit_named

COUNTED = ("k_of_n", "load_sharing")
_MOST_COPIES_MEANT = 20  # a larger whole number among members is more likely a percentage
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(?!\d)(\.\d+)?")
_OTHER_FUNCTIONS = {
    "exponential(rate=0.001) or exponential(mtbf=1000)": "exp expo expon mtbf mttf rate lambda constant fit",
    "series(a, b), which needs all its members": "serial all",
    "parallel(a, b), which needs one of its members": "any redundant active",
    "series(a, b) if all must work, or parallel(a, b) if one is enough. A fault tree's AND gate is parallel, "
    "and its OR gate is series": "and or",
    "k_of_n(2, 3 * sensor), where 2 is the number that must work": "koon kofn k_out_of_n moon m_of_n vote voting",
    "standby(2 * pump), with dormancy from 0 (cold) to 1 (hot)": "cold_standby warm_standby hot_standby spare",
}
_MISSION_NAMES = ("mission", "mission_time", "time", "t")


def likely_slip(model: ParsedModel, definition: Definition) -> ModelError | None:
    """Find the slip that most likely made a definition fail its checks, or None if it is no common one."""
    calls = [found for found in every_expression(definition.value) if isinstance(found, Call)]
    for call in calls:
        if slip := split_number(call) or _other_function(call) or _count_as_member(model, call):
            return slip
    return _directive_as_definition(model, definition) or _life_as_reliability(definition)


def split_number(call: Call) -> ModelError | None:
    """Find a number that a comma has cut in two, as in series(0,9) or eta=1,000."""
    for left, right, is_parameter in comma_pairs(call):
        is_per_cent = isinstance(right, Measured) and right.measure.per_cent
        if not (is_parameter or is_per_cent or (left.written == "0" and right.value not in (0, 1))):
            continue
        text = call.whole_text
        if is_parameter and (grouped := _THOUSANDS.match(text, left.start)):
            span, remedy = Span(*grouped.span(), text), f"Write {grouped[0].replace(',', '')}"
            if grouped[0].count(",") == 1 and not grouped[2]:
                remedy += f", or {grouped[0].replace(',', '.')} if it is a decimal comma"
        else:
            span = Span(left.start, right.end, text)
            remedy = f"Use a decimal point: {text[left.start : right.end].replace(',', '.', 1):.40}"
        typed = text[span.start : span.end]
        return ModelError(f"The comma in {typed:.40} makes two numbers of it. {remedy}.", span)
    return None


def comma_pairs(call: Call) -> Iterator[tuple[Number, Number, bool]]:
    """Yield each run of digits, a comma and more digits, and say whether the first is a parameter's value."""
    if not any(isinstance(argument, Number) for argument in call.arguments):
        return
    nodes: list[Node] = [*call.arguments, *call.options, *call.arrows]
    k = (call.option("k") or call.arguments[0]) if call.function.text in COUNTED else None
    for before, right in pairwise(sorted(nodes, key=lambda node: node.start)):
        left: Node | None = before
        if isinstance(before, Option | Arrow):
            left = before.value if isinstance(before, Option) else before.block
        left = left.of if isinstance(left, Copies) else left
        if before is k or not (isinstance(left, Number) and isinstance(right, Number)):
            continue
        digits = call.whole_text[left.start : right.digits.end] if right.start == left.end + 1 else ""
        if re.fullmatch(r"\d+,(\d+([eE][-+]?\d+)?|\d{3}\.\d+)", digits):
            yield left, right, isinstance(before, Option)


def _other_function(call: Call) -> ModelError | None:
    name = call.function.text
    meant = next((text for text, names in _OTHER_FUNCTIONS.items() if name.lower() in names.split()), None)
    return ModelError(f"There is no function '{name}'. Write {meant}.", call.function.span) if meant else None


def _count_as_member(model: ParsedModel, call: Call) -> ModelError | None:
    """Find a number of copies that is written as a member, as in k_of_n(2, 3, s) or parallel(2, pump)."""
    function = call.function.text
    counts = [m for m in call.members if type(m) is Number and m.written.isdigit() and m.value > 1]
    others = [model.source(member.span) for member in call.members if member not in counts]
    if len(counts) != 1 or not others or function not in (*COUNTED, "series", "parallel", "standby"):
        return None
    count = counts[0]
    is_n = function in COUNTED and count is call.members[0]
    if count.value > _MOST_COPIES_MEANT and not (is_n and len(others) in (1, count.value)):
        return None
    members = f"{count.written} * {others[0] if len(others[0]) < 40 else 'block'}"
    if not is_n:
        if len(others) > 1 or function in COUNTED:
            return ModelError(
                f"{count.written} cannot be a member, since a number on its own is a reliability. "
                f"For copies, join the count to its block with a star, as in {count.written} * pump.",
                count.span,
            )
        return ModelError(f"Write copies with a star, and not a comma: {function}({members}).", count.span)
    if len(others) > 1:
        members = ", ".join(others) if len(", ".join(others)) < 60 else "a, b, …"
    k = model.source((call.option("k") or call.arguments[0]).span)
    return ModelError(
        f"{function} takes k and then the members, and counts n itself. Write {function}({k:.20}, {members}).",
        count.span,
    )


def _directive_as_definition(model: ParsedModel, definition: Definition) -> ModelError | None:
    name, value = definition.name.text.lower(), definition.value
    if isinstance(value, Name) and value.text not in model.definitions and "unit" in name:
        if unit := unit_named(value.text):
            return ModelError(
                f"The model's unit is given by a directive. Write @unit {unit}", definition.span
            )
    elif isinstance(value, Number):
        return mission_as_definition(definition) if value.value > 1 else None
    return None


def mission_as_definition(definition: Definition) -> ModelError | None:
    if definition.name.text.lower() not in _MISSION_NAMES:
        return None
    time = definition.whole_text[definition.value.start : definition.value.end]
    return ModelError(f"The mission time is given by a directive. Write @mission {time:.40}", definition.span)


def _life_as_reliability(definition: Definition) -> ModelError | None:
    value = definition.value
    if type(value) is not Number or not 100 < value.value < 1e100:
        return None
    return ModelError(
        f"A number on its own is a reliability, between 0 and 1. If {value.written:.30} is a mean life (MTBF), "
        f"write exponential(mtbf={value.written:.30}).",
        value.span,
    )
