"""The tab that writes out the calculation: the Markov model of each dependent group, and then stage by stage."""

from collections.abc import Sequence
from typing import TypeVar

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes import Scene
from relia_core.systems import MarkovModel, Stage
from relia_core.systems.workings import math_text
from relia_ui import controls, layout
from relia_ui.escaping import for_markdown
from relia_ui.live import show
from relia_ui.system import results
from relia_ui.system.answer import listed
from relia_ui.system.availability import no_availability
from relia_ui.system.scene import SystemView
from relia_ui.system.state_diagram import state_diagram

Item = TypeVar("Item")

_STAGES_A_PAGE, _MODELS_A_PAGE = 12, 3
_SUBJECTS = {"availability": "Availability", "reliability": "Reliability without repair"}


def working_tab(view: SystemView, t: float) -> None:
    repaired = view.design.system.is_repairable
    subject = (
        controls.choose("of", "Working", _SUBJECTS, style="buttons", show_label=False) if repaired else ""
    )
    with st.container(key="system-working", gap="xsmall"):
        if subject == "availability":
            _availability(view, t)
            return
        if not repaired:
            _markov_models(view, t)
        _stages(results.stages(view, t))


def _availability(view: SystemView, t: float) -> None:
    try:
        stages, steps = results.availability_stages(view)
    except ReliaError as refusal:
        layout.say("info", no_availability(refusal))
        return
    _markov_models(view, t)
    _stages(stages)
    for why, equation in steps:
        layout.prose(for_markdown(why))
        st.latex(equation.latex)


def _markov_models(view: SystemView, t: float) -> None:
    most = 1 if layout.presenting() else _MODELS_A_PAGE
    for at, model in enumerate(_page("Markov models", results.group_models(view, t), most)):
        st.markdown(f"**The Markov model of {for_markdown(results.group_title(view, model))}**")
        layout.prose(for_markdown(model.why))
        states, equations = st.columns([2, 3])
        with states:
            _states(model, at)
        with equations.container(gap="xsmall"):
            st.latex(_in_a_row(model.symbols))
            layout.prose(for_markdown(model.equations_title))
            for equation in model.equations:
                st.latex(equation.latex)
            if model.results:
                layout.prose("They give:")
                st.latex(_in_a_row(model.results[:-1]))
                st.latex(model.results[-1].latex)


def _in_a_row(values: Sequence[math_text.Math]) -> str:
    """Write short equations in LaTeX, so that the line breaks only between them."""
    return r",\quad\allowbreak ".join(f"{{{value.latex}}}" for value in values)


def _states(model: MarkovModel, at: int) -> None:
    if picture := state_diagram(model):
        show(f"system-states-{at}", Scene([], picture=picture))
        return
    for label, columns, rows in results.state_tables(model):
        layout.table(label, columns, rows)


def _stages(stages: Sequence[Stage]) -> None:
    for stage in _page("Stages", stages, _STAGES_A_PAGE):
        layout.prose(f"**{for_markdown(listed(stage.names))}.** {for_markdown(stage.why)}")
        st.latex(_breakable(stage))


def _page(label: str, items: Sequence[Item], size: int) -> Sequence[Item]:
    """Take one page of the items, with a menu of the pages if there are several."""
    starts = {
        start: f"{start + 1:,}{f' to {min(start + size, len(items)):,}' * (size > 1)} of {len(items):,}"
        for start in range(0, len(items), size)
    }
    first = st.selectbox(label, starts, format_func=starts.__getitem__, width=240) if len(starts) > 1 else 0
    return items[first : first + size]


def _breakable(stage: Stage) -> str:
    """Write a stage's equation in LaTeX without braces round its steps, so that a long one can wrap."""
    name = math_text.math(stage.symbol + "({})", math_text.words(stage.names[0]))
    return " = ".join(
        dict.fromkeys(step.latex for step in (name, stage.formula, stage.numbers, stage.result))
    )
