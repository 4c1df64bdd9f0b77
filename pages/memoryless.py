"""The memoryless property: is a used item as good as a new one?"""

from functools import partial

import streamlit as st

from relia_core.scenes import SEED
from relia_core.teaching import memoryless, predictions
from relia_ui import controls, layout
from relia_ui.live import Shared, live
from relia_ui.predict import explain, predict, verdict

title_bar = layout.heading(
    "The memoryless property", "An item is memoryless if a used one is as good as new. Which of these are?"
)

titles = {name: item.title for name, item in memoryless.ITEMS.items()}
with title_bar if layout.presenting() else st.container():
    name = controls.choose("item", "Item", titles, style="buttons", show_label=False)
item = memoryless.ITEMS[name]
sliders = item.controls()
values = controls.values(sliders, name)

with st.container():
    guess = predict(item.question(values), memoryless.OUTCOMES, scope=name)
    if not guess or f"asked-{name}" not in st.session_state:  # later drags must not turn a right guess wrong
        st.session_state[f"asked-{name}"] = values
    if guess:
        asked = st.session_state[f"asked-{name}"]
        note = predictions.departures(sliders, asked, values)
        with layout.refusals():
            verdict(item.question(asked), guess, memoryless.OUTCOMES, item.outcome(asked), name, note)

if guess:
    sliders = [memoryless.MOTION, *sliders, memoryless.UNITS, SEED]
    reveal = Shared(partial(memoryless.reveal, item), ("memoryless", name))
    live("memoryless", sliders, reveal, scope=name, height=410)
    with layout.refusals():
        explain(
            item.explanation(values),
            f'Drag the age on the chart, then play "{memoryless.MOTION.label}". If the item is memoryless, '
            "its tail lands on the new item's curve at every age.",
            memoryless.FORMULA,
        )
else:
    setting = Shared(partial(memoryless.setting, item), ("memoryless setting", name))
    live("memoryless", item.set_up_controls(), setting, scope=name, height=360)

if guess and not layout.presenting():
    with st.expander("Proof that only the exponential and geometric distributions are memoryless"):
        st.markdown(memoryless.PROOF)
