"""Fitting distributions to life data, and judging the fit."""

from relia_core.fitting.bounds import Bounds
from relia_core.fitting.constant_hazard import HazardCheck, check_constant_hazard
from relia_core.fitting.estimate import fit
from relia_core.fitting.goodness import Goodness, goodness_of_fit
from relia_core.fitting.groups import GroupFits, fit_groups
from relia_core.fitting.histograms import Histogram, Smooth, histogram, smooth_histogram
from relia_core.fitting.meaning import Verdict, extrapolation, verdict
from relia_core.fitting.models import MODELS
from relia_core.fitting.modes import ModeFits, fit_modes
from relia_core.fitting.options import KINDS, METHODS, POSITIONS, SIDES, TIES
from relia_core.fitting.paper import Paper, probability_paper
from relia_core.fitting.planning import (
    chance_of_passing,
    demonstrated_reliability,
    hours_to_demonstrate,
    missions_to_demonstrate,
    units_to_demonstrate,
)
from relia_core.fitting.plots import ProbabilityPlot, Trace, data_plot, probability_plot
from relia_core.fitting.positions import Positions, median_rank, plotting_positions
from relia_core.fitting.product_limit import kaplan_meier
from relia_core.fitting.ranking import Candidate, Ranking, rank_fits
from relia_core.fitting.refusal import NoEstimate, Remedy
from relia_core.fitting.result import FitResult
from relia_core.fitting.self_consistent import empirical_reliability, turnbull
from relia_core.fitting.simulate import simulate_life_data
from relia_core.fitting.steps import Steps
from relia_core.fitting.surface import (
    LikelihoodContours,
    LikelihoodCurve,
    likelihood_contours,
    likelihood_curve,
)
from relia_core.fitting.workings import Step, Table, working

__all__ = [
    "KINDS",
    "METHODS",
    "MODELS",
    "POSITIONS",
    "SIDES",
    "TIES",
    "Bounds",
    "Candidate",
    "FitResult",
    "Goodness",
    "GroupFits",
    "HazardCheck",
    "Histogram",
    "LikelihoodContours",
    "LikelihoodCurve",
    "ModeFits",
    "NoEstimate",
    "Paper",
    "Positions",
    "ProbabilityPlot",
    "Ranking",
    "Remedy",
    "Smooth",
    "Step",
    "Steps",
    "Table",
    "Trace",
    "Verdict",
    "chance_of_passing",
    "check_constant_hazard",
    "data_plot",
    "demonstrated_reliability",
    "empirical_reliability",
    "extrapolation",
    "fit",
    "fit_groups",
    "fit_modes",
    "goodness_of_fit",
    "histogram",
    "hours_to_demonstrate",
    "kaplan_meier",
    "likelihood_contours",
    "likelihood_curve",
    "median_rank",
    "missions_to_demonstrate",
    "plotting_positions",
    "probability_paper",
    "probability_plot",
    "rank_fits",
    "simulate_life_data",
    "smooth_histogram",
    "turnbull",
    "units_to_demonstrate",
    "verdict",
    "working",
]
