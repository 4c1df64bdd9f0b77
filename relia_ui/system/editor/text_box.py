"""The text box in which a model is typed, with its errors and warnings."""

import re

import streamlit as st

from relia_core import ModelError
from relia_core.systems import Span
from relia_ui import layout
from relia_ui.system.editor.fields import set_widget
from relia_ui.system.editor.messages import mount
from relia_ui.system.session import SystemSession

_LONG_TEXT = 50_000  # characters; the browser sends an open text back with every click
_MOST_MARKED = 20
_KEY = "system-text"
_SIGNS = {  # what a reader cannot guess, by the pattern that finds it in a model
    r"\d ?\* ?[^\W\d]": "`3 * name` makes three separate copies of a block; `1 * name` makes one.",
    "network ?[(]": "`x -> y` is a one-way link between two junctions; `x -- y` is two-way.",
}
_REMINDER = """Write one definition on each line, and call the whole diagram `system`. Ctrl+Enter applies a change.

| Write | For |
|---|---|
| `a = 0.99` | a fixed reliability |
| `pump = weibull(eta=1000, beta=1.5)` | a block that ages; also `exponential(mean=…)`, `lognormal`, `gamma`, … |
| `series(a, b)`, `parallel(a, b)` | all must work; one must work |
| `k_of_n(2, 3 * sensor)` | k-out-of-n: two of three separate copies must work |
| `standby(2 * pump, switch=0.98, dormancy=0.1)` | a standby spare, which waits until it is needed |
| `network(in -> x: a, x -- y: b, y -> out: c)` | one-way and two-way links |
| `repairable(exponential(mtbf=9000), mttr=8)` | a block that is repaired |
| `parallel(2 * pump, crews=1, common_cause=0.05)` | shared repair crews, and a common cause |
| `load_sharing(1, 2 * pump, exponent=1)` | survivors carry more of the load |
| `@unit hours`, `@mission 500` | the model's unit and mission time |
| `mtbf=5 years`, `rate=500 FIT`, `99.9%` | numbers with units, which are converted |

A name used twice is the same block again (a mirrored block). `1 * pump` is a separate one of the same kind."""


def model_text(session: SystemSession) -> None:
    text = session.version.text
    with st.container(key="system-mistake"):  # always there, so that the text keeps its cursor
        if session.mistake:
            layout.say("error", session.mistake)
    notices = () if session.mistake else session.design.system.notices
    marks = [_mark("notice", text, notice.span) for notice in notices[:_MOST_MARKED]]
    if isinstance(session.mistake, ModelError):
        marks = [_mark("mistake", text, session.mistake.span)]
    if len(text) <= _LONG_TEXT or st.toggle(f"Show the text ({len(text):,} characters)", key="system-long"):
        set_widget(_KEY, text)
        lines = min(max(text.count("\n") + 2, 15), 22)
        st.text_area(
            "Model text",
            key=_KEY,
            help=_REMINDER,
            height=50 + 20 * lines,
            on_change=lambda: session.write(st.session_state[_KEY]),
        )
        mount("lines", {"marks": marks})
        if hints := [hint for sign, hint in _SIGNS.items() if re.search(sign, text)]:
            st.container(key="system-hints").caption("  \n".join(hints))
    if notices:
        more = [f"And {len(notices) - 4:,} more."] * (len(notices) > 4)
        layout.say("warning", "\n".join([*map(str, notices[:4]), *more]))


def _mark(kind: str, text: str, span: Span) -> dict[str, object]:
    """Describe the piece of one line that is to be marked, with that line as the box shows it."""
    words = [*re.split("\r\n?|\n", text)[span.line - 1 :], ""][0]
    return {
        "kind": kind,
        "line": span.line,
        "column": span.column,
        "length": max(span.end - span.start, 1),
        "words": words,
    }
