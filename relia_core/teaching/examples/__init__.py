"""Worked examples, whose step-by-step solutions are calculated from inputs that the student can change."""

from collections.abc import Mapping

from relia_core.teaching.examples.a_exponential_from_mttf import EXPONENTIAL_FROM_MTTF
from relia_core.teaching.examples.b_complete_sample import COMPLETE_SAMPLE
from relia_core.teaching.examples.c_grouped_failures import GROUPED_FAILURES
from relia_core.teaching.examples.d_two_groups import TWO_GROUPS
from relia_core.teaching.examples.e_rising_hazard import RISING_HAZARD
from relia_core.teaching.examples.example import Example, Numbers, PageLink, Solution, SolutionStep
from relia_core.teaching.examples.f_series_parallel import SERIES_PARALLEL
from relia_core.teaching.examples.g_unlike_blocks import UNLIKE_BLOCKS
from relia_core.teaching.examples.h_guaranteed_life import GUARANTEED_LIFE
from relia_core.teaching.examples.i_many_parts import MANY_PARTS
from relia_core.teaching.examples.j_memorylessness import MEMORYLESSNESS
from relia_core.teaching.examples.k_weibull_by_hand import WEIBULL_BY_HAND
from relia_core.teaching.examples.l_normal_and_lognormal import NORMAL_AND_LOGNORMAL
from relia_core.teaching.examples.m_kaplan_meier import KAPLAN_MEIER
from relia_core.teaching.examples.n_standby_and_cut_sets import STANDBY_AND_CUT_SETS
from relia_core.teaching.examples.o_maintenance import MAINTENANCE
from relia_core.teaching.examples.p_repair_history import REPAIR_HISTORY
from relia_core.teaching.examples.q_arrhenius import ARRHENIUS
from relia_core.teaching.examples.r_demonstration import DEMONSTRATION_TEST

Step = SolutionStep  # the name that it was released under
Link = PageLink  # the name that it was released under

__all__ = ["EXAMPLES", "Example", "Link", "Numbers", "PageLink", "Solution", "SolutionStep", "Step"]

# The keys are the examples' names in links.
EXAMPLES: Mapping[str, Example] = {
    "A": EXPONENTIAL_FROM_MTTF,
    "B": COMPLETE_SAMPLE,
    "C": GROUPED_FAILURES,
    "D": TWO_GROUPS,
    "E": RISING_HAZARD,
    "F": SERIES_PARALLEL,
    "G": UNLIKE_BLOCKS,
    "H": GUARANTEED_LIFE,
    "I": MANY_PARTS,
    "J": MEMORYLESSNESS,
    "K": WEIBULL_BY_HAND,
    "L": NORMAL_AND_LOGNORMAL,
    "M": KAPLAN_MEIER,
    "N": STANDBY_AND_CUT_SETS,
    "O": MAINTENANCE,
    "P": REPAIR_HISTORY,
    "Q": ARRHENIUS,
    "R": DEMONSTRATION_TEST,
}
