"""Textbook structures with repair, whose answers were worked out separately. Each case names its source."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from relia_core import System

CASES = json.loads((Path(__file__).parents[2] / "reference/availability.json").read_text())


def models_of(case):
    """The model as written, and again as its path sets, in which the blocks are shared."""
    yield case["model"]
    if "path_sets" in case:
        paths = ", ".join(f"series({', '.join(path)})" for path in case["path_sets"])
        yield case["model"].partition("system =")[0] + f"system = parallel({paths})"


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_reference_case(case):
    for text in models_of(case):
        system, t = System.parse(text), case["times"]
        answers = {
            "availability": system.availability(),
            "unavailability": system.unavailability(),
            "failure_frequency": system.failure_frequency,
            "mtbf": system.mtbf,
            "mean_up_time": system.mean_up_time,
            "mean_down_time": system.mean_down_time,
            "point_availability": system.availability(t),
            "point_unavailability": system.unavailability(t),
            "interval_availability": system.interval_availability(t),
            "mttf": system.mttf_with_repair,
            "reliability": system.life_with_repair.reliability(t),
            "unreliability": system.life_with_repair.unreliability(t),
        }
        for name, expected in case["expected"].items():
            assert np.asarray(answers[name]).tolist() == approx(expected, rel=1e-9, abs=0), name
