"""Accelerated life tests: life as a function of one or more stresses, and the life at the use level."""

from relia_core.data.reader.stress_data import read_accelerated_data
from relia_core.data.stress_columns import StressProposal, propose_transform
from relia_core.fitting.accelerated.checks import AssumptionTest
from relia_core.fitting.accelerated.comparison import STRESS_MODELS, StressComparison
from relia_core.fitting.accelerated.levels import StressLevel
from relia_core.fitting.accelerated.open_slope import NoFiniteSlope, OpenSlope
from relia_core.fitting.accelerated.reach import StressReach
from relia_core.fitting.accelerated.residuals import StressResiduals
from relia_core.fitting.accelerated.result import AcceleratedFit, StressTerm, fit_accelerated
from relia_core.fitting.accelerated.stresses import Stress
from relia_core.fitting.accelerated.transforms import BOLTZMANN, TRANSFORMS, StressTransform
from relia_core.fitting.accelerated.use_level import LifeAtStress

__all__ = [
    "BOLTZMANN",
    "STRESS_MODELS",
    "TRANSFORMS",
    "AcceleratedFit",
    "AssumptionTest",
    "LifeAtStress",
    "NoFiniteSlope",
    "OpenSlope",
    "Stress",
    "StressComparison",
    "StressLevel",
    "StressProposal",
    "StressReach",
    "StressResiduals",
    "StressTerm",
    "StressTransform",
    "fit_accelerated",
    "propose_transform",
    "read_accelerated_data",
]
