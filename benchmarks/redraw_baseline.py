"""The explorer's charts on Streamlit's own slider and chart, for `benchmarks.redraw` to time."""

import streamlit as st

from relia_core.scenes import Values
from relia_core.teaching.explorer import Subject, View
from relia_ui.figures import figure


@st.fragment
def charts() -> None:
    values = {"eta": 1000.0, "beta": st.slider("Shape β", 0.2, 10.0, 1.5), "location": 0.0}
    scene = View(Subject("weibull", values), function=st.query_params["show"]).scene(Values(values))
    columns = st.columns(min(len(scene.charts), 3))
    for index, chart in enumerate(scene.charts):
        height = 440 if len(scene.charts) == 1 else 220
        columns[index % 3].plotly_chart(figure(chart), height=height, key=chart.title)


st.set_page_config(layout="wide")
st.title("Baseline")
charts()
