"""The lab: experiments that ask for a prediction, and then compare a simulation with the exact answer.

Each experiment's module has a `set_up` that draws what the student sees before predicting, and a `reveal` that
draws the answer. Most have a `simulate` function, and a control that counts the draws or plays the time, so that
the result is seen to build up.
"""

from collections.abc import Mapping

from relia_core.teaching.lab.acceleration import ACCELERATION
from relia_core.teaching.lab.bending_axes import BENDING_AXES
from relia_core.teaching.lab.burn_in import BURN_IN
from relia_core.teaching.lab.by_hand import BY_HAND
from relia_core.teaching.lab.chi_square import CHI_SQUARE
from relia_core.teaching.lab.cohort import COHORT
from relia_core.teaching.lab.common_cause import COMMON_CAUSE
from relia_core.teaching.lab.crooked import CROOKED
from relia_core.teaching.lab.cut_sets import CUT_SETS
from relia_core.teaching.lab.demonstration import DEMONSTRATION
from relia_core.teaching.lab.experiment import Experiment
from relia_core.teaching.lab.gaps import GAPS
from relia_core.teaching.lab.intervals import INTERVALS
from relia_core.teaching.lab.life_table import LIFE_TABLE
from relia_core.teaching.lab.likelihood import LIKELIHOOD
from relia_core.teaching.lab.minimum import MINIMUM
from relia_core.teaching.lab.product_limit import PRODUCT_LIMIT
from relia_core.teaching.lab.ranks import RANKS
from relia_core.teaching.lab.redundancy import REDUNDANCY
from relia_core.teaching.lab.renewal import RENEWAL
from relia_core.teaching.lab.replacement_age import REPLACEMENT_AGE
from relia_core.teaching.lab.sampling import SAMPLING
from relia_core.teaching.lab.scaling import SCALING
from relia_core.teaching.lab.service_life import SERVICE_LIFE
from relia_core.teaching.lab.shift import SHIFT
from relia_core.teaching.lab.standby import STANDBY
from relia_core.teaching.lab.straightness import R_SQUARED
from relia_core.teaching.lab.stress_strength import INTERFERENCE
from relia_core.teaching.lab.suspensions import SUSPENSIONS
from relia_core.teaching.lab.trend import TREND
from relia_core.teaching.lab.up_and_down import UP_AND_DOWN
from relia_core.teaching.lab.variation import VARIATION

__all__ = ["EXPERIMENTS", "Experiment"]

# The lab's parts, each with its experiments in teaching order. The keys are the experiments' names in links, and
# a link that names none opens the first.
PARTS: Mapping[str, Mapping[str, Experiment]] = {
    "Lifetimes": {
        "scaling": SCALING,
        "cohort": LIFE_TABLE,
        "hazard": COHORT,
        "mttf": SERVICE_LIFE,
        "minimum": MINIMUM,
        "gaps": GAPS,
        "renewal": RENEWAL,
        "sampling": SAMPLING,
        "shift": SHIFT,
        "bathtub": BURN_IN,
        "interference": INTERFERENCE,
    },
    "Life data": {
        "suspensions": SUSPENSIONS,
        "kaplan_meier": PRODUCT_LIMIT,
        "paper": BENDING_AXES,
        "ranks": RANKS,
        "by_hand": BY_HAND,
        "crooked": CROOKED,
        "r_squared": R_SQUARED,
        "variation": VARIATION,
        "likelihood": LIKELIHOOD,
        "chi_square": CHI_SQUARE,
        "intervals": INTERVALS,
    },
    "Systems": {
        "redundancy": REDUNDANCY,
        "cut_sets": CUT_SETS,
        "standby": STANDBY,
        "common_cause": COMMON_CAUSE,
    },
    "Repair": {"availability": UP_AND_DOWN, "replacement": REPLACEMENT_AGE, "trend": TREND},
    "Testing": {"acceleration": ACCELERATION, "demonstration": DEMONSTRATION},
}
EXPERIMENTS: Mapping[str, Experiment] = {name: each for part in PARTS.values() for name, each in part.items()}
