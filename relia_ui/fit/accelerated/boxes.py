"""The boxes that set up an accelerated test: its stresses, their transforms, the use level and the options."""

from collections.abc import Mapping

import streamlit as st

from relia_core.fitting.accelerated import STRESS_MODELS, TRANSFORMS, Stress, StressProposal
from relia_core.fitting.accelerated.intervals import BOUND_KINDS
from relia_core.formatting import number
from relia_ui import url_state
from relia_ui.escaping import for_markdown
from relia_ui.fit import options, widgets
from relia_ui.fit.accelerated import choices
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.analysis import FitOptions
from relia_ui.fit.data_input.datasets import Dataset

_ALLOWED = {"dist": tuple(STRESS_MODELS), "bounds": BOUND_KINDS}
_SCALES = {
    "arrhenius": "Degrees Celsius",
    "arrhenius_kelvin": "Kelvin",
    "arrhenius_fahrenheit": "Degrees Fahrenheit",
}
_LAWS = {name: transform.title[0].upper() + transform.title[1:] for name, transform in TRANSFORMS.items()}
_LAWS["factor"] = "Factor (a life for each value)"
_LONGEST_NAME = 40


def linked_options(dataset: Dataset) -> FitOptions:
    """Read the options from the link. One that only life data can have goes back to its default."""
    chosen = options.linked_choices(dataset)
    for name, allowed in _ALLOWED.items():
        if chosen[name] not in allowed:
            chosen[name] = allowed[0]
            url_state.settings().put(name, allowed[0])
    level = float(chosen["level"])
    return FitOptions(
        chosen["dist"],
        "mle",
        (),
        chosen["positions"],
        chosen["ties"],
        level,
        chosen["sides"],
        chosen["bounds"],
    )


def distribution(dataset: Dataset) -> None:
    options.menu(dataset, "dist", _ALLOWED["dist"])


def more(dataset: Dataset) -> None:
    box = st.expander("More options: confidence, ranks, unit", key="fit-more", on_change="rerun")
    if box.open:
        with box:
            options.confidence_boxes(dataset, _ALLOWED["bounds"])
            options.unit_box(dataset)


def ask_scale(dataset: Dataset, name: str, proposal: StressProposal) -> None:
    """Ask for the scale of a temperature, since a wrong one would give a wrong answer that looks right."""
    chosen = choices.stresses(dataset)
    with st.container(border=True, key="fit-question", gap="xsmall"):
        widgets.headline(f'Which temperature scale is "{name[:_LONGEST_NAME]}" in?')
        st.markdown(f"{for_markdown(proposal.reason)} The activation energy depends on it.")
        with st.container(horizontal=True, gap="xsmall"):
            for law, label in {**_SCALES, "linear": "It is not a temperature"}.items():
                st.button(
                    label,
                    type="primary" if law == proposal.transform else "secondary",
                    on_click=choices.set_stresses,
                    args=(dataset, {**chosen, name: law}),
                )


def stresses(dataset: Dataset, laws: Mapping[str, str], reasons: Mapping[str, str]) -> None:
    """Choose the columns, and the life-stress relationship of each. `laws` are those in force."""
    chosen, key = choices.stresses(dataset), f"fit-stresses-{dataset.scope}"
    st.session_state[key] = list(chosen)
    st.multiselect(
        "Stress columns",
        list(choices.numbered(dataset).values()),
        key=key,
        max_selections=choices.MOST_STRESSES,
        placeholder="Choose the columns that hold the stresses",
        on_change=lambda: choices.set_stresses(
            dataset, {name: chosen.get(name, "") for name in st.session_state[key]}
        ),
    )
    for place, (name, law) in enumerate(laws.items()):
        st.session_state[f"{key}-{place}"] = law
        st.selectbox(
            for_markdown(f"Life against {name[:_LONGEST_NAME]}"),
            list(_LAWS),
            format_func=_LAWS.__getitem__,
            key=f"{key}-{place}",
            on_change=_set_law,
            args=(dataset, name, f"{key}-{place}"),
        )
        widgets.notes([reasons[name]] if name in reasons else [])


def _set_law(dataset: Dataset, name: str, key: str) -> None:
    choices.set_stresses(dataset, {**choices.stresses(dataset), name: st.session_state[key]})


def use_level(dataset: Dataset, analysis: StressAnalysis) -> None:
    """Draw a box for each stress's use level. An empty one shows the value that stands in for it."""
    typed = choices.use_levels(dataset)
    for place, stress in enumerate(analysis.test.stresses):
        key, now = f"fit-use-{dataset.scope}-{place}", analysis.use.conditions[stress.name]
        name = (
            "Use level"
            if len(analysis.stresses) == 1 and stress.unit
            else f"Use level of {stress.name[:_LONGEST_NAME]}"
        )
        label = for_markdown(f"{name} ({stress.unit})" if stress.unit and stress.unit not in name else name)
        if stress.labels:
            st.session_state[key] = now
            st.selectbox(label, stress.labels, key=key, on_change=_set_use, args=(dataset, stress, key))
        else:
            st.session_state[key] = typed.get(stress.name, "")
            hint = f"Type it; now {number(float(now))}"
            st.text_input(
                label,
                key=key,
                max_chars=30,
                placeholder=hint,
                on_change=_set_use,
                args=(dataset, stress, key),
            )


def _set_use(dataset: Dataset, stress: Stress, key: str) -> None:
    value = st.session_state[key]
    text = str(stress.labels.index(value) + 1) if stress.labels else value
    choices.set_use_levels(dataset, {**choices.use_levels(dataset), stress.name: text})


def typed_use(dataset: Dataset, analysis: StressAnalysis) -> list[tuple[str, str]]:
    """The link's use levels for the test's stresses, with each factor's number turned into its label."""
    typed, found = choices.use_levels(dataset), []
    for stress in analysis.test.stresses:
        labels = {str(place): label for place, label in enumerate(stress.labels, 1)}
        if stress.name in typed:
            found.append((stress.name, labels.get(typed[stress.name], typed[stress.name])))
    return found
