"""The parts of the explorer page."""

from dataclasses import replace

import streamlit as st

from relia_core import HazardModel, ReliaError
from relia_core.formatting import percent
from relia_core.lifetimes import Bathtub, Family, Lifetime
from relia_core.scenes import Control
from relia_core.teaching import explorer
from relia_core.teaching.explorer import Subject, View
from relia_core.teaching.explorer.numbers import further_numbers
from relia_core.teaching.reliability_functions import FUNCTION_NAMES
from relia_ui import controls, layout, url_state
from relia_ui.escaping import for_markdown

MOST_PINS = 5
_TIMES = ("t", "from", "to")  # the sliders that place a question on the time axis
_EDGE = 0.01  # of the time axis; a time nearer to its start than this cannot be told from the start
UNTIL = Control("until", "End of the time axis (0 is automatic)", 0, (0, 1))
STEPS = Control("steps", "Steps", 20, (1, 1000), whole=True, limits=(1, 1000))


def choose_spelling(kind: str) -> str:
    """A link that gives `mean=56.3` needs no `by=mean` beside it."""
    ways, page = explorer.spellings(kind), url_state.settings()
    if not ways:
        return ""
    if "by" not in page.unread and (given := [way for way in ways if way in page.unread]):
        page.put("by", given[0], kind)
    return controls.choose("by", "Parameterisation", ways, scope=kind)


def keep_spellings_in_step(subject: Subject) -> None:
    """So that choosing another parameterisation shows the same distribution."""
    if isinstance(subject.life, Family):
        for way in explorer.spellings(subject.kind).keys() - subject.values.keys():
            url_state.settings().put(way, subject.life.spelled(way), subject.kind)


def question_sliders(view: View) -> list[Control]:
    """The question's sliders, whose times stay put when the distribution changes, so that answers can be compared.

    A time that nobody has set starts near a quartile. It goes back there only if it falls off the axis while
    nothing is pinned. A time that has stayed is written in the link, since the link alone would not give it.
    """
    page, kind, life = url_state.settings(), view.subject.kind, view.subject.life
    sliders = explorer.question_controls(view.question, life, view.unit)
    times = [each for each in sliders if each.name in _TIMES]
    # Kept among the settings, the last times are forgotten when a link or an example is opened.
    scope = "" if view.pins else kind
    last = {c.name: float(page.texts.get((scope, f"last {c.name}"), c.default)) for c in times}
    if not view.pins and any(last[c.name] != c.default for c in times):
        start, end = view.span(life)
        if not all(start + _EDGE * (end - start) < t <= end for t in last.values()):
            last = {}
    sliders = [replace(c, default=last.get(c.name, c.default)) for c in sliders]
    values = controls.values(sliders, kind)
    for control in times:
        text = url_state.as_text(values[control.name])
        page.texts[kind, f"last {control.name}"] = page.texts["", f"last {control.name}"] = text
        if values[control.name] != control.default:
            page.shown[control.name] = text
    return sliders


def pinned() -> list[Subject]:
    def read(text: str) -> list[Subject]:
        if text.count("|") >= MOST_PINS:
            raise ReliaError(f"At most {MOST_PINS} curves can be pinned.")
        return [Subject.from_code(code) for code in text.split("|") if code]

    return url_state.settings().get("pins", [], read)


def pin_buttons(subject: Subject, pins: list[Subject]) -> None:
    save, codes = url_state.settings().put, [pin.code for pin in pins]
    more = "|".join([*codes, subject.code][-MOST_PINS:])
    st.button("Pin to compare", on_click=save, args=("pins", more), disabled=subject.code in codes)
    if pins:
        st.button("Unpin all", type="tertiary", on_click=save, args=("pins", None))


def notes(life: Lifetime) -> None:
    for note in life.notes if isinstance(life, HazardModel) else ():
        layout.say("info", note)
    if life.unreliability(0) > 0.001:
        layout.say("warning", f"{percent(life.unreliability(0))} of this distribution lies before time 0.")


def details(view: View) -> None:
    """What stands under the charts."""
    life = view.subject.life
    parts = {"formulas": "Formulas", "use": "When to use it", "tools": "In other tools", "table": "Table"}
    if not isinstance(life, Family):
        del parts["tools"]
    part = controls.choose("tab", "Details", parts, style="buttons", show_label=False, scope=str(len(parts)))
    if part == "formulas":
        _formulas(life, view.unit)
    elif part == "use":
        guide = explorer.guide_of(life)
        st.markdown(f"**It suits:** {for_markdown(guide.suits)}")
        st.markdown(f"**It does not suit:** {for_markdown(guide.does_not_suit)}")
    elif part == "tools" and isinstance(life, Family):
        layout.table(
            "Other tools", ["Tool", "How it writes this distribution"], life.in_other_tools().items()
        )
        st.caption("The R and Excel forms give the unreliability F(t).")
    else:
        steps = int(controls.number(STEPS, width=120))
        columns, rows = explorer.value_table(life, view.span(life), steps, view.unit)
        layout.table("Values", columns, rows, download="values.csv")


def presenter_formula(view: View) -> str:
    """The formula of the function on show, or those of the reliability and the hazard rate, in LaTeX."""
    formulas = dict(zip(FUNCTION_NAMES, explorer.formula_rows(view.subject.life), strict=True))
    shown = ("reliability", "hazard") if view.function == "all" else (view.function,)
    return r" \qquad ".join(formulas[function][1] for function in shown)


def _formulas(life: Lifetime, unit: str) -> None:
    rows = (
        rf"| {name} | $\displaystyle {symbols}$ | $\displaystyle {numbers}$ |"
        for name, symbols, numbers in (*explorer.formula_rows(life), *explorer.summary_rows(life))
    )
    with st.container(key="formulas"):
        st.markdown("\n".join(["| Quantity | Formula | With these numbers |", "|---|---|---|", *rows]))
    notes = explorer.special_symbols(life)
    if life.support[0] > 0:
        notes.append(
            "Before t₀ nothing fails: R is 1, and the probability density and the hazard rate are 0."
        )
    if not isinstance(life, Family):
        notes.append("The numbers enter through h(t) and H(t), from which the other functions follow.")
    if isinstance(life, Bathtub):
        notes.append(
            "The subscripts e and w mark early and wear-out failures. Burn-in and replacement are left out."
        )
    if notes:
        st.caption(" ".join(notes))
    layout.readouts(further_numbers(life, unit))
