"""Practice problems, whose numbers come from a seed, and marking that recognises the usual mistakes."""

from relia_core.teaching.practice.kinds import (
    KINDS,
    LESSONS,
    TOPICS,
    Kind,
    draw_problem,
    kinds_in,
    kinds_of_lessons,
)
from relia_core.teaching.practice.marking import Marking, mark, roundings
from relia_core.teaching.practice.problem import MISTAKES, RULE, Problem

__all__ = [
    "KINDS",
    "LESSONS",
    "MISTAKES",
    "RULE",
    "TOPICS",
    "Kind",
    "Marking",
    "Problem",
    "draw_problem",
    "kinds_in",
    "kinds_of_lessons",
    "mark",
    "roundings",
]
