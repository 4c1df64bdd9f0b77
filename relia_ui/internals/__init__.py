"""Every use of something that Streamlit or Plotly does not document. tests/internals/ names each one."""
