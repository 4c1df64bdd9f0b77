"""The entry point for `streamlit run app.py`."""

import streamlit as st

from relia_ui.shell import server

app = st.App(
    server.ROUTER,
    routes=server.ROUTES,
    middleware=server.MIDDLEWARE,
    lifespan=server.lifespan,
    on_script_error=server.show_fault,
)
