"""The tab for reliability allocation: how many copies of a block, how good a block, or what plan meets a target."""

import math
from collections.abc import Callable
from itertools import islice

import streamlit as st

from relia_core import ReliaError
from relia_core.formatting import rounded, rounded_probability
from relia_core.scenes import Control
from relia_core.systems import copies_needed, reliability_needed
from relia_core.systems.analysis.allocation import if_perfect, with_perfect
from relia_core.systems.analysis.labels import kind_name
from relia_core.systems.structure import inside
from relia_ui import controls, layout
from relia_ui.escaping import for_markdown
from relia_ui.system.allocation_plan import allocation_plan
from relia_ui.system.answer import reliability_term
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import written_chance
from relia_ui.system.long_results import asked
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession

_MOST_LISTED = 200
_QUICK = 100  # blocks; for a larger model, the user must press a button
_IMPROVE = {"one": "Improve one block", "several": "Improve several"}
_ARRANGEMENTS = {
    "parallel": "in parallel",
    "standby": "in standby",
    "k_of_n": "in the k-out-of-n group",
    "load_sharing": "sharing the load",
}


def target_tab(session: SystemSession, view: SystemView, t: float) -> None:
    design = view.design
    names = {name: name for name in design.remember(("solvable", t), lambda: _block_names(design, t))}
    if not names:
        st.markdown("This system has no block to improve.")
        return
    name = controls.choice("solve", names, scope=(scope := repr(sorted(names))))
    usual = design.remember(("usual target", name, t), lambda: _usual_target(design, name, t))
    label = f"Target {reliability_term(design)}{view.when(t)}"
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        target = controls.number(
            Control("target", label, usual, (0, 1), limits=(0, 1)),
            width=380 if design.system.is_repairable else 280,
        )
    if not asked(session, "Solve", _QUICK):
        return
    too_far = _beyond_any_block(design, name, target, t)
    with row:
        improve = controls.choose(
            "improve", "Improve", _IMPROVE, "several" if too_far else "one", style="buttons", show_label=False
        )
    if design.chance(t).unreliability <= 1 - target:
        st.markdown(
            f"The design already meets this target, with a reliability of {written_chance(design.chance(t))}."
        )
    elif too_far:
        st.markdown(for_markdown(too_far))
    if improve == "several":
        allocation_plan(session, view, target, t)
        return
    controls.choose("solve", "Block", names, scope=scope, width=220)
    copies, quality = st.columns(2)
    with copies:
        _answer("How many copies are needed?", lambda: _copies(session, view, name, target, t))
    with quality:
        _answer("How reliable must the block be?", lambda: _quality(view, name, target, t))


def _beyond_any_block(design: CachedDesign, first_try: str, target: float, t: float) -> str:
    """Say so if no one kind of block can reach the target, even by never failing. Otherwise say nothing."""
    if target >= 1 or _unreliability_at_best(design, first_try, t) <= 1 - target:
        return ""
    best = design.remember(("if perfect", t), lambda: if_perfect(design.system, t))
    if (down := best[name := min(best, key=best.__getitem__)]) <= 1 - target:
        return ""
    every = "every " * (len(design.structure.named(name)) > 1)
    return (
        "No single kind of block can reach this target, so it must be shared among several. The most that one "
        f"can give is {rounded_probability(1 - down, down)}, if {every}{name} is perfect."
    )


def _unreliability_at_best(design: CachedDesign, name: str, t: float) -> float:
    return design.remember(
        ("at best", name, t), lambda: float(with_perfect(design.system, name).unreliability(t))
    )


def _answer(question: str, show: Callable[[], None]) -> None:
    """Show one answer. A target that cannot be reached is reported as information, not as an error."""
    st.markdown(f"**{question}**")
    try:
        show()
    except ReliaError as refusal:
        layout.say("info", refusal)


def _copies(session: SystemSession, view: SystemView, name: str, target: float, t: float) -> None:
    design = view.design
    found = design.remember(
        ("copies", name, target, t), lambda: copies_needed(design.system, name, target, t)
    )
    reached = rounded_probability(float(found.system.reliability(t)), float(found.system.unreliability(t)))
    each = ", for each one there is now," * _stands_for_each(design, name, found.arrangement)
    words = f"{found.count:,} × {name} {_ARRANGEMENTS[found.arrangement]}{each} give a system reliability of {reached}."
    st.markdown(
        for_markdown(
            words if found.count > 1 else f"One {name} is enough: the system's reliability is {reached}."
        )
    )
    if found.text != design.text and not session.mistake:
        st.button("Use this design", on_click=session.write, args=(found.text,))


def _stands_for_each(design: CachedDesign, name: str, arrangement: str) -> bool:
    """Say whether the count of copies applies to each of several blocks, rather than to one group of them all."""
    blocks = set(design.structure.named(name))
    groups = [part for part in design.structure.parts.values() if not blocks.isdisjoint(part.members)]
    return len(blocks) > 1 and (len(groups) > 1 or groups[0].kind != arrangement)


def _quality(view: SystemView, name: str, target: float, t: float) -> None:
    design = view.design
    found = design.remember(
        ("quality", name, target, t), lambda: reliability_needed(design.system, name, target, t)
    )
    now = written_chance(design.at(t).chances[found.names[0]])
    words = (
        f"{'Each ' * (len(found.names) > 1)}{name} needs a reliability of "
        f"{rounded_probability(found.reliability, found.unreliability)}{view.when(t)}; it now has {now}."
    )
    if math.isfinite(found.life_factor):
        words += f" That is a life {rounded(found.life_factor)} times as long, with the same shape."
    st.markdown(for_markdown(words if found.reliability else f"The target is met even if {name} fails."))


def _block_names(design: CachedDesign, t: float) -> list[str]:
    """Name each kind of block, starting with those in the weakest unit."""
    structure, weakest = design.structure, design.at(t).weakest
    blocks = [*(inside(structure.parts[name] for name in weakest[:1])), *structure.blocks]
    return list(
        islice(dict.fromkeys(kind_name(part) for part in blocks if part.kind == "block"), _MOST_LISTED)
    )


def _usual_target(design: CachedDesign, name: str, t: float) -> float:
    """Choose the default target: a round figure about halfway to what a perfect block would give."""
    halfway = (_unreliability_at_best(design, name, t) + float(design.chance(t).unreliability)) / 2
    return round(1 - float(f"{min(max(halfway, 1e-9), 0.99):.2g}"), 12)
