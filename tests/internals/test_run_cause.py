"""The run's context has `is_history_navigation`, and its session state tells which widgets have changed."""

from dataclasses import fields

from streamlit.runtime.scriptrunner_utils.script_run_context import ScriptRunContext
from streamlit.testing.v1 import AppTest


def test_the_context_has_is_history_navigation():
    names = {*dir(ScriptRunContext), *(field.name for field in fields(ScriptRunContext))}
    assert "is_history_navigation" in names


def test_widget_changed_and_new_widget_state_tell_a_click_from_another_run():
    def page():
        import streamlit as st

        from relia_ui.internals import run_cause

        st.text(run_cause.is_widget())
        st.checkbox("Tick")

    app = AppTest.from_function(page, default_timeout=120).run()
    assert app.text[0].value == "False"
    assert app.checkbox[0].check().run().text[0].value == "True"
    assert app.run().text[0].value == "False"
