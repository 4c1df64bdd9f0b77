"""The panel beside every view of a fit: the estimates, the options, and what to do with the fit."""

from collections.abc import Mapping
from pathlib import PurePath

import streamlit as st

from relia_core import ReliaError
from relia_core.fitting import NoEstimate, Remedy
from relia_core.lifetimes import Family
from relia_ui import controls, layout, url_state
from relia_ui.escaping import for_markdown
from relia_ui.fit import options, point_rows, tables, takeaway, widgets
from relia_ui.fit.analysis import PLAIN_UNIT
from relia_ui.fit.options import Study
from relia_ui.system import handover


def panel(study: Study, downloads: takeaway.Downloads) -> None:
    """Each part has its own place, so that the options stay put, and in focus, when a fit comes or goes."""
    analysis = study.analysis
    estimates, boxes, actions, more, notes = (st.container(gap="xsmall") for _ in range(5))
    with boxes:
        options.main_boxes(study)
    with more:
        options.more_boxes(study)
    if analysis.refusal:
        return
    summary = tables.fit_summary(analysis)
    pooled = ", all groups together" if len(analysis.group_labels) > 1 else ""
    with estimates, st.container(key="fit-estimates", gap="xsmall"):
        widgets.headline(analysis.result.title + (pooled if study.group is None else f", {study.group} only"))
        layout.table(summary.title, summary.columns, summary.rows)
    if layout.presenting():
        if any(note.startswith(tables.FAR) for note in summary.notes):
            notes.caption(f"{tables.FAR} This is an extrapolation, far outside the ages in the data.")
        return
    with actions, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        takeaway.report_button(study.dataset, downloads)
        if analysis.result.has_estimate:
            send_on(study.group or study.dataset.name, analysis.life, analysis.unit, _modes_on_view(study))
    with notes:
        widgets.notes([*analysis.notes, *summary.notes])


def refusal(study: Study, refused: ReliaError) -> None:
    """Why there is no fit, and a button for each fit that works."""
    layout.say("error", refused.reason if isinstance(refused, NoEstimate) else refused)
    with st.container(horizontal=True):
        for remedy in refused.remedies if isinstance(refused, NoEstimate) else ():
            st.button(for_markdown(remedy.label), on_click=_take, args=(study, remedy), wrap=True)


def amendments(study: Study) -> None:
    """A remedy that changed the data stays in sight until it is undone."""
    point_rows.left_out(study)
    if taken := study.dataset.amendments.get(study.group):
        with st.container(horizontal=True, vertical_alignment="center"):
            changes = "; ".join(remedy.label for remedy in taken)
            layout.say("info", f"You changed the data: {changes}. That leaves {study.analysis.sample}.")
            st.button("Undo", on_click=study.dataset.amendments.update, args=({study.group: ()},))


def _take(study: Study, remedy: Remedy) -> None:
    if remedy.rows is not None:
        taken = study.dataset.amendments
        taken[study.group] = (*taken.get(study.group, ()), remedy)
    options.adopt(study, remedy.distribution, remedy.method, remedy.fixed)


def _modes_on_view(study: Study) -> dict[str, Family]:
    """Each failure mode's distribution, if the Modes view is showing the life that they make in series."""
    analysis = study.analysis
    if url_state.settings().shown.get("tab") != "modes" or len(analysis.mode_labels) < 2:
        return {}
    try:
        modes = analysis.modes
    except ReliaError:
        return {}
    return {mode: result.distribution for mode, result in modes.fits.items()} if modes.combined else {}


def send_on(name: str, life: Family, unit: str, modes: Mapping[str, Family] | None = None) -> None:
    """Offer the fit to the explorer, and to a system as a block with the data's `name`.

    The names in a user's files stay out of links, so the block travels in the session.
    """
    known = {"unit": unit} if unit in controls.TIME_UNITS else {}
    layout.go_to(
        "explorer", "To the explorer", {"family": life.name, **life.params, "unit": PLAIN_UNIT} | known
    )
    if st.button("To a system", type="tertiary", icon=":material/arrow_forward:"):
        stem = PurePath(name).stem
        with layout.refusals():
            handover.send(stem, modes or {stem: life}, None if unit == PLAIN_UNIT else unit)
