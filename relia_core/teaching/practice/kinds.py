"""The list of the kinds of practice problem, by lesson, and the drawing of one from a seed."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from relia_core.errors import ReliaError
from relia_core.teaching.practice import (
    censoring,
    constant_hazard,
    diagrams,
    estimates,
    functions,
    life_tests,
    likelihood,
    maintenance,
    one_life,
    other_distributions,
    paper,
    redundancy,
    repairs,
    systems,
    wear,
)
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.problem import Problem

# A problem's answer and its mistakes differ by so many tolerances, so that none is taken for another.
_APART, _APART_ON_A_PLOT = 4, 2.2
MOST_DRAWS = 200

LESSONS = {
    1: "The reliability functions",
    2: "The exponential distribution",
    3: "The memoryless property",
    4: "Guaranteed life and design life",
    5: "Weibull and the bathtub curve",
    6: "Other distributions, and interference",
    7: "Censored data and Kaplan-Meier",
    8: "Probability plots",
    9: "Likelihood and confidence intervals",
    10: "Series, parallel and k-out-of-n",
    11: "Standby, cut sets and importance",
    12: "Availability, replacement and spares",
    13: "Repairable systems and growth",
    14: "Accelerated and demonstration tests",
}
# A link that names a topic, or nothing, always gives the same set. So no new kind ever joins a topic.
TOPICS = {
    "exponential": "Exponential",
    "hazard": "Hazard rate and Weibull",
    "guaranteed": "Guaranteed life",
    "used": "Conditional reliability",
    "estimation": "Estimation",
    "systems": "Systems",
    "spread": "Beta and Laplace",
}


@dataclass(frozen=True)
class Kind:
    """A kind of practice problem.

    Attributes:
        lesson: The key in `LESSONS` of the lesson that teaches it, or 0 for a problem from a file.
        title: Its name in a list of kinds.
        make: A function that draws the numbers and builds the problem.
        experiment: The name of the lab's experiment that shows the idea behind it, if there is one.
        topic: A key of `TOPICS`, if it belongs to one of those fixed sets.

    >>> KINDS["km_plot"].lesson, KINDS["km_plot"].title
    (7, 'Reading a Kaplan-Meier plot')
    """

    lesson: int
    title: str
    make: Callable[[Draws], Problem]
    experiment: str = ""
    topic: str = ""


# The keys appear in links, and also choose each kind's stream of numbers, so never change or reuse one.
KINDS: Mapping[str, Kind] = {
    "reliability": Kind(2, "Reliability from an MTTF", one_life.reliability, "scaling", topic="exponential"),
    "median": Kind(2, "The median life", one_life.median, "scaling", topic="exponential"),
    "fleet": Kind(2, "Failures in a fleet", one_life.fleet, "mttf", topic="exponential"),
    "hazard": Kind(1, "A hazard rate from counts", one_life.hazard, "hazard", topic="hazard"),
    "rising": Kind(
        1, "Reliability from a rising hazard rate", one_life.rising_hazard, "hazard", topic="hazard"
    ),
    "b_life": Kind(5, "A Weibull B life", one_life.b_life, topic="hazard"),
    "guaranteed": Kind(
        4, "Reliability after a guaranteed life", one_life.guaranteed_reliability, topic="guaranteed"
    ),
    "design_life": Kind(4, "The design life", one_life.design_life, topic="guaranteed"),
    "used_fuse": Kind(3, "A used fuse", one_life.used_fuse, topic="used"),
    "used_bearing": Kind(5, "A used bearing", one_life.used_bearing, topic="used"),
    "suspensions": Kind(
        9, "An MTTF from censored data", estimates.suspended_test, "suspensions", topic="estimation"
    ),
    "bound": Kind(9, "The chi-square interval", estimates.lower_bound, "chi_square", topic="estimation"),
    "rank": Kind(8, "A median rank", estimates.median_rank, "ranks", topic="estimation"),
    "series": Kind(10, "The MTTF of a series system", systems.series_mttf, "minimum", topic="systems"),
    "parallel": Kind(10, "A parallel system", systems.parallel, topic="systems"),
    "stages": Kind(10, "Series and parallel together", systems.stages, topic="systems"),
    "voting": Kind(10, "A k-out-of-n system", systems.k_out_of_n, topic="systems"),
    "unlike": Kind(10, "Blocks with different distributions", systems.unlike_blocks, topic="systems"),
    "beta": Kind(6, "The beta distribution", one_life.beta_spread, "ranks", topic="spread"),
    "laplace": Kind(6, "The Laplace distribution", one_life.laplace_spread, topic="spread"),
    "life_table": Kind(1, "A hazard rate from a life table", functions.life_table, "hazard"),
    "survival_curve": Kind(1, "Reading a reliability curve", functions.survival_curve),
    "hazard_curve": Kind(1, "Reliability from a hazard curve", functions.hazard_curve, "hazard"),
    "exponential_curve": Kind(
        2, "An MTTF from a reliability curve", constant_hazard.exponential_curve, "scaling"
    ),
    "poisson": Kind(2, "Failures as a Poisson process", constant_hazard.poisson, "renewal"),
    "remaining_life": Kind(3, "The mean residual life", constant_hazard.remaining_life),
    "used_table": Kind(3, "Conditional reliability from a table", functions.used_table),
    "used_curve": Kind(3, "Conditional reliability from a curve", functions.used_curve),
    "guaranteed_median": Kind(4, "The median with a guaranteed life", constant_hazard.guaranteed_median),
    "guaranteed_curve": Kind(4, "Reading a shifted curve", constant_hazard.guaranteed_curve),
    "weibull": Kind(5, "Weibull reliability", wear.weibull),
    "weibull_mttf": Kind(5, "The Weibull's MTTF", wear.weibull_mttf),
    "burn_in": Kind(5, "Burn-in", wear.burn_in),
    "bathtub": Kind(5, "Reading a bathtub curve", wear.bathtub, "mttf"),
    "normal": Kind(6, "The normal distribution", other_distributions.normal),
    "lognormal": Kind(6, "The lognormal distribution", other_distributions.lognormal),
    "gamma": Kind(6, "The gamma distribution", other_distributions.gamma),
    "interference": Kind(6, "Stress-strength interference", other_distributions.stress_strength),
    "kaplan_meier": Kind(7, "Kaplan-Meier from a table", censoring.product_limit, "suspensions"),
    "km_timelines": Kind(7, "Kaplan-Meier from timelines", censoring.timelines, "suspensions"),
    "km_plot": Kind(7, "Reading a Kaplan-Meier plot", censoring.step_plot),
    "paper_scale": Kind(8, "The scale from a probability plot", paper.scale_from_paper),
    "paper_life": Kind(8, "A B life from a probability plot", paper.life_from_paper),
    "two_points": Kind(8, "The shape from two points", paper.two_points),
    "paper_shape": Kind(8, "The shape from a probability plot", paper.shape_from_paper, "crooked"),
    "log_likelihood": Kind(9, "The log-likelihood", likelihood.log_likelihood),
    "weibull_scale": Kind(9, "The Weibull scale for a known shape", likelihood.weibull_scale),
    "likelihood_curve": Kind(9, "A likelihood-ratio interval", likelihood.likelihood_curve, "intervals"),
    "diagram": Kind(10, "Reducing a block diagram", diagrams.reduction),
    "redundancy": Kind(10, "How many in parallel", redundancy.how_many),
    "standby": Kind(11, "Cold standby", redundancy.standby),
    "cut_sets": Kind(11, "Minimal cut sets", diagrams.cut_sets),
    "importance": Kind(11, "Birnbaum importance", diagrams.importance),
    "bridge": Kind(11, "The bridge", diagrams.bridge),
    "common_cause": Kind(11, "Common-cause failure", redundancy.common_cause),
    "availability": Kind(12, "Availability from a log", maintenance.availability),
    "downtime": Kind(12, "A system's downtime", maintenance.downtime),
    "replacement_cost": Kind(12, "The cost of age replacement", maintenance.replacement_cost),
    "replacement_curve": Kind(12, "Reading a cost curve", maintenance.replacement_curve),
    "spares": Kind(12, "Spares", maintenance.spares),
    "mcf": Kind(13, "The mean cumulative function", repairs.mcf),
    "mcf_plot": Kind(13, "A failure rate from an MCF plot", repairs.mcf_plot),
    "trend": Kind(13, "The Laplace test for trend", repairs.trend),
    "growth_shape": Kind(13, "The power-law shape", repairs.growth_shape),
    "growth_mtbf": Kind(13, "The instantaneous MTBF", repairs.growth_mtbf),
    "arrhenius": Kind(14, "The Arrhenius acceleration factor", life_tests.arrhenius),
    "power_law": Kind(14, "The inverse power law", life_tests.power_law),
    "life_stress": Kind(14, "Reading a life-stress plot", life_tests.life_stress),
    "success_run": Kind(14, "A success-run test", life_tests.success_run),
    "test_time": Kind(14, "The length of a demonstration test", life_tests.time_on_test),
}


def kinds_in(topics: Iterable[str]) -> list[str]:
    """List the names of the kinds of problem that belong to some topics, in teaching order.

    Args:
        topics: Keys of `TOPICS`.

    >>> kinds_in(["used"])
    ['used_fuse', 'used_bearing']
    """
    wanted = set(topics)
    return [name for name, kind in KINDS.items() if kind.topic in wanted]


def kinds_of_lessons(lessons: Iterable[int], kinds: Mapping[str, Kind] = KINDS) -> list[str]:
    """List the names of the kinds of problem that some lessons teach, lesson by lesson.

    Args:
        lessons: Keys of `LESSONS`.
        kinds: The kinds to choose from.

    >>> kinds_of_lessons([7])
    ['kaplan_meier', 'km_timelines', 'km_plot']
    """
    return [
        name for lesson in dict.fromkeys(lessons) for name, kind in kinds.items() if kind.lesson == lesson
    ]


def draw_problem(kind: str, seed: int, kinds: Mapping[str, Kind] = KINDS) -> Problem:
    """Draw a practice problem. The same kind and seed always give the same problem.

    Numbers are drawn again until the right answer and the results of the usual mistakes can all be told
    apart.

    Args:
        kind: A key of `kinds`.
        seed: The number of the problem set.
        kinds: The kinds of problem, if they include some from files.

    >>> problem = draw_problem("median", seed=1)
    >>> problem.unit, list(problem.mistakes)
    ('hours', ['Mean for median', 'Rate for mean'])
    """
    return _drawn(kinds[kind], kind, seed)


@lru_cache(maxsize=2048)
def _drawn(kind: Kind, name: str, seed: int) -> Problem:
    draws = Draws(seed, name)
    for _ in range(MOST_DRAWS):
        with suppress(ReliaError):  # a file's formulas may be undefined for some numbers
            if not confusable(drawn := kind.make(draws)):
                return drawn
    raise ReliaError(
        f"No numbers were found for '{name}' that make a clear problem. Run 'relia course check'."
    )


def confusable(drawn: Problem) -> tuple[str, str] | None:
    """Find two results that are too close to tell apart. Each is a mistake's name, or "" for the answer."""
    apart = _APART_ON_A_PLOT if drawn.plot else _APART
    for (first, a), (second, b) in combinations([("", drawn.answer), *drawn.mistakes.items()], 2):
        if not abs(a - b) > apart * max(drawn.tolerance(a), drawn.tolerance(b)):
            return first, second
    return None
