"""The menu, and the frame in which a page runs."""

import base64
from copy import copy
from functools import cache

import streamlit as st

from relia_core import ReliaError
from relia_core.budget import OverBudget
from relia_ui import bundles, kept, layout, progress, scripts, url_state
from relia_ui.paths import ROOT
from relia_ui.shell.warm_up import import_page_parts

# The four main pages stand in the top bar by name. A page's route is the name of its script.
MENU = {
    "": {
        "home": "Home",
        "learn": "Learn",
        "explorer": "Explorer",
        "memoryless": "Memoryless",
        "fit": "Fit",
        "system": "System",
        "plan": "Plan a test",
    },
    "Course": {"lab": "Lab", "examples": "Worked examples", "practice": "Practice", "glossary": "Glossary"},
}


def run_current_page() -> None:
    import_page_parts()
    embedded, icon = bool(st.context.is_embedded), _icon()
    page = st.navigation(
        {
            group: [copy(_page(route, title)) for route, title in pages.items()]
            for group, pages in MENU.items()
        },
        position="hidden" if embedded else "top",
    )
    title = f"{page.title} · Relia" if page.url_path else "Relia"
    st.set_page_config(title, icon, layout="wide")
    st.logo(icon)
    url_state.open_page(page.url_path)
    if modes := ["presenter"] * layout.presenting() + ["embed"] * embedded:
        st.html(f"<style>{bundles.sheets(*modes)}</style>")
    notices, complete = st.container(key="notices"), True
    with notices:
        kept.begin_run(page.url_path)
    try:
        with progress.request():
            page.run()
    except (ReliaError, OverBudget) as refusal:
        layout.say("error", refusal)
        complete = False
    scripts.run_page_script()
    with notices:
        for notice in url_state.close_page(complete):
            layout.say("warning", notice)
        kept.offer_changes()


@cache
def _icon() -> str:
    return (
        f"data:image/svg+xml;base64,{base64.b64encode(bundles.source('static/icon.svg').encode()).decode()}"
    )


@cache
def _page(route: str, title: str) -> st.Page:
    """Making one searches the disk. Each run takes a copy, since Streamlit marks the page that may run."""
    return st.Page(ROOT / "pages" / f"{route}.py", title=title, url_path=route, default=route == "home")
