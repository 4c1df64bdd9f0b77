"""Accelerated tests and mixed lots, however the file records the stress."""

import numpy as np
import pytest

from tests.data.reader.kinds.files import codes, fit_cautions, read, table

STRESS = np.repeat([40, 70, 100], 8)
HOURS = (np.random.default_rng(1).weibull(3, 24) * 9000 * np.exp((40 - STRESS) / 25)).round().astype(int)
TOP = np.arange(24) % 8 == 0


def assert_split_by_stress(text, **options):
    """Check that the fit is cautioned, and that its offer puts the units into the three groups."""
    (caution,) = fit_cautions(text, **options)
    assert (caution.code, caution.withholds_verdict) == ("mixed_conditions", True)
    data = read(text, **options | dict(caution.offers[-1].options)).data
    found = [data.lower[data.group == label].tolist() for label in dict.fromkeys(data.group)]
    assert found == HOURS.reshape(3, 8).tolist()


@pytest.mark.parametrize(
    "header", ["ambient", "T", "Hot spot", "Range", "Dwell time", "Cycles per day", "Test no"]
)
def test_a_stress_is_found_under_any_header(header):
    assert_split_by_stress(table({header: STRESS, "hours": HOURS}), time="hours")


@pytest.mark.parametrize("below", ["", '"', "ditto"])
def test_a_stress_written_once_holds_for_its_block(below):
    assert_split_by_stress(table({"Temp": np.where(TOP, STRESS.astype(str), below), "hours": HOURS}))


def test_a_block_keeps_its_stress_when_its_first_row_is_left_out():
    text = table({"Temp": np.where(TOP, STRESS.astype(str), ""), "hours": HOURS})
    assert read(text, exclude="10").data.covariates["Temp"].tolist() == [40] * 8 + [70] * 7 + [100] * 8


def test_missing_values_are_not_filled_in():
    data = read("Lot,hours / A,100 / ,250 / A,310 / B,120 / ,480 / B,900").data
    assert data.group.tolist() == ["A", "(blank)", "A", "B", "(blank)", "B"]


@pytest.mark.parametrize("form", ["{lot}-{n:02}", "{lot}{n}", "{n}_{lot}"])
def test_a_stress_is_found_in_the_prefix_of_an_id(form):
    names = [form.format(lot=lot, n=n + 1) for lot in ("AMB", "WARM", "HOT") for n in range(8)]
    assert_split_by_stress(table({"Unit": names, "hours": HOURS}))


def test_prefixes_that_make_no_difference_draw_nothing():
    names = [f"{'ABC'[n % 3]}-{n}" for n in range(24)]
    assert fit_cautions(table({"Unit": names, "hours": np.tile(HOURS[:8], 3) + np.arange(24)})) == ()


@pytest.mark.parametrize("header", ["Breakdown min", "Breakdown", "y"])
def test_lives_at_set_stresses_are_not_measurements(header):
    text = table({"kV": STRESS, header: HOURS / 10})
    assert codes(text, time=header) == []
    assert [caution.code for caution in fit_cautions(text, time=header)] == ["mixed_conditions"]


@pytest.mark.parametrize("header", ["Kesto", "N"])
def test_a_stress_that_is_headed_like_a_time_is_asked_about(header):
    text = table({"T": STRESS, header: HOURS})
    question = read(text).question
    assert "accelerated test" in question.text
    assert_split_by_stress(text, **question.answers[0].options)


def test_counts_that_fall_with_time_are_not_lives_under_stress():
    text = table(
        {"Lot": list("ABC") * 3, "t": np.repeat([10, 20, 30], 3), "n": [90, 80, 85, 20, 25, 18, 7, 5, 6]}
    )
    assert read(text).data.units == 336


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Build date", ["2023-01-05", "2023-04-11", "2023-09-02"]),
        ("Model year", [2019, 2020, 2021]),
        ("Operating mode", ["standby", "normal", "boost"]),
        ("Notes", ["run at 40 C", "run at 70 C", "run at 100 C"]),
    ],
)
def test_a_lot_is_found_in_a_date_a_mode_of_use_or_a_note(header, values):
    assert_split_by_stress(table({header: np.repeat(values, 8), "hours": HOURS}))


def test_the_short_lives_of_new_lots_among_claims_are_not_an_effect():
    text = table({"Claim": np.arange(24) + 900, "Model year": np.repeat([2019, 2020, 2021], 8), "km": HOURS})
    found = [caution.code for caution in fit_cautions(text)]
    assert "failures_only" in found and "mixed_conditions" not in found


def test_headings_on_lines_of_their_own_are_conditions_once_they_are_left_out():
    rows = [f"Oven at {STRESS[n]} C, / " * int(TOP[n]) + f"U{n},{HOURS[n]}" for n in range(24)]
    text = " / ".join(["Unit,hours", *rows])
    assert_split_by_stress(text, exclude="2,11,20")
    assert not read("Unit,hours / U1,40 / U2, / U3,90 / U4,70 / U5,20", exclude="3").data.covariates
