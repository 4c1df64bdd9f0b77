"""The script that Streamlit runs for every page."""

from relia_ui.shell.navigation import run_current_page

run_current_page()
