"""Records that would give a false trend, or a false MTTR, if they were taken as they stand."""

from datetime import date, timedelta

import numpy as np
import pytest

from relia_core import ReliaError, RepairData, fit_repairs, read_life_data, read_repair_data
from relia_core.data import Source, interpret
from relia_core.repairable import repair_verdict, trend_tests

GAPS = [177, 65, 81, 43, 32, 37, 15, 9]
DAYS = np.cumsum([0, *[30, 55, 12, 70, 41, 25] * 3]).tolist()


def day(number):
    return date(2021, 1, 4) + timedelta(days=number)


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def codes(history):
    return [caution.code for caution in fit_repairs(history).cautions]


@pytest.mark.parametrize("header", ["Failure no", "Failure #", "Repair", "Seq"])
@pytest.mark.parametrize("order", [range(7, -1, -1), np.argsort(GAPS).tolist()])
def test_gaps_are_taken_in_the_order_of_their_numbers(header, order):
    history = read_repair_data(table(f"{header},TBF (h)", [(place + 1, GAPS[place]) for place in order]))
    assert history.gaps.tolist() == GAPS


def test_the_years_before_a_log_began_are_not_years_without_a_repair():
    late = read_repair_data(table("Pump,Installed,Failure date", [("P1", day(-1500), day(n)) for n in DAYS]))
    assert (late.exposure, repair_verdict(late).pattern) == (DAYS[-1], "steady")
    early = read_repair_data(table("Pump,Installed,Failure date", [("P1", day(-50), day(n)) for n in DAYS]))
    assert early.exposure == DAYS[-1] + 50


def test_a_long_silence_is_pointed_out():
    assert "long_silence" not in codes(RepairData(DAYS[1:]))
    assert "long_silence" in codes(RepairData([*DAYS[1:], DAYS[-1] + 3650]))
    assert "long_silence" in codes(RepairData([1500 + number for number in DAYS]))


def test_labour_is_not_downtime_and_a_changeover_is_not_a_repair():
    rows = [("P1", day(n), "Changeover" if n in DAYS[3:6] else "Jam", 1 + n % 7) for n in DAYS]
    history = read_repair_data(table("Asset,Date,Reason,Labour hours", rows))
    assert (history.downtimes, history.repairs) == (None, len(DAYS) - 4)


def test_a_brief_ausfallzeit_beside_dates_is_downtime():
    rows = [("P1", day(n), 1 + n % 7) for n in DAYS]
    history = read_repair_data(table("Anlage,Störungsdatum,Ausfallzeit (h)", rows))
    np.testing.assert_allclose(history.downtimes * 24, [row[2] for row in rows])


def test_dates_with_no_times_are_offered_as_a_log():
    with pytest.raises(ReliaError, match="a log of 19 failures of one machine"):
        read_life_data(table("Date,Work done", [(day(n), ["seal", "bearing"][n % 2]) for n in DAYS]))


def test_an_unsorted_log_of_odometer_readings_is_not_taken_for_lives():
    rows = [(f"T{place % 3}", 150000 + 100 * DAYS[place * 7 % 19], "brakes") for place in range(19)]
    data = read_life_data(table("Truck,Odometer km,Repair", rows))
    assert [caution.code for caution in data.cautions] == ["repair_history"]


def test_a_bathtub_is_not_called_steady():
    ages = [*range(5, 100, 7), 250, 400, 520, 700, *range(900, 1000, 7)]
    assert repair_verdict(RepairData(ages, ends=1000)).headline.startswith("Not steady")
    assert repair_verdict(RepairData(range(15, 1000, 30), ends=1000)).pattern == "steady"


def test_the_robust_test_takes_its_variance_from_the_machines():
    events = {place: [30 + 3 * place, 90][: 1 + place % 2] for place in range(20)}
    sums = np.array([sum(age - 50 for age in ages) for ages in events.values()])
    history = RepairData(events, ends=100)
    assert trend_tests(history).robust.statistic == pytest.approx(sums.sum() / np.sqrt(sums @ sums))
    assert trend_tests(RepairData(GAPS)).robust is None
    young = RepairData({place: [80 + place] for place in range(18)}, ends=100)
    assert repair_verdict(young).headline == "Worsening so far, but it may level off."


def test_rows_that_are_written_twice_draw_a_note():
    def notes(days):
        return " ".join(
            interpret(
                Source.from_file(table("Asset,Date", [("P1", day(n)) for n in days])), treat_as="history"
            ).notes
        )

    assert "at the same time as another repair" in notes(sorted(DAYS * 2))
    assert "at the same time as another repair" not in notes(DAYS)


def test_a_steady_improvement_is_seldom_taken_for_a_bathtub():
    samples = np.sort(np.random.default_rng(1).random((200, 30)) ** 2.5)
    assert sum(trend_tests(RepairData(ages, ends=1)).is_bathtub for ages in samples) <= 2
