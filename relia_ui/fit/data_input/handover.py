"""Opening the Fit page on data from another page, without putting the data in a link."""

from collections.abc import Mapping

import streamlit as st

from relia_ui import url_state
from relia_ui.fit.data_input.kept_session import fit_session, take_data
from relia_ui.paths import ROOT


def open_with(text: str, name: str, settings: Mapping[str, object]) -> None:
    """Switch to the Fit page with this CSV text as pasted data. `settings` are its link parameters.

    Call it from a page's script, as in `if st.button(...)`, and not from a callback.
    """
    fit_session().pasted = text
    take_data(name, text)
    url_state.forget("fit")
    query = {key: url_state.as_text(value) for key, value in settings.items() if key != "example"}
    st.switch_page(ROOT / "pages" / "fit.py", query_params=query | {"data": "own"})
