"""The plan that shares a target among several blocks or subsystems, and the choices that shape it."""

import streamlit as st

from relia_core import ReliaError
from relia_core.formatting import counted, rounded, rounded_probability
from relia_core.systems.analysis.apportionment import (
    ALLOCATION_METHODS,
    Allocation,
    Requirement,
    allocate,
    improvable_parts,
)
from relia_core.systems.analysis.labels import label_of, with_copies
from relia_ui import controls, layout, url_state
from relia_ui.escaping import for_markdown
from relia_ui.system.answer import listed, reliability_term
from relia_ui.system.long_results import long_table
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession
from relia_ui.tables import Explained, Rounded, RoundedProbability

_AMONG = {"stages": "Every stage", "blocks": "Every block", "chosen": "The parts that I choose"}
_HOW = {
    "arinc": "The ARINC method multiplies the failure rate of every chosen part by the same factor.",
    "minimum_effort": "The minimum-effort method raises the least reliable parts to one common reliability, and "
    "leaves the others alone. It suits parts in series.",
}
_MOST_OFFERED = 1000
_COLUMNS = ("Reliability now", "Reliability needed", "Failure rate ×")
_SEPARATOR = '"'  # between the names in a link, as the one sign that no name can hold


def allocation_plan(session: SystemSession, view: SystemView, target: float, t: float) -> None:
    design = view.design
    with st.container(horizontal=True):
        among = controls.choose("among", "Share the target among", _AMONG, width=220)
        usual = "minimum_effort" if among == "stages" and design.structure.top.kind == "series" else "arinc"
        method = controls.choose("method", "Allocation method", ALLOCATION_METHODS, usual, width=220)
    if (over := _parts(view, among)) == ():
        st.markdown("Choose the blocks and subsystems that may be improved.")
        return
    try:
        plan = design.remember(
            ("allocation", target, t, over, method), lambda: allocate(design.system, target, t, over, method)
        )
    except ReliaError as refusal:
        layout.say("info", refusal)
        return
    if not plan.blocks:
        return
    st.markdown(for_markdown(_summary(view, plan, t)))
    if not session.mistake:
        st.button("Apply this plan", on_click=session.write, args=(plan.text,), type="primary")
    if any(not part.old_text for part in plan.parts):
        layout.table("Allocation", ("Part", *_COLUMNS), [_row(part) for part in plan.parts[:_MOST_OFFERED]])
        layout.prose(f"To achieve it, {counted(len(plan.blocks), 'kind')} of block must improve.")
    long_table(
        "Changes to blocks",
        ("Block", "New life", *_COLUMNS),
        [_block_row(block) for block in plan.blocks],
        "allocation.csv",
    )
    if not layout.presenting():
        st.caption(
            f"{_HOW[method]} A failure rate here is the average over the mission, −ln R / t. Within a subsystem, "
            "the failure rates of all the blocks are multiplied by one factor, and a block that several parts use "
            "takes the strictest of their needs. New values are rounded to the safe side."
        )


def _parts(view: SystemView, among: str) -> tuple[str, ...] | None:
    """Name the parts that may be improved, or give None for the stages."""
    if among == "stages":
        return None
    parts = view.design.remember("improvable", lambda: improvable_parts(view.design.system))
    if among == "blocks":
        return tuple(name for name, part in parts.items() if part.kind == "block")
    page, key = url_state.settings(), "system-parts"
    chosen = [name for name in dict.fromkeys(page.get("parts", "", str).split(_SEPARATOR)) if name in parts]
    st.session_state[key] = chosen
    st.multiselect(
        "Parts that may be improved",
        list(dict.fromkeys([*list(parts)[:_MOST_OFFERED], *chosen])),
        format_func=lambda name: _offered(name, label_of(parts[name])),
        key=key,
        on_change=lambda: page.put("parts", _SEPARATOR.join(st.session_state[key]) or None),
        placeholder="Subsystems and blocks",
    )
    return tuple(chosen)


def _offered(name: str, label: str) -> str:
    """Two groups may have one description, so a group with no name of its own is offered with its number too."""
    return label if name == label or "(" in name else f"{label}: {name}"


def _summary(view: SystemView, plan: Allocation, t: float) -> str:
    changed = [part for part in plan.parts if part.needed != part.present]
    factors = {rounded(part.rate_factor) for part in changed}
    levels = {_written(part) for part in changed}
    names = listed([part.label for part in changed], 6)
    if plan.method == "minimum_effort" and len(levels) == 1:
        action = f"Raise {names} to a reliability of {levels.pop()}"
    elif len(factors) == 1:
        whose = names if len(changed) < 4 else f"each of these {len(changed):,} parts"
        action = f"Multiply the failure rate of {whose} by {factors.pop()}"
    else:
        action = f"Improve {names} as shown"
    reached = rounded_probability(float(plan.system.reliability(t)), float(plan.system.unreliability(t)))
    return (
        f"{action}. That changes {counted(sum(block.count for block in plan.blocks), 'block')}, and the system's "
        f"{reliability_term(view.design)}{view.when(t)} becomes {reached}, which meets the target."
    )


def _written(part: Requirement) -> str:
    return rounded_probability(*map(float, part.needed))


def _block_row(block: Requirement) -> tuple[object, ...]:
    name, *numbers = _row(block)
    return name, Explained.of(block.new_text, f"now {block.old_text}"), *numbers


def _row(part: Requirement) -> tuple[object, ...]:
    present, needed = (RoundedProbability.of(*map(float, chance)) for chance in (part.present, part.needed))
    if part.needed == part.present:
        return with_copies(part.label, part.count), present, "no change", None
    return with_copies(part.label, part.count), present, needed, Rounded(part.rate_factor)
