"""Worked examples: solutions in steps, computed from inputs that can be changed."""

from collections.abc import Mapping

from relia_core.teaching.examples.complete_sample import COMPLETE_SAMPLE
from relia_core.teaching.examples.example import Example, Link, Numbers, Solution, Step
from relia_core.teaching.examples.from_the_mean import FROM_THE_MEAN
from relia_core.teaching.examples.fuse_and_candle import FUSE_AND_CANDLE
from relia_core.teaching.examples.grouped import GROUPED
from relia_core.teaching.examples.guaranteed import GUARANTEED
from relia_core.teaching.examples.many_parts import MANY_PARTS
from relia_core.teaching.examples.rising_hazard import RISING_HAZARD
from relia_core.teaching.examples.stages import STAGES
from relia_core.teaching.examples.two_groups import TWO_GROUPS
from relia_core.teaching.examples.unlike_blocks import UNLIKE_BLOCKS

__all__ = ["EXAMPLES", "Example", "Link", "Numbers", "Solution", "Step"]

# By their names in links.
EXAMPLES: Mapping[str, Example] = {
    "A": FROM_THE_MEAN,
    "B": COMPLETE_SAMPLE,
    "C": GROUPED,
    "D": TWO_GROUPS,
    "E": RISING_HAZARD,
    "F": STAGES,
    "G": UNLIKE_BLOCKS,
    "H": GUARANTEED,
    "I": MANY_PARTS,
    "J": FUSE_AND_CANDLE,
}
