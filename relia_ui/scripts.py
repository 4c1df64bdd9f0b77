"""Putting the bundled scripts on a page."""

from typing import Any

import streamlit as st

from relia_ui.bundles import address as relative_address


def address_of(name: str) -> str:
    """JavaScript for a bundle's address."""
    return f'new URL("{relative_address(name)}", document.baseURI).href'


def run_page_script() -> None:
    """End the page with a place for the list of its terms. A browser runs the script only once."""
    markup = f'<div class="relia-page-terms"></div><script>import({address_of("page.js")})</script>'
    st.html(markup, unsafe_allow_javascript=True)


def mount(name: str, key: str, data: object, **callbacks: Any) -> None:
    """Put on the page the component whose script is the bundle `name`.js.

    Each run sends only a line that imports it. The data go in a list, since Streamlit would import pandas to
    search a dictionary for tables.
    """
    address = address_of(f"{name}.js")
    draw = "(given) => { script.then((loaded) => loaded.default(given)); }"
    loader = (
        f"const script = import({address});\nexport default {draw};"  # one line would be taken for a path
    )
    component = st.components.v2.component(f"relia_{name}", js=loader, isolate_styles=False)
    component(key=key, data=[data], **callbacks)
