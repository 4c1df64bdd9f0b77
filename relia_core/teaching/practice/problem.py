"""What a practice problem is made of. All text is plain, so that it prints anywhere."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from relia_core.formatting import number, probability

TOLERANCE = 0.01
RULE = (
    "An answer counts if it is within 1%. For a probability above one half, that is 1% of its distance "
    "from 1, so keep three digits after any leading nines."
)

# The mistakes that a wrong answer can be named as, each with what it is.
MISTAKES = {
    "F for R": "That is the chance of failing. The question asks for the chance of surviving.",
    "R for F": "You have used the share surviving where the share failed belongs.",
    "Rate for mean": "The rate and the mean have changed places. Each is one over the other.",
    "Forgotten guaranteed life": "Nothing fails during the guaranteed life, so the clock starts only after it.",
    "No conditioning": "The unit is known to have survived so far, so the risk of that stretch no longer counts.",
    "No memory assumed": "That is the answer for a new unit. Only a constant hazard makes a used one as good.",
    "Ignored suspensions": "The units that were still running have been left out, but their time counts too.",
    "Suspensions as failures": "A unit that was still running adds its time, but not a failure.",
    "Parallel taken as series": "Multiplying reliabilities requires every block to work. Here a spare can take over.",
    "Series taken as parallel": "No block here is a spare: each one is needed.",
    "Density for hazard": "That is out of all the units. The hazard is out of those still working.",
    "Hazard as probability": "A hazard is a rate, not a chance of failing. Add it up to H, and use exp(−H).",
    "Probability for hazard": "That is a chance of failing. A hazard is a rate, so divide by the time.",
    "Hazard held constant": "The hazard changes over this time, so it has to be integrated.",
    "Mean for median": "The mean and the median differ: 63% of exponential lives end before the mean.",
    "Shape left out": "That would be right for a shape of 1. The shape is a power on t/η.",
    "MTTF as service life": "Units do not wait for their MTTF. With a constant hazard, some fail from the first day.",
    "Years for hours": "The MTTF is in hours, so the time must be too.",
    "Means added": "In series it is the rates that add. The system must be worse than its worst block.",
    "Weakest block only": "The other blocks can fail too, so the system is worse than its worst block.",
    "Exactly k": "The system also works when more than the least number of blocks do.",
    "Wrong tail": "That is the upper bound. The larger chi-square point gives the lower bound on the MTTF.",
    "Estimate for bound": "That is the estimate. A lower bound lies below it.",
    "Rank over n": "That is the share of the sample. The median rank is the share of the population.",
    "Ranked from the top": "Ranks count from the smallest: the first failure has rank 1.",
    "Variance for deviation": "That is the variance. Take its square root.",
    "Scale for deviation": "The Laplace's σ is a scale, not its standard deviation.",
}


@dataclass(frozen=True)
class Problem:
    """`mistakes` maps names in `MISTAKES` to the answers that they lead to."""

    question: str
    answer: float
    unit: Literal["probability", "hours", "per hour", "failures", ""]
    mistakes: Mapping[str, float]
    hint: str
    solution: Sequence[str]

    def tolerance(self, value: float) -> float:
        """How far from a value an answer may lie, and still be taken for it."""
        is_chance = self.unit == "probability" and value < 1
        return TOLERANCE * (min(value, 1 - value) if is_chance else abs(value))

    def written(self, value: float) -> str:
        if self.unit == "probability":
            return probability(value, digits=4 if value < 0.9 else 5)
        return f"{number(value, 4)} {self.unit}".strip()


def figure(value: float) -> str:
    """A number within a solution."""
    return probability(value, digits=5)
