"""An instructor's own kind of problem, written as a TOML file whose formulas are parsed and never run."""

from relia_core.teaching.practice.problem_file.checking import read_problem

__all__ = ["read_problem"]
