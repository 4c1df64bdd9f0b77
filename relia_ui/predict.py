"""Ask for a prediction before showing the answer."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from relia_ui import controls, layout, url_state
from relia_ui.escaping import for_html, for_markdown
from relia_ui.vote.board import offer_vote, settle_vote

SKIPPED = "skip"


def predict(question: str, options: Mapping[str, str], scope: str) -> str | None:
    """Ask until an option is chosen; then give it, or `SKIPPED`. The choice is `guess` in the link.

    A presenter can first put the question to the class's phones.
    """
    guess = controls.choice("guess", {**options, SKIPPED: ""}, default="", scope=scope)
    if guess:
        return guess
    save = url_state.settings().put
    with st.container(border=True, key=f"predict-{scope}"):
        st.markdown(f"**Predict first.** {for_markdown(question)}")
        with st.container(horizontal=True):
            for option, label in options.items():
                key, chosen = f"option-{scope}-{option}", ("guess", option, scope)
                st.button(for_markdown(label), type="primary", key=key, on_click=save, args=chosen)
            skip = ("guess", SKIPPED, scope)
            st.button("Just show me", type="tertiary", key=f"reveal-{scope}", on_click=save, args=skip)
            if layout.presenting():
                offer_vote(question, options, scope, reveal=partial(save, *skip))
    return None


def verdict(
    question: str, guess: str, options: Mapping[str, str], right: str, scope: str, note: str = ""
) -> None:
    """Keep the question in sight, say how the prediction did, and offer to ask again.

    A presenter's class still sees every option, with the right one marked. `note` is plain text that follows
    the answer, to say which numbers it was for when the sliders have moved since.
    """
    with st.container(gap="xxsmall", key=f"verdict-{scope}"):
        st.markdown(for_markdown(question))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            if layout.presenting():
                st.html(_marked_options(guess, options, right), width="content")
                settle_vote(question, options, right, scope)
            else:
                st.markdown(_outcome(guess, options, right), width="content")
            if note:
                st.markdown(f":orange[{for_markdown(note)}]", width="content")
            again = ("guess", None, scope)
            st.button(
                "Ask again",
                type="tertiary",
                key=f"again-{scope}",
                on_click=url_state.settings().put,
                args=again,
            )


def _outcome(guess: str, options: Mapping[str, str], right: str) -> str:
    if guess == right:
        return f":green[**Right:**] {for_markdown(options[right])}."
    said = f"You said: {for_markdown(options[guess])}. " if guess != SKIPPED else ""
    return f"{said}**The answer:** {for_markdown(options[right])}."


def _marked_options(guess: str, options: Mapping[str, str], right: str) -> str:
    marks = {guess: ("wrong", "✗ "), right: ("right", "✓ ")}
    items = []
    for option, label in options.items():
        kind, sign = marks.get(option, ("other", ""))
        items.append(f'<li class="relia-{kind}">{sign}{for_html(label)}</li>')
    return f'<ul class="relia-options">{"".join(items)}</ul>'


def explain(why: str, try_it: str, formula: str = "", symbols: str = "") -> None:
    """What follows the reveal. `formula` is LaTeX. The rest is Markdown, and `symbols` explains the formula."""
    if layout.presenting():
        layout.on_request(formula, f"{why} {symbols}".strip())
        return
    with st.container(horizontal=True, gap="large", key="course-reasons"):
        parts = f"**Why.** {why}", formula and f"$$\n{formula}\n$$", symbols
        st.markdown("\n\n".join(filter(None, parts)))
        st.markdown(f"**Try it.** {try_it}")
