"""The type of what `st.container` gives, which Streamlit does not export."""

from streamlit.delta_generator import DeltaGenerator

Container = DeltaGenerator
