"""Decisions that follow from a fit: forecasts, replacement ages, spares, and stress against strength."""

from relia_core.decisions.failure_forecast import (
    AgeGroup,
    Forecast,
    ForecastPeriod,
    forecast,
    natural_periods,
)
from relia_core.decisions.fleet import Fleet
from relia_core.decisions.replacement import Replacement, best_replacement
from relia_core.decisions.spares import SparesPlan, spares_needed, spares_plan
from relia_core.decisions.stress_strength import Overlap, interference, overlap, stress_of

__all__ = [
    "AgeGroup",
    "Fleet",
    "Forecast",
    "ForecastPeriod",
    "Overlap",
    "Replacement",
    "SparesPlan",
    "best_replacement",
    "forecast",
    "interference",
    "natural_periods",
    "overlap",
    "spares_needed",
    "spares_plan",
    "stress_of",
]
