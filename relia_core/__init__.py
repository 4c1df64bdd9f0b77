"""Relia's mathematics: lifetimes, life data, fitting and systems."""

from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.lifetimes import (
    Beta,
    Competing,
    Exponential,
    Gamma,
    Laplace,
    Lifetime,
    Loglogistic,
    Lognormal,
    Normal,
    Weibull,
)
from relia_core.version import __version__

__all__ = [
    "Beta",
    "Competing",
    "Exponential",
    "Gamma",
    "Laplace",
    "LifeData",
    "Lifetime",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "ReliaError",
    "Weibull",
    "__version__",
]
