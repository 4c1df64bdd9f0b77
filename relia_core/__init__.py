"""Relia's mathematics: lifetimes, life data, fitting and systems."""

from relia_core.data import LifeData, RepairData, read_life_data, read_repair_data
from relia_core.decisions import Fleet, best_replacement, forecast, interference, spares_needed
from relia_core.errors import ReliaError
from relia_core.fitting import FitResult, fit
from relia_core.fitting.accelerated import AcceleratedFit, fit_accelerated, read_accelerated_data
from relia_core.lifetimes import (
    Bathtub,
    Competing,
    HazardModel,
    Lifetime,
)
from relia_core.lifetimes import families as _families
from relia_core.lifetimes.families import *  # noqa: F403 (each named distribution)
from relia_core.repairable import RepairFit, fit_repairs, mean_cumulative_function
from relia_core.systems import ModelError, System
from relia_core.version import __version__

__all__ = [
    "AcceleratedFit",
    "Bathtub",
    "Competing",
    "FitResult",
    "Fleet",
    "HazardModel",
    "LifeData",
    "Lifetime",
    "ModelError",
    "ReliaError",
    "RepairData",
    "RepairFit",
    "System",
    "__version__",
    "best_replacement",
    "fit",
    "fit_accelerated",
    "fit_repairs",
    "forecast",
    "interference",
    "mean_cumulative_function",
    "read_accelerated_data",
    "read_life_data",
    "read_repair_data",
    "spares_needed",
]
__all__ += _families.__all__
