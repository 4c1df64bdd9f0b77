"""Planning a demonstration test, from nothing or from a fit."""

from relia_ui import controls, layout, plan

bar = layout.heading(
    "Plan a test",
    "Find how many units to test, and for how long, to demonstrate that a requirement is met.",
)
with bar:
    unit = controls.time_unit(width=150, show_label=False)
plan.plans(unit, plan.linked_fit(unit))
