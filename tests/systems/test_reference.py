"""Published answers, the course's worked examples and the presets."""

import json
import math
import tomllib
from pathlib import Path

import pytest
from pytest import approx

from relia_core import System
from relia_core.systems import read_model

ROOT = Path(__file__).parents[2]
CASES = json.loads((ROOT / "tests/reference/systems.json").read_text())
MODELS = ROOT / "data/models"
PRESETS = {entry["id"]: entry for entry in tomllib.loads((MODELS / "index.toml").read_text())["models"]}


def preset(name):
    return System.parse(read_model(MODELS / PRESETS[name]["file"]))


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_reference_case(case):
    system, t = System.parse(case["model"]), case.get("time")
    answers = {
        "reliability": lambda: system.reliability(t),
        "unreliability": lambda: system.unreliability(t),
        "mttf": lambda: system.mean,
        "birnbaum": lambda: system.importance(t)["birnbaum"],
    }
    for quantity, expected in case["expected"].items():
        assert answers[quantity]() == approx(expected, rel=1e-9, abs=case.get("abs_tol", 0))


@pytest.mark.parametrize("name", PRESETS)
def test_preset_is_complete_and_draws_no_notice(name):
    entry, system = PRESETS[name], preset(name)
    assert all(entry[key] for key in ("title", "source", "shows"))
    assert ("mission_time" in entry) == ("time_unit" in entry) == (not system.is_fixed)
    assert 0.3 < system.reliability(entry.get("mission_time")) < 1
    assert system.notices == ()


def test_every_model_file_is_listed():
    assert {path.name for path in MODELS.glob("*.rbd")} == {entry["file"] for entry in PRESETS.values()}


def test_example_f():
    system = preset("series_parallel")
    chances = system.chances()
    assert [chances[name].reliability for name in ("parallel 1", "parallel 2")] == approx([0.9975, 0.99952])
    assert system.reliability() == approx(0.768913, abs=5e-7)
    assert system.weakest() == "e"


def test_example_g():
    assert preset("unlike_series").reliability(2500) == approx(0.670320, abs=5e-7)
    assert preset("unlike_series").unreliability(2000) == approx(0.294133, abs=5e-7)
    assert preset("unlike_parallel").reliability(2500) == approx(0.975336, abs=5e-7)


def test_example_i():
    system = preset("thousand_parts")
    assert system.life_of("part[1]").mean == approx(38025.7, abs=0.05)
    assert system.mean == approx(38.0257, abs=5e-5)
    assert system.unreliability(system.mean) == approx(1 - 1 / math.e)


def test_what_the_presets_say_is_true():
    assert [preset("plant").weakest(t) for t in (10, 1000)] == ["supply", "standby(pump[1], pump[2])"]
    assert preset("bridge").with_failed(["a", "e"]).paths.lit == {"b", "c", "d", "system"}
    assert preset("voting").reliability(10000 * math.log(2)) == approx(0.5)
    chances = preset("standby").chances(1000)
    assert chances["in standby"].reliability > chances["in parallel"].reliability
    assert preset("shared_supply").reliability() == approx(0.95 * 0.99)
