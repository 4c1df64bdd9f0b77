"""The System page's downloadable HTML report."""

from dataclasses import replace

from relia_core.scenes import Values
from relia_core.systems import MEASURES
from relia_ui.report import Report
from relia_ui.system import results
from relia_ui.system.answer import listed
from relia_ui.system.curves import curves
from relia_ui.system.scene import SystemView

_MOST_ROWS = 200


def report(view: SystemView, t: float, working: bool = True) -> str:
    view = replace(view, stale=False)
    document = (
        Report("System reliability").paragraph(view.headline(t)).picture(view.picture(t, standalone=True))
    )
    numbers = [(found.label, f"{found.value} {found.unit}".strip()) for found in view.readouts(t)]
    document.table("Results", ("Quantity", "Value"), numbers)
    if view.pinned and view.compares:
        document.table(
            "Comparison", ("", "This design", "Pinned design"), results.comparison_rows(view, view.pinned, t)
        )
    for chart in () if view.design.system.is_fixed else curves(view, Values({"t": t})).charts:
        document.chart(chart)
    rows, stages = results.importance_rows(view, t, "criticality", list(MEASURES)), results.stages(view, t)
    document.heading(f"Importance{view.when(t)}")
    if len(rows) > _MOST_ROWS:
        document.paragraph(f"These are the {_MOST_ROWS} most critical of the {len(rows):,} blocks.")
    columns = ("Block", "Reliability", *list(MEASURES.values())[:-2], "RAW", "RRW")
    document.table("Importance", columns, rows[:_MOST_ROWS])
    note = results.importance(view.current, t).note()
    document.paragraph(f"RAW is risk achievement worth, and RRW risk reduction worth. {note}".strip())
    if working:
        document.heading("Working")
        if len(stages) > _MOST_ROWS:
            document.paragraph(f"These are the last {_MOST_ROWS} of the {len(stages):,} stages.")
        for stage in stages[-_MOST_ROWS:]:
            document.paragraph(f"{listed(stage.names)}. {stage.why}").code(stage.equation.plain)
    document.heading("Model").code(view.design.text)
    for notice in view.design.system.notices[:_MOST_ROWS]:
        document.paragraph(str(notice))
    if view.pinned:
        document.heading("Pinned design").code(view.pinned.text)
    return document.html()
