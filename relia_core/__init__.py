"""Relia's mathematics: lifetimes, life data, fitting and systems."""

from relia_core.data import LifeData, read_life_data
from relia_core.errors import ReliaError
from relia_core.fitting import FitResult, fit
from relia_core.lifetimes import (
    Bathtub,
    Beta,
    Competing,
    Exponential,
    Gamma,
    HazardModel,
    Laplace,
    Lifetime,
    Loglogistic,
    Lognormal,
    Normal,
    Weibull,
)
from relia_core.systems import ModelError, System
from relia_core.version import __version__

__all__ = [
    "Bathtub",
    "Beta",
    "Competing",
    "Exponential",
    "FitResult",
    "Gamma",
    "HazardModel",
    "Laplace",
    "LifeData",
    "Lifetime",
    "Loglogistic",
    "Lognormal",
    "ModelError",
    "Normal",
    "ReliaError",
    "System",
    "Weibull",
    "__version__",
    "fit",
    "read_life_data",
]
