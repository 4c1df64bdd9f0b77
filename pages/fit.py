"""From a file of life data, an accelerated test or a repair history to an answer and its report."""

from relia_ui import layout
from relia_ui.fit import analyses, tabs
from relia_ui.fit.accelerated import page as accelerated
from relia_ui.fit.data_input import sources
from relia_ui.fit.repairs import page as repairs

PAGES = {"lives": tabs.show, "accelerated": accelerated.show, "repairs": repairs.show}

layout.heading(
    "Fit life data",
    "Fit a distribution to failure times, an accelerated test or a repair history, and get a report.",
)

dataset = sources.choose_data()
PAGES[analyses.chosen(dataset)](dataset)
