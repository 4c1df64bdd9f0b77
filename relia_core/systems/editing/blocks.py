"""Edits that leave the shape of the diagram alone: changing a block's lifetime or repair, and renaming a part."""

from typing import TypeGuard

from relia_core.errors import ReliaError
from relia_core.systems.editing.numbers import number_text
from relia_core.systems.editing.splices import (
    Change,
    applied,
    checked_name,
    insertion,
    mentions,
    new_definitions,
)
from relia_core.systems.language.functions import GROUPS, lent_names, lifetime_of
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.language.syntax import (
    Call,
    Expression,
    ModelError,
    Name,
    Number,
    ParsedModel,
    Span,
    written,
)
from relia_core.systems.structure import Part, Structure


def read_block(definition: str) -> tuple[str, str]:
    """Check the definition of one block, and split it into its name and the text of its lifetime.

    Args:
        definition: One line of the model language.

    >>> read_block("pump = weibull(eta=1000, beta=1.5)")
    ('pump', 'weibull(eta=1000, beta=1.5)')
    """
    model, block = _one_block(definition)
    return next(iter(model.definitions)), model.source(block.span)


def set_life(structure: Structure, name: str, life: str) -> str:
    r"""Give a block, and all its copies, another lifetime. It keeps any repair. Returns the model's new text.

    Args:
        structure: The model to edit.
        name: The name of the block.
        life: The new lifetime, written in the model language.

    >>> from relia_core import System
    >>> set_life(System.parse("pump = 0.9\nsystem = pump").structure, "pump", "exponential(mean=500)")
    'pump = exponential(mean=500)\nsystem = pump'
    """
    model, part = structure.model, _block(structure, name)
    typed, new = _one_block(f"block = {life}")
    if is_repairable(new):
        return applied(model, (part.expression.span, typed.source(new.span)))
    return applied(model, *life_changes(model, part, life))


def set_repair(structure: Structure, name: str, repair: str) -> str:
    """Give a block, and all its copies, a repair time, or take it away. Returns the model's new text.

    Args:
        structure: The model to edit.
        name: The name of the block.
        repair: Its mean time to repair, such as "8" or "2 days", or a rate such as "repair_rate=0.1". If it is
            empty, the block is not repaired.

    >>> from relia_core import System
    >>> set_repair(System.parse("system = exponential(mean=500)").structure, "system", "8")
    'system = repairable(exponential(mean=500), mttr=8)'
    """
    return applied(structure.model, *repair_changes(structure.model, _block(structure, name), repair))


def rename(structure: Structure, name: str, new_name: str) -> str:
    r"""Rename a block or group wherever it is used. Returns the model's new text.

    A part that had no name is given a definition on a line of its own.

    Args:
        structure: The model to edit.
        name: The present name of the part, or of its definition.
        new_name: A name that is not yet in use.

    >>> from relia_core import System
    >>> rename(System.parse("a = 0.9\nsystem = series(a, 0.8)").structure, "a", "pump")
    'pump = 0.9\nsystem = series(pump, 0.8)'
    """
    model, part = structure.model, structure.named(name)[0]
    old = name if name in model.definitions else part.definition
    if new_name.strip() == old:
        return model.text
    new = checked_name(model, new_name)
    if old is None or old == TOP:
        line = new_definitions(model, part.expression, {new: model.source(part.expression.span)})
        return applied(model, line, (part.expression.span, written(new)))
    names = [model.definitions[old].name, *mentions(model, old)]
    return applied(model, *((found.span, written(new)) for found in names))


def new_block(model: ParsedModel, before: Span, name: str, life: str) -> Change:
    """Define a new block, above the definition that holds the piece of text `before`."""
    return new_definitions(model, before, {checked_name(model, name): read_block(f"x = {life}")[1]})


def is_repairable(block: Expression) -> TypeGuard[Call]:
    return isinstance(block, Call) and block.function.text == "repairable"


def life_of(model: ParsedModel, block: Part) -> Number | Call:
    """Find the expression of a block's lifetime, without its repair and past any names that lend it."""
    life = block.expression.arguments[0] if is_repairable(block.expression) else block.expression
    while isinstance(life, Name):
        life = model.definitions[life.text].value
    assert isinstance(life, Number | Call)
    return life


def whole_block(model: ParsedModel, block: Part) -> str:
    """Write a block's lifetime and repair so that another block can be given them."""
    life = model.source(life_of(model, block).span)
    if not is_repairable(block.expression):
        return life
    return f"repairable({life}, {model.source(block.expression.options[0].span)})"


def life_changes(model: ParsedModel, block: Part, life: str) -> list[Change]:
    """Change a block's lifetime. One that it has by name is changed where it is defined, unless others use it."""
    typed, new = _one_block(f"block = {life}")
    lent = list(lent_names(model, block.expression))
    if any(len(mentions(model, name.text)) > 1 for name in lent):
        return [(lent[0].span, typed.source(new.span))]
    old = life_of(model, block)
    return _new_values(old, new, typed) or [(old.span, typed.source(new.span))]


def repair_option(repair: str) -> tuple[str, str]:
    """Split what was typed for a repair into the name of its option and its value."""
    name, _, value = repair.rpartition("=")
    return ("repair_rate" if "rate" in name.lower() else "mttr"), number_text(value)


def repair_changes(model: ParsedModel, block: Part, repair: str) -> list[Change]:
    """Change a block's repair, by changes that leave the text of its lifetime alone."""
    call = block.expression
    if not is_repairable(call):
        if not repair.strip():
            return []
        option = "=".join(repair_option(repair))
        return [insertion(model, call.start, "repairable("), insertion(model, call.end, f", {option})")]
    life, (old,) = call.arguments[0], call.options
    if not repair.strip():
        own = "1 * " * isinstance(life, Name)  # the bare name would be a block that others may share
        return [(Span(call.start, life.start, model.text), own), (Span(life.end, call.end, model.text), "")]
    name, value = repair_option(repair)
    return [(old.value.span, value) if name == old.name.text else (old.span, f"{name}={value}")]


def _block(structure: Structure, name: str) -> Part:
    if (part := structure.part(name)).kind != "block":
        raise ReliaError(f"'{name}' is a group, whose life follows from its members. Choose one of those.")
    return part


def _one_block(definition: str) -> tuple[ParsedModel, Number | Call]:
    try:
        model = parse_model(definition)
        match [found.value for found in model.definitions.values()]:
            case [Number() | Call() as block] if (
                isinstance(block, Number) or block.function.text not in GROUPS
            ):
                lifetime_of(block)
                return model, block
    except ModelError as error:
        raise ReliaError(error.problem) from None
    raise ReliaError("This is not one block. Give one such as pump = weibull(eta=1000, beta=1.5).")


def _new_values(old: Number | Call, new: Number | Call, typed: ParsedModel) -> list[Change]:
    """If only the values of the parameters differ, return changes to just those, so that the layout is kept."""
    if not (isinstance(old, Call) and isinstance(new, Call)) or old.arguments or new.arguments:
        return []
    values = {option.name.text: typed.source(option.value.span) for option in new.options}
    if old.function.text != new.function.text or values.keys() != {o.name.text for o in old.options}:
        return []
    return [(option.value.span, values[option.name.text]) for option in old.options]
