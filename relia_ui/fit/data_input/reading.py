"""Saying how the data were read, and asking for whatever stands in the way of reading them."""

from collections.abc import Sequence

import streamlit as st

from relia_core.data import BadRow, Question, Reading
from relia_core.data.reader.columns.status_words import STATE_OPTIONS, STATE_WORDS
from relia_core.data.reader.results import NO_ROW_LEFT, line_ranges
from relia_core.formatting import counted
from relia_ui import layout, url_state
from relia_ui.escaping import for_html, for_markdown
from relia_ui.fit import widgets
from relia_ui.fit.data_input import reader_options
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.option_labels import with_labels
from relia_ui.fit.tables import Summary

MOST_BAD_ROWS = 10  # given boxes at once
_MOST_CAUSES = 40  # listed on the page; the download has them all
_MOST_CELLS = 8
_MOST_VALUES = 12  # statuses that are given a box each; more are assigned under "Change how it is read"
_OTHER_RETURN_AGES = {
    "interval": ("exact", "Use exact ages"),
    "exact": ("interval", "Use age intervals"),
}


def settle(dataset: Dataset, notes: Sequence[str] | None = None) -> bool:
    """Show how the data were read or what stands in the way, and tell whether there are data to analyse.

    `notes` are shown in place of the reader's own.
    """
    reading = dataset.reading
    if reading.data is not None or reading.history is not None:
        _say_how_read(dataset, reading, dataset.notes if notes is None else notes)
        return True
    st.html(f'<p class="relia-fit-reading"><b>{for_html(dataset.name)}</b></p>')
    if reading.question:
        _question(dataset, reading.question)
    elif reading.bad_rows:
        _bad_rows(dataset, reading)
    else:
        layout.say("error", with_labels(reading.refusal))
    if dataset.truth is None:
        with st.expander(
            "Change how it is read",
            expanded=bool(reading.refusal and reading.columns) or reading.every_line_bad,
        ):
            reader_options.reading_choices(dataset)
        reader_options.preview(reading)
    return False


def _say_how_read(dataset: Dataset, reading: Reading, said: Sequence[str]) -> None:
    notes = "" if layout.presenting() and dataset.credit else " ".join(said)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="fit-how-read"):
        st.html(
            f'<p class="relia-fit-reading"><b>{for_html(dataset.name)}</b> · {for_html(reading.sentence)} '
            f"<span>{for_html(notes)}</span></p>"
        )
        if hidden := reading.choices.get("hidden_rows"):
            label, other = ("Leave out", "omit") if hidden == "keep" else ("Include", "keep")
            st.button(f"{label} the hidden rows", on_click=dataset.read_with, args=({"hidden_rows": other},))
        if (ages := reading.choices.get("return_ages")) and not layout.presenting():
            other, label = _OTHER_RETURN_AGES[ages]
            st.button(label, on_click=dataset.read_with, args=({"return_ages": other},))
        if dataset.truth is None and not layout.presenting():
            st.button(
                "Change how the data are read",
                type="tertiary",
                on_click=url_state.settings().put,
                args=("tab", "reading", dataset.scope),
            )


def _question(dataset: Dataset, question: Question) -> None:
    with st.container(border=True, key="fit-question"):
        st.markdown(f"**{for_markdown(with_labels(question.text))}**")
        for index, answer in enumerate(question.answers):
            said = answer.label[:1].upper() + answer.label[1:]
            label = f"**{for_markdown(said)}**  \n{for_markdown(answer.summary)}"
            st.button(
                label,
                key=f"fit-answer-{index}",
                on_click=dataset.read_with,
                args=(answer.options,),
                wrap=True,
            )
        if question.option == "threshold":
            reader_options.typed_choice(dataset, "threshold", "Failure threshold", "asked")
        if question.option == "as_of":
            reader_options.typed_choice(dataset, "as_of", "Or type it, such as 2024-06-30", "asked")
        if question.option == "failed" and 1 < len(dataset.reading.status_values) <= _MOST_VALUES:
            with st.expander("Or say what each value means"):
                _assign_values(dataset, dataset.reading)


def _assign_values(dataset: Dataset, reading: Reading) -> None:
    """Draw a box for each value of the status column, in which to choose its kind of censoring."""
    offered = [option for option in STATE_OPTIONS if option != "interval" or "lower" in reading.choices]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = {
            value: st.selectbox(
                for_markdown(f"{value or 'A blank':.30} means"),
                offered,
                index=None,
                format_func=lambda option: STATE_WORDS[STATE_OPTIONS[option]],
                key=f"fit-meaning-{place}",
                placeholder="choose",
                width=190,
            )
            for place, value in enumerate(reading.status_values)
        }
        options = {
            name: tuple(value for value in chosen if chosen[value] == name) or None for name in offered
        }
        st.button(
            "Use these meanings",
            disabled=None in chosen.values(),
            on_click=dataset.read_with,
            args=({"status": reading.choices["status"], **options},),
        )


def _bad_rows(dataset: Dataset, reading: Reading) -> None:
    """Offer to correct or leave out each bad row. A line of a list holds many times, so there it is each
    cell.
    """
    lines, shown = reading.bad_lines, reading.bad_rows[:MOST_BAD_ROWS]
    count, noun = (len(reading.bad_rows), "cell") if _is_list(reading) else (len(lines), "row")
    remedy = "Correct it below, or leave it out." if count == 1 else "Correct them below, or leave them out."
    may_leave_out = not reading.every_line_bad or (_is_list(reading) and count < _cells_in(reading))
    remedy = remedy if may_leave_out else NO_ROW_LEFT
    causes = [f"Line {row.line}: {with_labels(row.cause)}." for row in reading.bad_rows[:_MOST_CAUSES]]
    if count > len(causes):
        causes.append(f"The lines are {line_ranges(lines, 30)}.")
    if count > len(shown):
        causes.append(
            f"You can correct the first {len(shown)} below. The others will appear as you deal with these."
        )
    layout.say("error", "\n".join([f"{counted(count, noun)} cannot be read. {remedy}", *causes]))
    with st.container(horizontal=True):
        if count > 1 and may_leave_out:
            st.button(
                f"Leave out all {counted(count, noun)}",
                on_click=_leave_out,
                args=(dataset, reading.bad_rows, lines),
            )
        if count > len(shown):
            widgets.csv_button("Download the list", "Bad rows", lambda: _every_bad_row(reading))
    for index, row in enumerate(shown):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _correction(dataset, row, index)
            label = "Leave out this cell" if _is_list(reading) else f"Leave out line {row.line}"
            if may_leave_out:
                st.button(
                    label, key=f"fit-leave-{index}", on_click=_leave_out, args=(dataset, [row], [row.line])
                )


def _cells_in(reading: Reading) -> int:
    """Count the filled cells on the lines of a list that have a bad one."""
    cells = {row.line: sum(map(bool, row.cells.values())) for row in reading.bad_rows}
    return max(sum(cells.values()), len(reading.preview))


def _is_list(reading: Reading) -> bool:
    return reading.choices.get("layout") == "list" and all(row.column for row in reading.bad_rows)


def _every_bad_row(reading: Reading) -> Summary:
    """List every bad line for download. The reader gives causes only for the first thousand."""
    causes = {row.line: with_labels(row.cause) for row in reading.bad_rows}
    return Summary("Bad rows", ["line", "cause"], [[line, causes.get(line)] for line in reading.bad_lines])


def _correction(dataset: Dataset, row: BadRow, index: int) -> None:
    """Draw a box for the cell at fault, and for the other cells of its row that are in use."""
    names = list(row.cells)
    if row.column:
        used = () if _is_list(dataset.reading) else dataset.reading.choices.values()
        names = [row.column, *(name for name in names if name != row.column and name in used)]
    for place, name in enumerate(names[:_MOST_CELLS]):
        key = f"fit-cell-{row.line}-{index}-{place}"
        st.session_state[key] = row.cells[name]
        label = for_markdown(f"Line {row.line}, {name:.30}")
        st.text_input(label, key=key, width=170, on_change=_correct, args=(dataset, row.line, name, key))


def _correct(dataset: Dataset, line: int, column: str, key: str) -> None:
    dataset.read_with({"corrections": _with_cells(dataset, [(line, column, st.session_state[key])])})


def _leave_out(dataset: Dataset, rows: Sequence[BadRow], lines: Sequence[int]) -> None:
    if _is_list(dataset.reading):
        blanks = [(row.line, str(row.column), "") for row in rows]
        dataset.read_with({"corrections": _with_cells(dataset, blanks), "layout": "list"})
    else:
        every = tuple(sorted({*dataset.reading.choices.get("exclude", ()), *lines}))
        dataset.read_with({"exclude": line_ranges(every, len(every))})


def _with_cells(dataset: Dataset, cells: Sequence[tuple[int, str, str]]) -> dict[int, dict[str, str]]:
    corrections = {line: dict(row) for line, row in dataset.options.get("corrections", {}).items()}
    for line, column, text in cells:
        corrections.setdefault(line, {})[column] = text
    return corrections
