"""What Relia is, its four main pages as pictures, and the contents of the course."""

from urllib.parse import quote

import streamlit as st

from relia_ui import bundles, layout, open_course
from relia_ui.escaping import for_markdown
from relia_ui.learn import library

layout.heading(
    "Relia",
    "Learn how things fail, and do the everyday calculations of reliability engineering. "
    "Tap or hover over any word with a dotted underline to see what it means.",
)

MAIN_PAGES = {
    "explorer": (
        "Explorer",
        "Move a slider, and see how a distribution of lives and its hazard rate change.",
    ),
    "memoryless": (
        "Memoryless",
        "Is a used part as good as a new one? Make a prediction, then watch the answer.",
    ),
    "fit": ("Fit", "Upload failure times, and get a fitted distribution, a probability plot and a report."),
    "system": ("System", "Build a reliability block diagram, and find which block to improve first."),
}

with st.container(horizontal=True, key="home-cards"):
    for route, (title, purpose) in MAIN_PAGES.items():
        with st.container(border=True, gap="xxsmall"):
            drawing = quote(bundles.source(f"static/home/{route}.svg"))
            st.html(
                f'<img src="data:image/svg+xml,{drawing}" alt="" width="100%">'
            )  # the words under it say the same
            layout.go_to(route, title)
            st.markdown(purpose)

st.header(for_markdown(open_course.setting("title")), anchor=False)
st.markdown(for_markdown(open_course.setting("about")))
lessons = library.contents()
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    st.markdown("**For instructors**", width="content")
    for name in list(lessons)[:1]:
        layout.go_to("learn", "Open a lecture", {"lesson": name, "present": True})
    layout.go_to("practice", "Set problems for a class", {"tab": "class"})
with st.container(gap=None, key="home-contents"):
    for name, listed in lessons.items():
        with st.container(gap=None):
            layout.go_to("learn", listed.label, {"lesson": name}, icon="")
            st.markdown(for_markdown(listed.question))
