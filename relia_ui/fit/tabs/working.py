"""The working, with the user's own numbers."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from relia_core import fitting
from relia_ui.escaping import for_markdown
from relia_ui.fit import widgets
from relia_ui.fit.options import Study
from relia_ui.fit.tables import Summary


def working(study: Study) -> None:
    analysis = study.analysis
    steps(analysis.keep("working", lambda: fitting.working(analysis.result)))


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
