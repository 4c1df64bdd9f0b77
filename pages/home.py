"""What Relia is, and a way in for each kind of visitor."""

import streamlit as st

from relia_ui import layout

layout.heading("Relia", "Learn how things fail, and do the everyday calculations of reliability engineering.")

student, instructor, engineer = st.columns(3, border=True)
with student:
    st.subheader("Students", anchor=False)
    layout.go_to("explorer", "Explore a distribution")
with instructor:
    st.subheader("Instructors", anchor=False)
    layout.go_to("memoryless", "Open a demonstration", {"present": True})
with engineer:
    st.subheader("Engineers", anchor=False)
    layout.go_to("fit", "Fit your failure data")
    layout.go_to("system", "Work out a block diagram")
