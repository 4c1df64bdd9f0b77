"""The sentences and key numbers that a designer reads first. The figures are closed forms."""

import math

import pytest

from relia_core import ModelError, System
from relia_core.systems.editing import rename
from relia_ui.system import availability, results
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.scene import SystemView

PUMP = "pump = repairable(exponential(mean=900), mttr=100)\n"


def view(model, pin=None, failed=()):
    return SystemView(cached_design_of(model), "hours", frozenset(failed), pin and cached_design_of(pin))


def numbers(shown, t):
    return {readout.label: readout.value for readout in shown.readouts(t)}


def test_a_system_that_fails_for_good_leads_with_its_availability_at_the_mission_time():
    shown = view(f"{PUMP}system = series(pump, exponential(mean=1e8))")
    found = numbers(shown, 1e4)
    assert (
        found["Availability at 10,000 hours"] == f"{0.9 * math.exp(-1e-4):.4f}" and "0" not in found.values()
    )
    assert availability.availability_chart(shown.design.system, "hours", 1e4).marks[0].x[-1] == 2e4


def test_a_pinned_design_and_a_failed_block_are_compared_in_availability():
    pair = f"{PUMP}system = parallel(2 * pump)"
    assert (
        numbers(view(pair, pin=f"{PUMP}system = pump"), 50)["Pinned design: steady-state availability"]
        == "0.9"
    )
    assert numbers(view(pair, pin="system = 0.7"), 50)["Pinned design: reliability without repair"] == "0.7"
    assert view(pair, failed=["pump[1]"]).headline(50).endswith("availability is 0.9; it was 0.99 before.")


def test_a_changeover_that_can_fail_for_good_is_not_taken_for_long_repairs():
    system = System.parse(f"{PUMP}system = standby(2 * pump, switch=0.8)").with_failed(["pump[1]"])
    assert system.availability() == pytest.approx(0.8 * 0.9)
    assert "down for good" in system.availability_notes[0] and not availability.outage_sentence(
        system, "hours"
    )


def test_the_part_that_is_weakest_without_repair_is_not_marked_in_a_repaired_system():
    lives = "exponential(mean=100)", "exponential(mean=900)"
    assert "weakest" in view("system = series({}, {})".format(*lives)).picture(10)
    repaired = view("system = series(repairable({}, mttr=1), repairable({}, mttr=90))".format(*lives))
    assert "weakest" not in repaired.picture(10) and "downtime is block 2" in repaired.headline(10)


def test_a_group_with_no_name_is_known_by_its_members():
    nested = view("a = 0.5\nb = 0.6\nc = 0.4\nsystem = series(0.99, series(a, parallel(b, c)))")
    assert "series 1 (a, b and c)" in nested.headline(0)
    spares = view("u = exponential(mean=9)\nsystem = series(0.99, standby(2 * u))")
    assert spares.headline(9).endswith("weakest part is u (2 in standby).")


def test_a_common_cause_that_is_a_single_point_of_failure_has_its_probability():
    design = cached_design_of("system = parallel(2 * exponential(rate=0.01), common_cause=0.1)")
    assert results.single_point_rows(design, 50)[0][1] == pytest.approx(1 - math.exp(-0.05))


def test_a_life_that_is_only_lent_is_used_and_follows_a_rename():
    system = System.parse("base = exponential(mean=900)\npump = repairable(base, mttr=8)\nsystem = pump")
    assert not system.notices
    both = System.parse("base = exponential(mean=900)\nsystem = series(base, repairable(base, mttr=8))")
    assert "base" not in rename(both.structure, "base", "seal")


@pytest.mark.parametrize(
    ("model", "advice"),
    [
        ("system = exponential(fit=500)", "rate=500 FIT"),
        ("system = parallel(2 * exponential(mean=9), beta=0.1)", "common_cause="),
        ("system = repairable(exponential(mean=9), MDT=1)", "as mttr"),
    ],
)
def test_an_engineers_word_gets_the_right_advice(model, advice):
    with pytest.raises(ModelError, match=advice):
        System.parse(model)


def test_a_repair_time_that_looks_like_hours_in_a_model_in_years_draws_a_caution():
    model = "@unit years\nsystem = repairable(exponential(mean=10), mttr=8{})"
    assert "mttr=8 hours" in str(System.parse(model.format("")).notices[0])
    assert not System.parse(model.format(" hours")).notices
