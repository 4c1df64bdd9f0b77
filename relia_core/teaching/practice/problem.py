"""The parts of a practice problem, and the usual mistakes. All the text is plain, so that it prints anywhere."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from relia_core.formatting import number, percent, probability, unit_of
from relia_core.teaching.practice.exhibits import ProblemDiagram, ProblemPlot, ProblemTable

TOLERANCE = 0.01
RULE = (
    "Unless a problem says otherwise, an answer is marked right if it is within 1% of the exact value (for a "
    "probability p above 0.5, within 1% of 1 − p). So is the exact value rightly rounded to a whole number or to "
    "some decimal places, if that leaves at least two significant figures and does not turn a probability into 1."
)

# What a student is told after each of the usual mistakes. The keys identify the mistakes, and are never shown.
MISTAKES = {
    "F for R": "That is the probability of failing, F. The question asks for the reliability, R = 1 − F.",
    "R for F": "You have used the fraction that survives, R, where the fraction that has failed, F, belongs.",
    "Rate for mean": "You have confused the failure rate with the mean life. Each is the reciprocal of the other.",
    "Forgotten guaranteed life": "You have left out the guaranteed life. Nothing fails during it, so the "
    "exponential's clock starts only when it ends.",
    "No conditioning": "That is the probability that a new unit reaches the later age. This unit has already "
    "survived part of the way, so you need the conditional reliability.",
    "No memory assumed": "That is the answer for a new unit. A used unit is as good as new only if its hazard "
    "rate is constant, which is the memoryless property.",
    "Ignored suspensions": "You have left out the censored units (suspensions). They did not fail, but their "
    "running time still counts in the total time on test.",
    "Suspensions as failures": "You have counted the censored units (suspensions) as failures. They add to the "
    "total time on test, but not to the number of failures.",
    "Parallel taken as series": "You have multiplied all the reliabilities, as if every block had to work. This "
    "system has redundancy, so it can survive a failure.",
    "Series taken as parallel": "You have treated blocks in series as if they were in parallel. A block in series "
    "has no backup, so the system fails when it does.",
    "Density for hazard": "That is the probability density, which divides by all the units. The hazard rate "
    "divides by only those that are still working.",
    "Hazard as probability": "You have treated the hazard rate as a probability of failing. Integrate it to get "
    "the cumulative hazard H, and then use R = exp(−H).",
    "Probability for hazard": "That is the probability of failing in the interval. The hazard is a rate, so "
    "divide by the length of the interval.",
    "Hazard held constant": "You have used the final hazard rate for the whole time. It changes with age, so it "
    "has to be integrated.",
    "Mean for median": "That is the mean life, and the question asks for the median. With a constant hazard rate, "
    "63% of units fail before the mean.",
    "Shape left out": "That would be right if the shape β were 1. In the Weibull distribution, t/η is raised to "
    "the power β.",
    "MTTF as service life": "The MTTF is not a service life that each unit is sure to reach. With a constant "
    "hazard rate, units can fail from the first day.",
    "Years for hours": "You have left the time in years. The MTTF is in hours, so convert the time to hours too.",
    "Means added": "You have added the MTTFs, but in series it is the failure rates that add. The system's MTTF "
    "must be shorter than that of its weakest block.",
    "Weakest block only": "That is the MTTF of the weakest block alone. The other blocks can fail too, so the "
    "system's MTTF is shorter still.",
    "Exactly k": "That is the probability that exactly k blocks work. A k-out-of-n system also works when more "
    "than k of them do.",
    "Wrong tail": "That is the upper confidence bound. To get the lower bound on the MTTF, divide by the larger "
    "chi-square percentile.",
    "Estimate for bound": "That is the point estimate of the MTTF. The lower confidence bound lies below it.",
    "Rank over n": "That is i/n, the fraction of the sample that has failed. The median rank estimates the "
    "fraction of the whole population.",
    "Ranked from the top": "You have counted from the last failure. Ranks count from the earliest, which has rank 1.",
    "Variance for deviation": "That is the variance. The standard deviation is its square root.",
    "Scale for deviation": "That is the scale parameter σ. For the Laplace distribution, σ is not the standard "
    "deviation.",
}


@dataclass(frozen=True)
class Problem:
    """One practice problem, with its answer and its solution.

    Attributes:
        question: The problem in words.
        answer: The right answer.
        unit: The unit of the answer, "probability", or empty for a plain number.
        mistakes: The answer that each of the usual mistakes would give, by its key in `feedback` or `MISTAKES`.
        hint: A hint at the method.
        solution: The lines of the worked solution.
        table: A table to read, if there is one.
        plot: A plot to read, if there is one.
        diagram: A block diagram to read, if there is one.
        relative: How far an answer may be from the right one, as a fraction of it.
        margin: The same in the answer's own unit. If it is given, it replaces `relative`; 0 asks for an exact count.
        feedback: What a student is told after each mistake that is not one of `MISTAKES`.

    >>> problem = Problem("Two blocks of 0.9 are in parallel. Find R.", 0.99, "probability", {}, "", [])
    >>> problem.written(problem.answer), round(problem.tolerance(problem.answer), 9)
    ('0.99', 0.0001)
    """

    question: str
    answer: float
    unit: str
    mistakes: Mapping[str, float]
    hint: str
    solution: Sequence[str]
    table: ProblemTable | None = None
    plot: ProblemPlot | None = None
    diagram: ProblemDiagram | None = None
    relative: float = TOLERANCE
    margin: float | None = None
    feedback: Mapping[str, str] = field(default_factory=dict)

    @property
    def precision(self) -> str:
        """A sentence on how close an answer must be, or nothing if the usual `RULE` applies."""
        if self.margin == 0:
            return "Give a whole number."
        if self.margin is not None:
            unit = "" if self.unit == "probability" else self.unit
            return f"An answer within {f'{number(self.margin)} {unit}'.strip()} of the exact value is marked right."
        if self.relative != TOLERANCE:
            return f"An answer within {percent(self.relative)} of the exact value is marked right."
        return ""

    def with_mistake(self, name: str, value: float, told: str) -> Problem:
        """Give the same problem with one more mistake that it recognises.

        Args:
            name: Identifies the mistake, and is never shown.
            value: The answer that the mistake gives.
            told: What the student is told, in whole sentences.
        """
        return replace(self, mistakes={**self.mistakes, name: value}, feedback={**self.feedback, name: told})

    def told(self, mistake: str) -> str:
        """Say what a student is told after a mistake.

        Args:
            mistake: A key of `mistakes`.
        """
        return self.feedback.get(mistake) or MISTAKES[mistake]

    def tolerance(self, value: float) -> float:
        """Calculate how far an answer may be from a value and still count as that value.

        Unless the problem says otherwise, this is 1% of the value. For a probability above one half, it is 1%
        of the distance from 1.

        Args:
            value: The right answer, or the result of a mistake.
        """
        if self.margin is not None:
            return self.margin
        is_chance = self.unit == "probability" and 0 <= value < 1
        return self.relative * (min(value, 1 - value) if is_chance else abs(value))

    def written(self, value: float) -> str:
        """Write a value as an answer to this problem, rounded and with its unit.

        Args:
            value: The number to write.
        """
        if self.unit == "probability":
            return probability(value, digits=4 if value < 0.9 else 5)
        return f"{number(value, 4)} {unit_of(value, self.unit)}".strip()


def figure(value: float) -> str:
    """Write a number for a worked solution, to five significant figures."""
    return probability(value, digits=5)
