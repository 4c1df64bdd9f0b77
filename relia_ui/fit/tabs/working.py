"""The working, with the user's own numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from relia_core import fitting
from relia_ui.escaping import for_markdown
from relia_ui.fit import widgets
from relia_ui.fit.analysis import Analysis
from relia_ui.fit.options import Study
from relia_ui.fit.tables import Summary

_UNIT = re.compile(r"\bunit(?=s?\b)(?!s of)")


def working(study: Study) -> None:
    analysis = study.analysis
    worked = analysis.keep("working", lambda: fitting.working(analysis.result))
    if analysis.repaired:
        st.markdown("Here a run is the time from one failure, or from new, until the next failure.")
    steps([_of_runs(step, analysis) for step in worked] if analysis.repaired else worked)


def _of_runs(step: fitting.WorkingStep, analysis: Analysis) -> fitting.WorkingStep:
    """Reword a step for times between failures, which are not units."""

    def reworded(text: str) -> str:
        return _UNIT.sub("run", text.replace(analysis.data.summary(), analysis.sample))

    table = step.table and replace(
        step.table,
        columns={reworded(heading): column for heading, column in step.table.columns.items()},
        totals={reworded(heading): total for heading, total in step.table.totals.items()},
    )
    return replace(step, text=reworded(step.text), formulas=tuple(map(reworded, step.formulas)), table=table)


def steps(worked: Sequence[fitting.WorkingStep]) -> None:
    for number, step in enumerate(worked, 1):
        st.markdown(f"**Step {number}. {for_markdown(step.title)}.** {for_markdown(step.text)}")
        for formula in step.formulas:
            st.latex(formula)
        if step.table:
            widgets.table(_with_totals(f"Working step {number}", step.table))


def _with_totals(title: str, table: fitting.WorkingTable) -> Summary:
    values = np.column_stack(list(table.columns.values())).tolist()
    rows = [[str(number), *row] for number, row in enumerate(values, 1)]
    if table.totals:
        rows.append(["Sum", *(table.totals.get(heading) for heading in table.columns)])
    notes = [f"{table.omitted:,} more rows are not shown; the sums cover them all."] if table.omitted else []
    return Summary(title, ["Row", *table.columns], rows, notes)
