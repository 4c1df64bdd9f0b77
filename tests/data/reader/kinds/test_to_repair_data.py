"""Reading repair histories in each layout."""

import pickle

import numpy as np
import pytest

from relia_core import ReliaError, read_life_data, read_repair_data
from tests.data.reader.kinds.files import lives, read, said
from tests.data.reader.kinds.test_repair_history import FLEET, HISTORIES, STOPPAGES, WORK_ORDERS

STATES = (
    "Timestamp,Machine,State / 2024-01-01 00:00,M1,Up / 2024-01-11 00:00,M1,Down / 2024-01-11 12:00,M1,Up"
    " / 2024-01-31 12:00,M1,Down / 2024-02-01 12:00,M1,Up / 2024-02-06 12:00,M1,Up"
)
PUMPS = {"P1": ([90, 260], 300), "P2": ([150], 400)}
DATED = "Pump,Failure date / A,2024-01-11 / A,2024-01-31 / B,2024-01-21 / B,2024-02-10 / A,2024-03-01"


def history(text, **options):
    return read(text, treat_as="history", **options)


def records(reading):
    found = reading.require_history()
    return {
        name: (np.round(ages, 6).tolist(), round(found.ends[name], 6)) for name, ages in found.events.items()
    }


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (FLEET, {}, PUMPS),
        (
            "Pump,Age,Observed until / P1,90,300 / P1,260,300 / P2,150,400 / P3,,50",
            {},
            PUMPS | {"P3": ([], 50)},
        ),
        ("Pump,Age,Limit / P1,90,300 / P1,260,300 / P2,150,400", {"time": "Age", "end": "Limit"}, PUMPS),
        ("Pump,Failure hours,End hours / P1,90,300 / P1,260, / P2,150,400", {}, PUMPS),
        ("Pump,Age / P1,90 / P1,260 / P2,150", {"end": 400}, PUMPS | {"P1": ([90, 260], 400)}),
        ("Pump,Age,Event / P1,90,Repair / P1,260,Repair / P1,300,End / P2,150,Repair", {"end": 400}, PUMPS),
        ("Pump,TBF,Status / P1,90,F / P1,170,F / P1,40,S / P2,150,F / P2,250,S", {}, PUMPS),
        ("Pump,Hours / P1,90 / P1,170 / P1,40+ / P2,150 / P2,250+", {"repair_times": "gaps"}, PUMPS),
        (
            "id,tstart,time,status / P1,0,90,1 / P1,90,260,1 / P1,260,300,0 / P2,0,150,1 / P2,150,400,0",
            {},
            PUMPS,
        ),
        (
            "Pump,Failure 1,Failure 2,End / P1,90,260,300 / P2,150,,400 / P3,,,50",
            {},
            PUMPS | {"P3": ([], 50)},
        ),
        (
            "No,Pump 1,Pump 2 / 1,90,150 / 2,260,200 / 3,280, / End,300,400",
            {},
            {"Pump 1": ([90, 260, 280], 300), "Pump 2": ([150, 200], 400)},
        ),
        (
            "Plane 7,Plane 8 / 194,413 / 15,14 / 41,",
            {"repair_times": "gaps"},
            {"Plane 7": ([194, 209, 250], 250), "Plane 8": ([413, 427], 427)},
        ),
        ("5, 40, 43, 175, 389", {"end": 500}, {"Machine": ([5, 40, 43, 175, 389], 500)}),
        ("Hours between failures / 50 / 20 / 70", {}, {"Machine": ([50, 70, 140], 140)}),
        ("Date,TBF / 2024-03-01,70 / 2024-02-01,20 / 2024-01-01,50", {}, {"Machine": ([50, 70, 140], 140)}),
        (
            "Engine,Age,Number of repairs / E1,10,2 / E1,25,1 / E1,70,0 / E2,5,3",
            {},
            {"E1": ([10, 10, 25], 70), "E2": ([5, 5, 5], 5)},
        ),
        ("Month,Failures / 1,2 / 2,0 / 3,1 / 4,0", {}, {"Machine": ([1, 1, 3], 4)}),
        ("Hours,Cumulative failures / 10,2 / 25,3 / 70,5", {}, {"Machine": ([10, 10, 25, 70, 70], 70)}),
        (DATED, {}, {"A": ([20, 50], 50), "B": ([20], 20)}),
        (DATED, {"start": "2024-01-01", "end": "2024-03-11"}, {"A": ([10, 30, 60], 70), "B": ([20, 40], 70)}),
        (
            "Asset,Installed,Failure date,Observed until / A,2024-01-01,2024-01-11,2024-03-01"
            " / A,2024-01-01,2024-01-31,2024-03-01 / B,2024-02-01,,2024-03-01",
            {},
            {"A": ([10, 30], 60), "B": ([], 29)},
        ),
        (
            "Asset ID,Date,Work type / A,2024-01-01,Corrective / A,2024-01-11,Preventive / A,2024-01-21,Corrective"
            " / A,2024-01-31,Corrective / A,2024-02-05,Preventive",
            {"end": "2024-02-10"},
            {"A": ([20, 30], 40)},
        ),
        (STOPPAGES, {}, {"Press 1": ([10, 30.25, 58.25], 58.25)}),
        (STOPPAGES, {"start": "2024-02-20", "end": "2024-05-10"}, {"Press 1": ([10, 20, 40.25, 68.25], 78)}),
        (
            STOPPAGES + " / Press 1,2024-05-05 06:00,",
            {"end": "2024-06-01"},
            {"Press 1": ([10, 30.25, 58.25, 63.25], 63.25)},
        ),
        (
            "id,start,stop,event / P1,0,90,1 / P1,90,260,1 / P1,260,300,0 / P2,0,150,1 / P2,150,400,0",
            {},
            PUMPS,
        ),
        (
            "Asset,Installed,Failed on / A,2024-01-01,2024-01-11 / A,2024-01-13,2024-02-02 / A,2024-02-03,",
            {"end": "2024-02-08"},
            {"A": ([10, 30], 35)},
        ),
        *(
            (
                f"Asset,Date,{header} / A,2024-01-01,{kept} / A,2024-01-11,{other} / A,2024-01-21,{kept}"
                f" / A,2024-01-31,{kept}",
                {},
                {"A": (ages, 30)},
            )
            for header, kept, other, ages in [
                ("Status", "Complete", "Active", [10, 20, 30]),
                ("Status", "Closed", "Cancelled", [20, 30]),
                ("Planned", "No", "Yes", [20, 30]),
                ("Priority", "3", "4", [10, 20, 30]),
            ]
        ),
        *(
            (
                f"Machine,Timestamp,{header} / A,2024-01-01,{up} / A,2024-01-11,{down} / A,2024-01-13,{up}"
                f" / A,2024-01-23,{down} / A,2024-01-24,{up}",
                {},
                {"A": ([10, 20], 20)},
            )
            for header, up, down in [("Running", 1, 0), ("Down", "no", "yes"), ("Event", "Repair", "Failure")]
        ),
        (STATES, {}, {"M1": ([10, 30], 35)}),
        (
            "State,Duration (h) / Up,100 / Down,4 / Up,50 / Idle,9 / Up,20 / Down,2 / Up,30",
            {},
            {"Machine": ([100, 170], 200)},
        ),
        (
            "Start,End,Status / 2024-01-01,2024-01-11,Running / 2024-01-11,2024-01-12,Failed"
            " / 2024-01-12,2024-02-01,Running / 2024-02-01,2024-02-03,Failed / 2024-02-03,2024-02-08,Running",
            {},
            {"Machine": ([10, 30], 35)},
        ),
    ],
)
def test_each_layout(text, options, expected):
    reading = history(text, **options)
    assert records(reading) == expected
    assert records(read(text, **reading.choices)) == expected
    assert records(pickle.loads(pickle.dumps(reading))) == expected


@pytest.mark.parametrize(("text", "failures", "suspensions"), HISTORIES)
def test_every_recognised_history_has_the_gaps_of_its_life_data(text, failures, suspensions):
    answer = {"repair_times": "ages"} if text.startswith("Fahrzeug") else {}  # these fall, as gaps might
    gaps = history(text, **answer).require_history().times_between_failures()
    if (
        "Start / a,40" in text
    ):  # a machine that was 10 hours old when observation began has no known first gap
        failures = [25]
    assert lives(gaps) == (pytest.approx(failures), pytest.approx(suspensions))


@pytest.mark.parametrize(
    ("text", "options", "downtimes"),
    [
        (STOPPAGES, {}, [0.5, 0.25, 1, 0.25]),
        (STATES, {}, [0.5, 1]),
        (
            "Date,Type,Duration / 2024-01-01,CM,6:00 / 2024-01-09,PM,1:00 / 2024-01-21,CM,3:00",
            {},
            [0.25, 0.125],
        ),
        (
            "Date,Start time,End time / 2024-01-01,08:00,14:00 / 2024-01-09,23:00,02:00 / 2024-01-21,09:10,21:10",
            {},
            [0.25, 0.125, 0.5],
        ),
        (
            "Pump,Failure date,Downtime (h) / A,2024-01-01,12 / A,2024-01-21, / A,2024-02-01,6",
            {},
            [0.5, 0.25],
        ),
        (
            "Pump,Failure date,Downtime / A,2024-01-01,12 / A,2024-01-21,24",
            {"downtime_unit": "hours"},
            [0.5, 1],
        ),
        ("Pump,Cumulative hours,Downtime (min) / A,100,30 / A,250,90 / A,300,60", {}, [0.5, 1.5, 1]),
        (
            "Pump,Installed,Failure date,Restored / A,2023-12-01,2024-01-01,2024-01-02"
            " / A,2023-12-01,2024-02-01,2024-02-03 / A,2023-12-01,2024-03-01,2024-03-04",
            {},
            [1, 2, 3],
        ),
    ],
)
def test_downtimes_are_in_the_unit_of_the_ages(text, options, downtimes):
    assert history(text, **options).require_history().downtimes.tolist() == pytest.approx(downtimes)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Hours / 177 / 65 / 51 / 43 / 32", "repair_times"),
        ("Pump,Hours / A,90 / A,30 / A,70 / B,20 / B,15", "repair_times"),
        ("TBF / 15 / 27 / 32 / 43 / 51 / 65", "repair_times"),
        ("Time to failure / 15 / 27 / 32 / 43 / 51 / 65", "repair_times"),
        ("Pump,Failure date,Downtime / A,2024-01-01,12 / A,2024-01-21,24", "downtime_unit"),
        (WORK_ORDERS + " / P-9,2020-01-01,", "as_of"),
        ("Age,cens / 10,1 / 20,0 / 30,1 / 45,0 / 60,1", "failed"),
    ],
)
def test_what_the_file_leaves_open_is_asked(text, option):
    question = history(text).question
    assert question.option == option
    assert history(text, **question.answers[0].options).history is not None


@pytest.mark.parametrize(
    ("text", "options", "line", "cause"),
    [
        (FLEET.replace("150", "-150"), {}, 5, "is negative"),
        (FLEET + " / P2,450,Failed", {}, 7, "after the row that ends"),
        (FLEET.replace("Censored", "End") + " / P2,450,Failed", {}, 7, "after the row that ends"),
        ("Pump,Age / P1,90 / P1,260 / P2,150", {"end": 200}, 3, "is after the end of observation, '200'"),
        ("Pump,Age,End / P1,90,200 / P1,260,200 / P2,150,400 / P2,170,400", {}, 3, "which is under 'End'"),
        (DATED, {"start": "2024-01-15"}, 2, "is before the start of observation"),
        (FLEET.replace("P1,260", ",260"), {}, 3, "names no machine"),
        (STOPPAGES.replace("04-02", "03-30"), {}, 4, "is before 'Start'"),
        (STOPPAGES + " / Press 1,2024-04-01 06:00,2024-04-01 07:00", {}, 6, "during an earlier stoppage"),
        (
            "Pump,Failure date,Downtime (h) / A,2024-01-01,12 / A,2024-01-21,-2 / A,2024-02-01,6",
            {},
            3,
            "negative",
        ),
        (
            "Pump,Failure date,Downtime (h) / A,2024-01-01,12 / A,2024-01-21,long / A,2024-02-01,6",
            {},
            3,
            "length",
        ),
        ("Month,Failures / 1,2 / 2,-1 / 3,1 / 4,3", {}, 3, "whole number"),
        (STATES + " / 2024-02-09 12:00,M1,Upp", {}, 8, "not a known state"),
        (
            "Date,Hour meter / 2024-01-01,500 / 2024-02-01,900 / 2024-03-01,140 / 2024-04-01,2000",
            {},
            4,
            "earlier date",
        ),
        ("TBF / 50 / 2O / 70 / 10", {}, 3, "is not a number"),
    ],
)
def test_a_bad_row_is_named_and_can_be_left_out(text, options, line, cause):
    (row,) = history(text, **options).bad_rows
    assert row.line == line and cause in row.cause
    assert history(text, **options, exclude=line).history is not None


def test_two_stoppages_on_one_date_do_not_overlap():
    text = (
        "Pump,Failure date,Downtime (h) / A,2024-01-01,6 / A,2024-01-21,3 / A,2024-01-21,3 / A,2024-01-31,6"
    )
    assert history(text).require_history().repairs == 3


def test_a_log_of_states_is_recognised_and_gives_times_between_failures():
    assert "log of 2 stoppages" in said(STATES)
    assert lives(read(STATES, treat_as="repairs").require_data()) == ([10, 20], [5])


def test_an_age_out_of_order_is_noted():
    notes = history("Cumulative hours / 500 / 900 / 1400 / 200 / 2300 / 2800 / 3000").notes
    assert "Line 5 was out of order" in " ".join(notes)


@pytest.mark.parametrize("kind", ["history", "repairs"])
def test_a_stray_row_beside_a_column_of_ends_is_named(kind):
    text = "Pump,Age,Observed until / P1,90,300 / P1,260,300 / P2,150,400,7,8 / P2,170,400 / P2,190,400"
    assert read(text, treat_as=kind).bad_lines == (4,)


def test_a_missing_start_or_end_is_said():
    notes = " ".join(history(STOPPAGES).notes)
    assert "does not say when observation began" in notes and "does not say when observation ended" in notes


def test_the_caution_offers_the_analysis_first():
    offer = read(FLEET).data.cautions[0].offers[0]
    assert records(read(FLEET, **offer.options)) == PUMPS


def test_options_that_do_not_apply_are_refused():
    text = FLEET.replace(" / ", "\n")
    with pytest.raises(ReliaError, match="read_repair_data"):
        read_life_data(text, treat_as="history")
    with pytest.raises(ReliaError, match="only to a repair history"):
        read_life_data(text, repair_times="gaps")
    with pytest.raises(ReliaError, match="Give a number"):
        read_repair_data(text, end="2024-01-01")
