"""From a file of life data, an accelerated test or a repair history to an answer and its report."""

from importlib import import_module

from relia_ui import layout
from relia_ui.fit import analyses
from relia_ui.fit.data_input import sources

PAGES = {"lives": "tabs", "accelerated": "accelerated.page", "repairs": "repairs.page"}

layout.heading(
    "Fit life data",
    "Fit a distribution to failure times, an accelerated test or a repair history, and get a report.",
)

dataset = sources.choose_data()
import_module(f"relia_ui.fit.{PAGES[analyses.chosen(dataset)]}").show(dataset)
