import streamlit as st

from relia_ui.internals.containers import Container


def test_a_container_is_a_delta_generator():
    assert isinstance(st.container(), Container)
