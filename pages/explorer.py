"""The distribution explorer: the six reliability functions of one distribution."""

import streamlit as st

from relia_core.teaching import explorer
from relia_core.teaching.explorer.presets import MENU_TITLES
from relia_core.teaching.reliability_functions import FUNCTION_NAMES
from relia_ui import controls, layout
from relia_ui import explorer as parts
from relia_ui.live import Shared, live

toolbar = layout.heading(
    "Distribution explorer",
    "Six functions describe the same distribution of lives. If you know one, you can work out the rest. "
    "Move a slider, and watch the hazard rate first.",
)

with toolbar:
    kind = controls.choose("family", "Distribution", explorer.KINDS, "weibull", width=200, show_label=False)
    controls.examples("Examples", {MENU_TITLES.get(key, key): link for key, link in explorer.PRESETS.items()})
    with st.popover("Options"):
        tub = kind == "bathtub"
        shown = {"all": "All six functions", **FUNCTION_NAMES}
        function = controls.choose("show", "Show", shown, "hazard" if tub else "all", scope=str(tub))
        question = controls.choose(
            "ask", "Question", explorer.QUESTIONS, "none" if tub else None, scope=str(tub)
        )
        spelling = parts.choose_spelling(kind)
        unit = controls.time_unit()
        until = controls.number(parts.UNTIL, scope=kind)
        sampled = controls.toggle("sample", "Draw a random sample under the probability density")

formula = controls.text("formula", "Hazard rate h(t)", explorer.EXAMPLE_FORMULA) if kind == "hazard" else ""
sliders = explorer.subject_controls(kind, spelling, unit, formula)
subject = explorer.Subject(kind, controls.values(sliders, kind), formula)
view = explorer.View(subject, unit, function, question, parts.pinned(), until)

sliders += parts.question_sliders(view) if subject.is_valid else []
sliders += explorer.SAMPLE_CONTROLS if sampled else []
live(
    "explorer",
    sliders,
    Shared(
        view.scene,
        ("explorer", kind, formula, unit, function, question, until, *(pin.code for pin in view.pins)),
    ),
    scope=kind,
    title=explorer.KINDS[kind],
    height=470 if function == "all" else 420,
)

if subject.is_valid:
    parts.keep_spellings_in_step(subject)
    with toolbar:
        parts.pin_buttons(subject, list(view.pins))
    if layout.presenting():
        layout.on_request(parts.presenter_formula(view), "")
    else:
        parts.notes(subject.life)
        parts.details(view)
