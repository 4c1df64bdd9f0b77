"""Every use of something that Streamlit or Plotly does not document. Each file has a test of its own name."""
