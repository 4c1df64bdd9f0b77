"""The table of blocks. A row with a bad cell stays in it as a draft, until it is corrected or discarded."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import streamlit as st

from relia_core import ReliaError
from relia_core.formatting import counted
from relia_core.systems import Structure
from relia_core.systems.editing import BlockRow, block_rows, read_pasted, set_rows
from relia_core.systems.editing.pasting import is_number
from relia_core.systems.editing.table import COLUMNS, DISTRIBUTIONS, Problems
from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.system.answer import listed
from relia_ui.system.editor.messages import Message, mount, text_in
from relia_ui.system.examples import BLANK
from relia_ui.system.session import SystemSession

_MOST_ROWS, _MOST_DRAFTS = 1000, 2000
_LONGEST_CELL, _LONGEST_PASTE = 2000, 2_000_000
_NEW = '"'  # starts the key of a draft for a new block; no block's name holds it
_MEANINGS = {  # of a bare number: its distribution, and its parameters
    "MTBFs": ("exponential", "mtbf={}"),
    "Failure rates": ("exponential", "rate={}"),
    "FIT": ("exponential", "rate={} FIT"),
    "Failures per million hours": ("exponential", "rate={} FPMH"),
    "Reliabilities": ("fixed", "{}"),
}


class Draft(NamedTuple):
    row: BlockRow
    problems: Problems


@dataclass
class TableState:
    """The drafts by their keys, and what to say once about the last change."""

    drafts: dict[str, Draft] = field(default_factory=dict)
    numbers: "count[int]" = field(default_factory=count)
    note: str = ""
    refusal: str = ""


def block_table(session: SystemSession) -> None:
    state: TableState = st.session_state.setdefault("system-table-state", TableState())
    with st.container(key="system-table-messages", gap="xsmall"):
        _messages(session, state)
    shown = _shown(session, state)
    rows = [
        {
            "key": key,
            "cells": row[:4],
            "problems": [
                f"{name}: {problems[at]}" if at in problems else "" for at, name in enumerate(COLUMNS)
            ],
            "draft": key in state.drafts,
        }
        for key, (row, problems) in shown.items()
    ]
    data = {"columns": COLUMNS, "distributions": DISTRIBUTIONS, "rows": rows}
    mount("table", data, lambda message: respond(session, state, message))
    more = f" Only the first {_MOST_ROWS:,} blocks are listed." * (len(_present(session)) > _MOST_ROWS)
    st.caption(
        "Paste rows from a spreadsheet with their headings, such as Name, Qty, MTBF or Failure rate, and MTTR "
        f"(mean time to repair). New blocks join in series.{more}"
    )


def respond(session: SystemSession, state: TableState, message: Message) -> None:
    """Take a typed row, some pasted rows, or the discarding of a draft. Anything else is ignored."""
    kind, key, cells = text_in(message, "kind"), text_in(message, "key"), message.get("cells")
    if kind == "discard":
        state.drafts.pop(key, None)
    elif kind == "row" and isinstance(cells, list) and list(map(type, cells)) == [str] * len(COLUMNS):
        known = {row.block for row in _present(session)}
        block = key if key in known or not key or key.startswith(_NEW) else cells[0].strip()
        row = BlockRow._make([*(cell[:_LONGEST_CELL] for cell in cells), block if block in known else ""])
        _apply(session, state, [(key, row)])
    elif kind == "paste" and message.get("column") in range(len(COLUMNS)):
        try:
            _paste(session, state, key, int(message["column"]), text_in(message, "text"))
        except ReliaError as refusal:
            state.refusal = str(refusal)


def _present(session: SystemSession) -> list[BlockRow]:
    return session.design.remember("block rows", lambda: block_rows(session.design.structure))


def _shown(session: SystemSession, state: TableState) -> dict[str, Draft]:
    return {row.block: Draft(row, {}) for row in _present(session)[:_MOST_ROWS]} | state.drafts


def _paste(session: SystemSession, state: TableState, key: str, column: int, text: str) -> None:
    if len(text) > _LONGEST_PASTE:
        raise ReliaError(
            f"The pasted text has {len(text):,} characters. Paste only the columns that are needed."
        )
    keys = {row.block: row for row in _present(session)} | {
        at: draft.row for at, draft in state.drafts.items()
    }
    first = list(keys).index(key) if key in keys else None
    rows, unused = read_pasted(text, list(keys.values()), first, column)
    drafts = {draft.row.name: at for at, draft in state.drafts.items() if draft.row.name}  # pasted before
    before = len(_present(session))
    good = _apply(session, state, [(row.block or drafts.pop(row.name, ""), row) for row in rows])
    joined = " New blocks are in series." * (len(_present(session)) > before)
    times = f" A time or rate with no unit is read in {session.version.unit}." * (
        not session.design.system.is_fixed
    )
    left = f" These columns were not used: {listed(unused, 8)}." * bool(unused)
    state.note = (
        f"{good:,} of {counted(len(rows), 'row')} went into the model.{(joined + times) * bool(good)}{left}"
    )


def _apply(session: SystemSession, state: TableState, keyed: Sequence[tuple[str, BlockRow]]) -> int:
    """Put the good rows into the model as one edit, keep the others as drafts, and count the good ones."""
    for key, row in keyed:
        if not any(row):
            state.drafts.pop(key, None)
    keyed = [(key, row) for key, row in keyed if any(row)]
    found: list[Problems] = []
    alone = session.version.text == BLANK

    def change(structure: Structure) -> str:
        text, found[:] = set_rows(structure, [row for _, row in keyed], alone)
        return text

    if session.mistake or not session.edit(change):
        reason = "Correct the model's text first." if session.mistake else session.refusal
        found, session.refusal = [{0: reason} for _ in keyed], ""
    for (key, row), problems in zip(keyed, found, strict=True):
        if not problems:
            state.drafts.pop(key, None)
        elif key in state.drafts or len(state.drafts) < _MOST_DRAFTS:
            state.drafts[key or f"{_NEW}{next(state.numbers)}"] = Draft(row, problems)
    return sum(not problems for problems in found)


def _messages(session: SystemSession, state: TableState) -> None:
    bare = {
        key: row
        for key, (row, _) in state.drafts.items()
        if not row.distribution and is_number(row.parameters)
    }

    def read_as(distribution: str, pattern: str) -> None:
        rows = [
            (key, row._replace(distribution=distribution, parameters=pattern.format(row.parameters)))
            for key, row in bare.items()
        ]
        _apply(session, state, rows)

    if state.refusal or state.note:
        layout.say("error" if state.refusal else "info", state.refusal or state.note)
        state.refusal = state.note = ""
    if bare:
        st.markdown(
            for_markdown(f"What are the numbers, such as {next(iter(bare.values())).parameters:.20}?")
        )
        with st.container(horizontal=True, gap="xsmall"):
            for label, meaning in _MEANINGS.items():
                st.button(label, on_click=read_as, args=meaning)
    if len(state.drafts) > 1:
        st.button(
            f"Discard the {len(state.drafts):,} marked rows", on_click=state.drafts.clear, type="tertiary"
        )
