"""System reliability from reliability block diagrams (RBDs).

Start with `System`, which reads a model and answers questions about it. The rest of the package is arranged
as follows.

    language/     the model language: from text to a `Structure`
    evaluation/   series, parallel, k-out-of-n, networks and binary decision diagrams (BDDs)
    standby/      cold, warm and hot standby redundancy, with an imperfect switch
    markov/       the Markov chains of groups with shared crews, standby, load sharing or a common cause
    repair/       availability, failure frequency and the time to first failure with repair
    analysis/     minimal cut sets and path sets, importance measures and reliability allocation
    workings/     the calculation written out stage by stage
    editing/      changes to a model's text, as the System page makes them
"""

from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.systems.analysis.allocation import (
    CopiesNeeded,
    ReliabilityNeeded,
    copies_needed,
    reliability_needed,
)
from relia_core.systems.analysis.apportionment import ALLOCATION_METHODS, Allocation, Requirement, allocate
from relia_core.systems.analysis.importance import MEASURES, Importance
from relia_core.systems.analysis.subsystems import (
    Subsystem,
    SubsystemRanking,
    rank_subsystems,
    weakest_subsystem,
)
from relia_core.systems.analysis.working_paths import Paths
from relia_core.systems.language.files import decode_model, read_model
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.syntax import ModelError, Notice, ParsedModel, Span
from relia_core.systems.repair.availability import OutageCause
from relia_core.systems.structure import NetworkLink, Part, Structure
from relia_core.systems.system import Chance, System
from relia_core.systems.workings.availability import availability_working, frequency_working
from relia_core.systems.workings.markov_models import MarkovModel, markov_models
from relia_core.systems.workings.stages import Stage, working

Link = NetworkLink  # the name that it was released under
Model = ParsedModel  # the name that it was released under

__all__ = [
    "ALLOCATION_METHODS",
    "MEASURES",
    "Allocation",
    "Chance",
    "CopiesNeeded",
    "Fixed",
    "Importance",
    "Link",
    "MarkovModel",
    "Model",
    "ModelError",
    "NetworkLink",
    "Notice",
    "OutageCause",
    "ParsedModel",
    "Part",
    "Paths",
    "ReliabilityNeeded",
    "Requirement",
    "Span",
    "Stage",
    "Structure",
    "Subsystem",
    "SubsystemRanking",
    "System",
    "allocate",
    "availability_working",
    "copies_needed",
    "decode_model",
    "frequency_working",
    "markov_models",
    "parse_model",
    "rank_subsystems",
    "read_model",
    "reliability_needed",
    "weakest_subsystem",
    "working",
]
