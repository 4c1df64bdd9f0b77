"""Data simulated from a known distribution, to see how close a fit comes."""

from dataclasses import replace

import streamlit as st

from relia_core.fitting import MODELS
from relia_core.scenes import SEED, Control, parameter_control
from relia_ui import controls, url_state
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.kept_session import fit_session, show_made
from relia_ui.fit.tables import title_of

_TRUTHS = {name: title_of(name) for name in MODELS}
_UNITS = Control("units", "Units", 50, (1, 1000), whole=True, limits=(1, 1_000_000))
_CENSORING = {
    "stop_time": Control("stop_time", "Stop at this time (Type I censoring)", 0, (0, 1)),
    "stop_failures": Control(
        "stop_failures", "Stop at this failure (Type II censoring)", 0, (0, 1), whole=True
    ),
    "check_every": Control("check_every", "Time between inspections (interval censoring)", 0, (0, 1)),
}


def simulated() -> Dataset:
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit-simulation"):
        model = MODELS[controls.choose("truth", "True distribution", _TRUTHS, width=230)]
        values = {}
        for name in model.parameter_names:
            control = parameter_control(model.family.parameter(name), "hours")
            control = replace(control, name=f"true_{name}", default=control.default or 200.0)
            values[name] = controls.number(control, scope=model.family.name, width=170)
        options: dict[str, float] = {"units": int(controls.number(_UNITS, width=100))}
        with st.popover("Censoring"):
            st.caption("With 0 in each box, every unit is observed until it fails.")
            options |= {
                name: value for name, control in _CENSORING.items() if (value := controls.number(control))
            }
            options["seed"] = seed = int(controls.number(SEED))
        st.button(
            "New sample", on_click=url_state.settings().put, args=("seed", (seed + 1) % int(SEED.limits[1]))
        )
    truth, made = model.family(**values), fit_session().made
    if made is None or (made.content, made.options) != (truth, options):
        defaults, credit = (
            {"dist": model.name, "unit": "hours"},
            f"The sample is drawn from {truth.expression()}.",
        )
        made = show_made(Dataset("Simulated data", truth, "simulated", options, defaults, credit))
    return made
