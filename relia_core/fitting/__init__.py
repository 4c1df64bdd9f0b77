"""Fitting distributions to life data, and judging the fit."""

from relia_core.fitting.estimate import fit
from relia_core.fitting.models import MODELS
from relia_core.fitting.options import KINDS, METHODS, POSITIONS, SIDES, TIES
from relia_core.fitting.paper import Paper, probability_paper
from relia_core.fitting.positions import Positions, median_rank, plotting_positions
from relia_core.fitting.product_limit import kaplan_meier
from relia_core.fitting.refusal import NoEstimate, Remedy
from relia_core.fitting.result import FitResult
from relia_core.fitting.self_consistent import empirical_reliability, turnbull
from relia_core.fitting.steps import Steps

__all__ = [
    "KINDS",
    "METHODS",
    "MODELS",
    "POSITIONS",
    "SIDES",
    "TIES",
    "FitResult",
    "NoEstimate",
    "Paper",
    "Positions",
    "Remedy",
    "Steps",
    "empirical_reliability",
    "fit",
    "kaplan_meier",
    "median_rank",
    "plotting_positions",
    "probability_paper",
    "turnbull",
]
