"""The verdict on a fit and any cautions, each with buttons for what to do about it."""

import streamlit as st

from relia_core.budget import working_on
from relia_core.data import Caution, Offer
from relia_ui import layout, url_state
from relia_ui.escaping import for_markdown
from relia_ui.fit import options, point_rows, widgets
from relia_ui.fit.accelerated.choices import add_stress
from relia_ui.fit.data_input import reader_options
from relia_ui.fit.data_input.option_labels import with_labels
from relia_ui.fit.options import Study

_HEADINGS = {
    "poor_fit": "No verdict: the fit is in doubt.",
    "mixed_conditions": "No verdict: these units are not one population.",
    "repair_history": "Is this a repair history?",
    "not_life_data": "These do not look like life data.",
    "outlier": "Check an outlier.",
    "failures_only": "Are the survivors missing?",
    "tied_at_end": "Was the test stopped?",
}
_ANOTHER_KIND = ("repair_history", "not_life_data")  # any fit would be meaningless, so the page asks first
_TABS = {"group": "groups", "mode": "modes"}


def asks_what_the_file_is(study: Study) -> bool:
    """Ask about a file that does not look like life data, and tell whether the page should stop there."""
    doubts = [caution for caution in study.analysis.data.cautions if _is_a_question(caution)]
    for caution in doubts:
        _caution(study, caution)
        reader_options.preview(study.dataset.reading)
    return bool(doubts)


def _is_a_question(caution: Caution) -> bool:
    return caution.code in _ANOTHER_KIND and len(caution.offers) > (caution.code == "repair_history")


def show(study: Study, tab: str) -> None:
    """The plot is headed by the verdict. A caution heads every view but the one that it recommends."""
    analysis = study.analysis
    if not show_cautions(study, tab) and tab == "plot" and not analysis.refusal:
        widgets.verdict(analysis.verdict)


def show_cautions(study: Study, tab: str) -> bool:
    """Show the cautions, and tell whether one of them withholds the verdict."""
    with working_on("checking the fit", "Use fewer rows or columns"):
        cautions = study.analysis.cautions
    for caution in cautions:
        if not any(_TABS.get(offer.split_by or "") == tab for offer in caution.offers):
            _caution(study, caution)
        elif caution.code == "mixed_conditions" and not layout.presenting():
            st.caption(
                "The table of estimates still pools all the groups. Choose a group beneath it for its own verdict."
            )
    return any(caution.withholds_verdict for caution in cautions)


def _caution(study: Study, caution: Caution) -> None:
    heading = _HEADINGS[caution.code]
    if caution.code == "repair_history" and not _is_a_question(caution):
        heading = "No verdict: there is a trend."
    if caution.code == "outlier" and caution.withholds_verdict:
        heading = "No verdict: it depends on an outlier."
    with st.container(key=f"fit-caution-{caution.code}", gap="xsmall"):
        text = "" if layout.presenting() and not _is_a_question(caution) else with_labels(caution.text)
        widgets.caution(heading, text)
        if typed := [offer for offer in caution.offers if offer.asks]:  # on a row apart from the buttons
            with st.container(horizontal=True, gap="xsmall"):
                for offer in typed:
                    _ask_for_value(study, offer)
        with st.container(horizontal=True, gap="xsmall"):
            for index, offer in enumerate(caution.offers):
                if not offer.asks:
                    st.button(
                        for_markdown(offer.label),
                        key=f"fit-offer-{caution.code}-{index}",
                        type="secondary" if index else "primary",
                        on_click=_take,
                        args=(study, offer),
                        wrap=True,
                    )


def _ask_for_value(study: Study, offer: Offer) -> None:
    """Show a box for the value that an offer needs. The offer's other options are taken with it."""
    name = offer.asks or ""
    key = f"fit-read-{name}offered"

    def take() -> None:
        if value := st.session_state[key].strip():
            study.dataset.read_with({**offer.options, name: value})

    st.text_input(for_markdown(offer.label), key=key, placeholder="Type it, and press Enter", on_change=take)


def _take(study: Study, offer: Offer) -> None:
    dataset, changes = study.dataset, dict(offer.options)
    for line in changes.pop("exclude").split(",") if "exclude" in changes else ():
        point_rows.change_line(study, int(line), leave_out=True)
    if changes:
        dataset.read_with(changes)
    if "group" in changes:
        url_state.settings().put("group", "all", study.scope)
    if offer.distribution:
        options.adopt(study, offer.distribution)
    if offer.stress:
        add_stress(dataset, offer.stress)
    if offer.split_by:
        url_state.settings().put("tab", _TABS[offer.split_by], study.scope)
