"""The fields of a block's life. A family's come from its parameters' metadata."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from relia_core import ReliaError
from relia_core.formatting import per
from relia_core.lifetimes import FAMILIES, Family
from relia_core.scenes import parameter_control
from relia_core.systems import Fixed, Part, Structure
from relia_core.systems.editing import Place, part_at, set_life, set_repair
from relia_core.systems.editing.blocks import is_repairable, life_of
from relia_core.systems.editing.numbers import number_text
from relia_core.systems.language.syntax import Call, Expression, Name, Number
from relia_ui.system.editor.fields import Edit, menu_field, text_field, wanted
from relia_ui.system.session import SystemSession
from relia_ui.url_state import as_text

_KINDS = {
    "fixed": "Fixed reliability",
    **{name: family.title for name, family in FAMILIES.items()},
    "hazard": "Hazard formula",
}
_STARTS = {"fixed": "0.9", "hazard": 'hazard("0.001 + 1e-6*t")'}

Rewrite = Callable[[Part, str], str]  # from a block, without its repair, and what was typed to its new life


def life_form(session: SystemSession, place: Place) -> None:
    block = part_at(session.design.structure, place)
    life, given = block.lifetime, _given(life_of(session.design.structure.model, block))
    kind = life.name if isinstance(life, Family) else "fixed" if isinstance(life, Fixed) else "hazard"

    def edit(rewrite: Rewrite) -> Edit:
        return partial(_rewritten, place, rewrite)

    menu_field(session, "kind", "Distribution", kind, _KINDS, edit(_example), width=170)
    if isinstance(life, Family):
        _family_fields(session, life, given, edit)
    elif isinstance(life, Fixed):
        sides = {"reliability": life.reliability(0), "unreliability": life.unreliability(0)}
        for side, value in sides.items():
            shown = given.get(side, f"{value:.12g}")
            text_field(session, side, side.capitalize(), shown, edit(partial(_fixed, side)))
    else:
        text_field(
            session, "formula", "Hazard rate h(t)", given["formula"], edit(partial(_hazard, "formula")), 280
        )
        text_field(session, "start", "From age", given.get("start", "0"), edit(partial(_hazard, "start")), 90)
    if block.repair_rate or (kind != "fixed" and wanted("Repair time", block.name)):
        _repair_field(session, place)


def _repair_field(session: SystemSession, place: Place) -> None:
    """Show the repair as the text gives it, by its time or its rate. An empty field means no repair."""
    call, unit = part_at(session.design.structure, place).expression, session.version.unit
    option = call.options[0] if is_repairable(call) else None
    by_rate = option is not None and option.name.text == "repair_rate"

    def repaired(structure: Structure, typed: str) -> str:
        repair = f"repair_rate={typed}" if by_rate and typed.strip() else typed
        return set_repair(structure, part_at(structure, place).name, repair)

    label = f"Repair rate ({per(unit)})" if by_rate else f"MTTR ({unit})"
    text_field(
        session,
        "repair",
        label,
        _as_written(option.value) if option else "",
        repaired,
        170 if by_rate else 110,
    )


def _family_fields(
    session: SystemSession, life: Family, given: dict[str, str], edit: Callable[[Rewrite], Edit]
) -> None:
    for first in life.parameters:
        ways = life.ways_to_give(first.name)
        name = next((way for way in ways if way in given), first.name)
        control = parameter_control(life.parameter(name), session.version.unit)
        label = f"{control.label} ({control.unit})" if control.unit else control.label
        if len(ways) > 1:
            menu_field(
                session,
                f"way-{life.name}",
                "Parameterisation",
                name,
                {way: way for way in ways},
                edit(partial(_reparameterised, name)),
                125,
            )
        value = given.get(name) or as_text(life.spelled(name))
        text_field(
            session, name, label, value, edit(partial(_with_value, name)), max(130, 6 * len(label) + 12)
        )


def _rewritten(place: Place, rewrite: Rewrite, structure: Structure, typed: str) -> str:
    block = part_at(structure, place)
    life = replace(block, expression=life_of(structure.model, block))
    return set_life(structure, block.name, rewrite(life, typed))


def _given(call: Number | Call) -> dict[str, str]:
    """What the text of a lifetime gives, by name, as it is written."""
    nodes = {option.name.text: option.value for option in call.options} if isinstance(call, Call) else {}
    for node in call.arguments if isinstance(call, Call) else [call]:
        nodes["reliability" if isinstance(node, Number) else "formula"] = node
    return {name: _as_written(node) for name, node in nodes.items()}


def _as_written(node: Expression) -> str:
    return node.text if isinstance(node, Name) else node.whole_text[node.start : node.end].strip("()")


def _example(block: Part, kind: str) -> str:
    if kind == "fixed" and block.repair_rate:
        raise ReliaError("A block with a fixed reliability cannot be repaired. Empty its repair field first.")
    return _STARTS.get(kind) or FAMILIES[kind].example().expression()


def _fixed(side: str, _: Part, typed: str) -> str:
    value = _number(typed, side)
    return value if side == "reliability" else f"fixed(unreliability={value})"


def _hazard(name: str, block: Part, typed: str) -> str:
    if '"' in typed:
        raise ReliaError("Write the formula without quotes, as in 0.001 + 1e-6*t.")
    given = _given(block.expression) | {name: typed if name == "formula" else _number(typed, "age")}
    return f'hazard("{given["formula"]}"' + (f", start={given['start']})" if "start" in given else ")")


def _with_value(name: str, block: Part, typed: str) -> str:
    return _call(block, _given(block.expression) | {name: _number(typed, name)})


def _reparameterised(old: str, block: Part, new: str) -> str:
    assert isinstance(block.lifetime, Family)
    converted = (new, f"{block.lifetime.spelled(new):.12g}")
    return _call(
        block,
        dict(converted if name == old else (name, value) for name, value in _given(block.expression).items()),
    )


def _call(block: Part, values: dict[str, str]) -> str:
    assert isinstance(block.expression, Call)
    return (
        f"{block.expression.function.text}({', '.join(f'{name}={value}' for name, value in values.items())})"
    )


def _number(typed: str, name: str) -> str:
    try:
        return number_text(typed)
    except ReliaError as refusal:
        raise ReliaError(f"The {name}: {refusal}") from None
