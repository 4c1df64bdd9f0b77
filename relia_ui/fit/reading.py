"""Saying how the data were read, and asking for whatever stands in the way of reading them."""

from collections.abc import Mapping

import streamlit as st

from relia_core.data import BadRow, Question, Reading
from relia_core.data.results import line_ranges
from relia_core.formatting import counted
from relia_ui import layout, links
from relia_ui.fit import choices
from relia_ui.fit.datasets import Dataset
from relia_ui.fit.wording import for_page
from relia_ui.text import for_html, for_markdown

MOST_BAD_ROWS = 10  # shown at once
_MOST_CELLS = 8


def settle(dataset: Dataset) -> bool:
    """Whether there are data to fit. If not, the user is shown what is needed."""
    with st.spinner("Reading the data", show_time=True):
        reading = dataset.reading
    if reading.data is not None:
        _account(dataset, reading)
        return True
    st.html(f'<p class="relia-fit-reading"><b>{for_html(dataset.name)}</b></p>')
    if reading.question:
        _question(dataset, reading.question)
    elif reading.bad_rows:
        _bad_rows(dataset, reading)
    else:
        layout.say("error", for_page(reading.refusal))
    if dataset.truth is None:
        with st.expander("Change how it is read", expanded=bool(reading.refusal and reading.columns)):
            choices.reading_choices(dataset)
        choices.preview(reading)
    return False


def _account(dataset: Dataset, reading: Reading) -> None:
    notes = "" if layout.presenting() and dataset.credit else " ".join([dataset.credit, *reading.notes])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.html(
            f'<p class="relia-fit-reading"><b>{for_html(dataset.name)}</b> · {for_html(reading.sentence)}. '
            f"<span>{for_html(for_page(notes))}</span></p>"
        )
        if dataset.truth is None and not layout.presenting():
            st.button(
                "Change the reading",
                type="tertiary",
                on_click=links.settings().put,
                args=("tab", "data", dataset.scope),
            )


def _question(dataset: Dataset, question: Question) -> None:
    with st.container(border=True, key="fit-question"):
        st.markdown(f"**{for_markdown(for_page(question.text))}**")
        for index, answer in enumerate(question.answers):
            label = f"**{for_markdown(answer.label)}**  \n{for_markdown(answer.summary)}"
            st.button(
                label,
                key=f"fit-answer-{index}",
                on_click=dataset.read_with,
                args=(answer.options,),
                wrap=True,
            )
        if question.option == "as_of":
            choices.typed_choice(dataset, "as_of", "Or type the date, such as 2024-06-30", "asked")


def _bad_rows(dataset: Dataset, reading: Reading) -> None:
    lines, shown = reading.bad_lines, reading.bad_rows[:MOST_BAD_ROWS]
    causes = [f"Line {row.line}: {for_page(row.cause)}." for row in shown]
    if len(reading.bad_rows) > len(shown):
        causes.append(f"The lines are {line_ranges(lines, 30)}. The next ones appear as these are settled.")
    remedy = (
        "Correct it below, or leave it out." if len(lines) == 1 else "Correct them below, or leave them out."
    )
    layout.say("error", "\n".join([f"{counted(len(lines), 'row')} cannot be read. {remedy}", *causes]))
    if len(lines) > 1:
        st.button(f"Leave out all {len(lines):,} rows", on_click=_leave_out, args=(dataset, lines))
    for index, row in enumerate(shown):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _correction(dataset, row, index)


def _correction(dataset: Dataset, row: BadRow, index: int) -> None:
    """A box for the cell at fault and for its neighbours. Enter applies a change."""
    names = list(dict.fromkeys([*filter(None, [row.column]), *row.cells]))
    if row.column and len(names) > _MOST_CELLS:
        used = set(map(str, dataset.reading.choices.values()))
        names = [name for name in names if name == row.column or name in used]
    for place, name in enumerate(names[:_MOST_CELLS]):
        key = f"fit-cell-{row.line}-{index}-{place}"
        st.session_state[key] = row.cells.get(name, "")
        label = for_markdown(f"Line {row.line}, {name:.30}")
        st.text_input(label, key=key, width=170, on_change=_correct, args=(dataset, row.line, name, key))
    st.button(
        f"Leave out line {row.line}",
        key=f"fit-leave-{index}",
        on_click=_leave_out,
        args=(dataset, (row.line,)),
    )


def _correct(dataset: Dataset, line: int, column: str, key: str) -> None:
    before: Mapping[int, Mapping[str, str]] = dataset.options.get("corrections", {})
    dataset.read_with(
        {"corrections": {**before, line: {**before.get(line, {}), column: st.session_state[key]}}}
    )


def _leave_out(dataset: Dataset, lines: tuple[int, ...]) -> None:
    every = tuple(sorted({*dataset.reading.choices.get("exclude", ()), *lines}))
    dataset.read_with({"exclude": line_ranges(every, len(every))})
