"""Predict, then see, then read why."""

import streamlit as st

from relia_core.scenes import Scene, Values
from relia_core.teaching.lab import EXPERIMENTS, PARTS
from relia_ui import controls, layout
from relia_ui.course.paging import back_and_next, choose_in_parts
from relia_ui.escaping import for_markdown
from relia_ui.live import Shared, live
from relia_ui.predict import explain, predict, verdict

parts = {part: {name: each.title for name, each in members.items()} for part, members in PARTS.items()}
with layout.heading("Lab"):
    name = choose_in_parts("experiment", "Experiment", parts, width=440)
    back_and_next("experiment", list(EXPERIMENTS), name)
experiment = EXPERIMENTS[name]
# Both sets of sliders are always read, so that a link keeps its settings on either side of the prediction.
settings = controls.values((*experiment.controls, *experiment.set_up_controls), name)


def set_up(values: Values) -> Scene:
    """Draw the set-up with the question's own numbers, whatever the link holds."""
    return experiment.set_up(experiment.values(**values))


with st.container(gap="xsmall"):
    guess = predict(experiment.question, experiment.options, scope=name)
    if guess:
        note = experiment.departures(settings)
        verdict(experiment.question, guess, experiment.options, experiment.answer, scope=name, note=note)

if guess:
    reveal = Shared(experiment.reveal, ("lab", name))
    live("lab", experiment.controls, reveal, scope=name, title=experiment.title, height=370)
    why, try_it, symbols = map(for_markdown, (experiment.why, experiment.try_it, experiment.symbols))
    explain(why, try_it, experiment.formula, symbols)
else:
    before = Shared(set_up, ("lab set-up", name))
    live("lab-set-up", experiment.set_up_controls, before, scope=name, title=experiment.title, height=380)
