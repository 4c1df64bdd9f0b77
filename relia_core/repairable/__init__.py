"""Repairable systems: the trend in a repair history, its mean cumulative function and the power law."""

from relia_core.data.trend_tests import TrendTest, TrendTests, trend_tests
from relia_core.repairable.availability import RepairAvailability, repair_availability
from relia_core.repairable.cautions import repair_cautions
from relia_core.repairable.duane import DuanePlot, duane_plot
from relia_core.repairable.goodness_of_fit import CramerVonMises
from relia_core.repairable.mean_cumulative import MeanCumulativeFunction, mean_cumulative_function
from relia_core.repairable.prediction import RepairForecast
from relia_core.repairable.repair_fit import RepairFit, fit_repairs
from relia_core.repairable.verdict import RepairVerdict, repair_verdict
from relia_core.repairable.working import repair_working

__all__ = [
    "CramerVonMises",
    "DuanePlot",
    "MeanCumulativeFunction",
    "RepairAvailability",
    "RepairFit",
    "RepairForecast",
    "RepairVerdict",
    "TrendTest",
    "TrendTests",
    "duane_plot",
    "fit_repairs",
    "mean_cumulative_function",
    "repair_availability",
    "repair_cautions",
    "repair_verdict",
    "repair_working",
    "trend_tests",
]
