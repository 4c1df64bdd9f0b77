"""A trend in the times between failures withholds the verdict."""

import numpy as np
import pytest

from relia_core import RepairData
from relia_core.data.reader.kinds.repair_trend import trend_caution
from relia_core.repairable import trend_tests
from tests.data.reader.kinds.files import codes, lives, read, table

SHRINKING = [177, 65, 51, 43, 32, 27, 15]


def cautions(gaps):
    return read(table({"Cumulative hours": np.cumsum(gaps)}), treat_as="repairs").data.cautions


def test_a_machine_that_gets_worse_has_no_verdict():
    (caution,) = cautions(SHRINKING)
    assert (caution.code, caution.withholds_verdict) == ("repair_history", True)
    ages = np.cumsum(SHRINKING)[:-1]
    by_hand = (ages.mean() - 205) / (410 / np.sqrt(72))
    assert f"getting shorter (Laplace trend test, U = {by_hand:.3f}" in caution.text


def test_the_same_gaps_in_other_orders():
    assert "getting longer" in cautions(SHRINKING[::-1])[0].text
    assert cautions([51, 43, 27, 177, 15, 65, 32]) == ()


def test_regular_gaps_that_shrink_are_found_though_the_laplace_test_misses_them():
    (caution,) = cautions([900, 850, 860, 760, 700, 710, 620, 560, 500, 480])
    assert "getting shorter (rank test" in caution.text
    assert cautions(range(1010, 1000, -1)) == ()


def test_the_long_first_gap_of_a_machine_that_gets_worse_is_kept():
    gaps = [4000, 900, 600, 400, 250, 150, 110, 70, 50, 30]
    assert lives(read(table({"Hours": np.cumsum(gaps)}), treat_as="repairs").data)[0] == sorted(gaps)


def test_each_machine_is_measured_against_its_own_end():
    history = RepairData({"A": [60, 90], "B": [120, 160, 190]}, ends={"A": 100, "B": 200})
    by_hand = (10 + 40 + 20 + 60 + 90) / np.sqrt((2 * 100**2 + 3 * 200**2) / 12)
    assert trend_tests(history).laplace.statistic == pytest.approx(by_hand)


@pytest.mark.parametrize(("machines", "span", "shape"), [(1, 20, 1), (1, 20, 3), (30, 2, 4), (30, 6, 0.5)])
def test_a_renewal_process_seldom_shows_a_trend(machines, span, shape):
    random, found = np.random.default_rng(0), 0
    for _ in range(400):
        ages = [age[age < span] for age in np.cumsum(random.weibull(shape, (machines, 60)), axis=1)]
        gaps = np.concatenate([np.diff([0, *age, span]) for age in ages])
        machine = np.repeat(np.arange(machines), [age.size + 1 for age in ages])
        found += trend_caution(machine, gaps, np.append(np.diff(machine) == 0, False)) is not None
    assert found <= 0.07 * 400


GAPS = np.array([1400, 900, 950, 400, 250, 350, 110, 70, 90, 30, 35, 20])
DAYS = np.datetime64("2020-01-01") + np.cumsum(GAPS) // 10


@pytest.mark.parametrize(
    "columns",
    [
        {"TBF": GAPS},
        {"Failure no": np.arange(12) + 1, "Hours since last failure": GAPS},
        {"Date": DAYS[::-1], "Hours between failures": GAPS[::-1]},
        {"Pump": ["A", "B"] * 6, "TBF": GAPS},
    ],
)
def test_a_trend_is_found_in_a_list_of_times_between_failures(columns):
    (caution,) = read(table(columns)).data.cautions
    assert (caution.code, caution.withholds_verdict) == ("repair_history", True)
    assert "getting shorter" in caution.text
    assert codes(table(columns), treat_as="lives") == []


@pytest.mark.parametrize(
    "columns",
    [
        {"TBF": np.sort(GAPS)},
        {"TBF": np.sort([*GAPS, 55, 620])[::-1]},
        {"TBF": GAPS[[5, 9, 0, 7, 3, 11, 8, 2, 10, 4, 1, 6]]},
        {"Serial": np.arange(12) + 500, "TBF": GAPS},
        {"Hours since overhaul": GAPS},
    ],
)
def test_sorted_gaps_and_the_lives_of_separate_units_show_no_trend(columns):
    assert codes(table(columns)) == []
