"""Repair histories: recognising them, and turning them into times between failures."""

import pytest

from relia_core import fit, read_life_data
from tests.data.reader.kinds.files import codes, lives, read, said

WORK_ORDERS = "Asset ID,Install Date,Failure Date / " + " / ".join(
    f"P-{pump},2020-01-01,{day}"
    for pump, days in enumerate(
        [
            "2020-04-10 2020-05-15 2021-03-01 2021-08-20 2021-09-10",
            "2020-10-05 2020-12-01 2021-01-02 2022-02-15",
            "2020-07-20 2021-04-11 2021-04-25 2021-07-30 2021-12-12",
        ]
    )
    for day in days.split()
)
FLEET = "Pump Number,Days,Event / P1,90,Failed / P1,260,Failed / P1,300,Censored / P2,150,Failed / P2,400,Censored"
STOPPAGES = (
    "Equipment,Start,End / Press 1,2024-03-01 00:00,2024-03-01 12:00 / Press 1,2024-03-11 12:00,2024-03-11 18:00"
    " / Press 1,2024-04-01 00:00,2024-04-02 00:00 / Press 1,2024-04-30 00:00,2024-04-30 06:00"
)
HISTORIES = [
    (FLEET, [90, 150, 170], [40, 250]),
    (STOPPAGES, [10, 20.25, 28], []),
    # Unknown words, rows in no order, and a machine that never failed.
    (
        "Laite,Tunnit,Tila / b,700,loppu / a,100,vika / c,650,loppu / a,800,loppu / b,50,vika / a,450,vika"
        " / d,20,vika / d,600,loppu",
        [20, 50, 100, 350],
        [350, 580, 650, 650],
    ),
    # Two replacements on one day are one failure.
    (
        "Engine,Days,Event / E1,761,End / E2,98,Replacement / E2,667,End / E3,326,Replacement"
        " / E3,653,Replacement / E3,653,Replacement / E3,667,End",
        [98, 326, 327],
        [14, 569, 761],
    ),
    ("Unit,Kilohours,Event / 101,1,Repair / 101,3,Repair / 101,7,Repair / 101,16,End", [1, 2, 4], [9]),
    (
        "System ID,Event,Hours / A,ModeA,5 / B,ModeB,7 / A,ModeB,25 / B,End,30 / A,End,40",
        [5, 7, 20],
        [15, 23],
    ),
    ("Fahrzeug Nr;km / 7;900 / 7;500 / 7;100 / 9;800 / 9;650 / 9;300", [100, 150, 300, 350, 400, 400], []),
    ("Serial,Odometer / x1,700 / x2,300 / x1,200 / x2,900 / x1,450", [200, 250, 250, 300, 600], []),
    ("Failure no,Cumulative hours / 1,120 / 2,250 / 3,310 / 4,700", [60, 120, 130, 390], []),
    ("id,tstart,time,status / 1,0,10,1 / 1,10,25,1 / 1,25,30,0 / 2,0,8,1 / 2,8,30,0", [8, 10, 15], [5, 22]),
    (
        "Machine,Date,Cost / A,2024-01-01,50 / B,2024-01-05,75 / A,2024-01-21,20 / B,2024-02-04,90"
        " / A,2024-01-31,35",
        [10, 20, 30],
        [],
    ),
    (
        "Equipo,Fecha,Duración (horas) / B1,2024-01-01,12 / B1,2024-02-01,6 / B1,2024-04-01,3 / B1,2024-05-01,2",
        [29.875, 30.5, 59.75],
        [],
    ),
    (
        "Asset,Failure date,Resolution date / 7,2024-03-01,2024-03-03 / 9,2024-03-10,2024-03-11"
        " / 7,2024-04-02,2024-04-03 / 9,2024-05-10,2024-05-12 / 7,2024-04-23,2024-04-23",
        [20, 30, 60],
        [],
    ),
    (
        "WO,Tag,Failure date,Downtime (h) / 900,C-1,2024-01-01,12 / 901,C-1,2024-01-21,24 / 902,C-1,2024-03-01,6"
        " / 903,C-2,2024-01-10,6 / 904,C-2,2024-02-09,3",
        [19.5, 29.75, 39],
        [],
    ),
    (
        "Line,Start,End / L1,2024-01-01,2024-01-02 / L2,2024-01-10,2024-01-11 / L1,2024-02-01,2024-02-02"
        " / L2,2024-03-01,2024-03-02 / L1,2024-03-13,2024-03-14 / L2,2024-05-01,2024-05-02 / L1,2024-05-23,2024-05-24",
        [30, 40, 50, 60, 70],
        [],
    ),
    ("Repair number,Hours / 1,120 / 2,250 / 3,310 / 4,700", [60, 120, 130, 390], []),
    # One machine, whose rows say what was done and do not name three machines.
    (
        "Breakdown no,Hour meter,Work done / 1,410,seal / 2,980,belt / 3,1320,seal / 4,1710,hose / 5,2250,belt"
        " / 6,2480,hose",
        [230, 340, 390, 410, 540, 570],
        [],
    ),
    (
        "Line stopped,Line restarted / 2024-01-03 08:00,2024-01-03 10:00 / 2024-01-13 10:00,2024-01-13 22:00"
        " / 2024-02-02 22:00,2024-02-03 04:00 / 2024-02-08 04:00,2024-02-08 05:00",
        [5, 10, 20],
        [],
    ),
    ("Pump A,Pump B,Pump C / 90,150,60 / 260,380,330 / 410,,640", [60, 90, 150, 150, 170, 230, 270, 310], []),
    (
        "Pump,1st failure,2nd failure,3rd failure / A,90,260,410 / B,150,380, / C,60,330,640",
        [60, 90, 150, 150, 170, 230, 270, 310],
        [],
    ),
    ("Bus,Odometer / B1,100 / ,250 / ,450 / B2,300 / ,380 / ,900", [80, 100, 150, 200, 300, 520], []),
    ("Failure no,Cumulative hours / 1,120 / 2,250 / 3,310 / 4,700 / ,800+", [60, 120, 130, 390], [100]),
    (
        "Name,km / Bus 1,650 / Bus 1,750 / Bus 1,900 / Bus 2,30 / Bus 2,380 / Bus 2,420 / Bus 2,1100",
        [30, 40, 100, 150, 350, 650, 680],
        [],
    ),
    (
        "Functional location,Hours / A-1,100 / A-1,250 / A-1,450 / B-2,300 / B-2,380",
        [80, 100, 150, 200, 300],
        [],
    ),
    ("Compressor K-101 failure history / Hours / 120 / 250 / 310 / 700", [60, 120, 130, 390], []),
    (
        "Engine hours,Action / 120,adjusted / 250,new seal / 310,cleaned / 700,adjusted",
        [60, 120, 130, 390],
        [],
    ),
    (
        "Date,Run hours / 2024-01-15,120 / 2024-02-02,250 / 2024-02-08,310 / 2024-04-01,700 / 2024-04-30,900",
        [60, 120, 130, 200, 390],
        [],
    ),
    *(
        (
            f"Date,Reason,{header} / 2024-01-01,jam,360 / 2024-02-01,trip,720 / 2024-04-01,jam,180 / 2024-05-01,jam,20",
            [29.875, 30.75, 59.5],
            [],
        )
        for header in ("Duration (min)", "Minutes lost")
    ),
    (
        "Ticket,Opened,Closed / 71,2024-01-01,2024-01-09 / 72,2024-01-19,2024-01-25 / 73,2024-02-24,2024-03-01"
        " / 74,2024-03-21,2024-03-30",
        [10, 20, 30],
        [],
    ),
    # The meters were far from 0 when the log began.
    ("Truck ID,Hours / 1,20100 / 1,20300 / 1,20350 / 2,31000 / 2,31400 / 2,31500", [50, 100, 200, 400], []),
    (
        "Unit,Hours,Event / a,10,Start / a,40,Repair / a,90,End / b,0,Start / b,25,Repair / b,70,End",
        [25, 30],
        [45, 50],
    ),
]


@pytest.mark.parametrize(("text", "failures", "suspensions"), HISTORIES)
def test_a_history_is_recognised_and_gives_the_times_between_failures(text, failures, suspensions):
    assert "repair history" in said(text) or "a log of" in said(text)
    reading = read(text, treat_as="repairs")
    assert lives(reading.require_data()) == (failures, suspensions)
    assert not reading.data.cautions
    assert "as good as new" in " ".join(reading.notes)
    assert lives(read(text, **reading.choices).require_data()) == (failures, suspensions)


@pytest.mark.parametrize(
    "text",
    [
        "Part number,hours / X-1,100 / X-1,250 / X-1,310 / X-1,480 / X-1,900",
        "Machine,hours,status / X200,100,F / X200,250,F / X200,310,F / X200,480,F / X200,900,S",
        "Serial,hours / 1001,100 / 1002,250 / 1003,310 / 1004,480 / 1005,900",
        "Machine type,hours / A,100 / A,250 / A,310 / B,120 / B,480 / B,900",
        "Machine,hours / A,810 / A,870 / A,905 / A,990 / B,760 / B,840 / B,930 / B,1010",
        "Lot,hours,status / A,100,F / A,250,F / A,500,S / B,120,F / B,480,F / B,500,S",
        "Pump,hours,status,count / A,100,F,1 / A,250,F,1 / A,500,S,9 / B,120,F,1 / B,480,F,2 / B,500,S,7",
        "Temp,Unit,hours / 80,1,90 / 80,2,70 / 80,3,95 / 60,1,300 / 60,2,410 / 60,3,380 / 40,1,900 / 40,2,990",
        "Unit ID,Hours between failures / 1,10 / 1,40 / 1,90 / 2,20 / 2,30 / 2,75",
        # Each part is fitted when the last one is removed, so the rows are lives already.
        "Asset,Installed,Failed on / P1,2020-01-01,2020-06-01 / P1,2020-06-01,2021-02-01"
        " / P1,2021-02-02,2021-05-01 / P1,2021-05-01,2022-01-09",
        "Odometer / 8200 / 15400 / 21000 / 31800 / 40100",
        "Asset,hours / Pump,810 / Pump,870 / Pump,905 / Pump,990 / Fan,760 / Fan,840 / Fan,930 / Fan,1010",
        "Machine,Date,Time (min) / A,2024-01-05,40 / A,2024-03-01,22 / A,2024-06-09,35 / A,2024-08-01,31",
        "Pump X200 life test log / Hours / 120 / 250 / 310 / 700",
        "Date,Run hours / 2024-01-06,120 / 2024-01-11,250 / 2024-01-13,310 / 2024-01-30,700 / 2024-02-07,900",
        "Test date,Duration (min) / 2024-01-01,360 / 2024-02-01,720 / 2024-04-01,180 / 2024-05-01,20",
        "Date,Cell,Duration (h) / 2024-01-01,B1,3 / 2024-02-01,B2,7 / 2024-04-01,B3,4 / 2024-05-01,B4,2",
        # One life, split where a condition changed.
        "id,entry,time,status / 1,0,10,0 / 1,10,25,1 / 2,0,8,0 / 2,8,30,1 / 3,0,9,0 / 3,9,40,0",
    ],
)
def test_plain_lives_are_not_taken_for_a_history(text):
    assert codes(text) == []


def test_work_orders_keep_their_numbers_until_the_offer_is_taken():
    data = read(WORK_ORDERS).data
    (caution,) = data.cautions
    assert (caution.code, caution.withholds_verdict) == ("repair_history", True)
    assert fit(data, "weibull").params["beta"] == pytest.approx(2.30, abs=0.005)
    gaps, as_lives = (read(WORK_ORDERS, **offer.options).data for offer in caution.offers[1:])
    result = fit(gaps, "weibull")
    assert result.params["beta"] == pytest.approx(1.20, abs=0.005)
    assert result.distribution.quantile(0.1) == pytest.approx(25, abs=0.5)
    assert (lives(as_lives), as_lives.cautions) == (lives(data), ())


def test_an_as_of_date_censors_the_time_since_the_last_failure():
    assert lives(read(WORK_ORDERS, treat_as="repairs", as_of="2022-03-01").data)[1] == [14, 79, 172]
    assert lives(read(STOPPAGES, treat_as="repairs", as_of="2024-05-10").data)[1] == [9.75]
    assert read(STOPPAGES, treat_as="repairs", as_of="2024-04-20").bad_lines == (5,)


def test_a_stoppage_within_another_adds_no_failure():
    text = STOPPAGES + " / Press 1,2024-04-01 06:00,2024-04-01 07:00"
    assert lives(read(text, treat_as="repairs").data) == ([10, 20.25, 28], [])


def test_closing_rows_settle_the_status_without_a_question():
    reading = read(HISTORIES[4][0])
    assert lives(reading.data) == ([1, 3, 7], [16])
    assert [caution.code for caution in reading.data.cautions] == ["repair_history"]


def test_ages_in_no_order_draw_a_note_and_can_be_read_as_repairs():
    text = "Asset ID,hours / 1,300 / 1,100 / 1,450 / 2,250 / 2,600 / 2,50"
    assert codes(text) == []
    assert "'Asset ID' repeats" in " ".join(read(text).notes)
    assert lives(read(text, treat_as="repairs").data)[0] == [50, 100, 150, 200, 200, 350]


@pytest.mark.parametrize("header", ["System,Age,Cost", "Machine,Age,Crew", "Truck,Odometer,Cost"])
def test_the_ages_of_named_machines_are_a_history_in_any_order(header):
    rows = "B2,600,40 / B1,300,75 / B1,100,20 / B2,50,90 / B1,450,35 / B2,250,60"
    assert "repair history" in said(f"{header} / {rows}")
    assert lives(read(f"{header} / {rows}", treat_as="repairs").data)[0] == [50, 100, 150, 200, 200, 350]


def test_the_ages_of_two_makes_in_no_order_are_lives():
    assert codes("Pump,Age / Acme,600 / Zenith,300 / Zenith,100 / Acme,50 / Zenith,450 / Acme,250") == []


def test_evenly_spaced_hours_in_no_order_are_a_history():
    events = [(m, 200 * k + 17 * m + 9 * (k % 3)) for k in (3, 1, 5, 2, 6, 4) for m in (1, 2, 3)]
    assert codes("Asset ID,hours / " + " / ".join(f"A{m},{age}" for m, age in events)) == ["repair_history"]


def test_spans_that_go_on_after_a_failure_are_offered_as_a_history():
    text = "id,tstart,tstop,status / 1,0,10,1 / 1,10,25,1 / 1,25,30,0 / 2,0,8,1 / 2,8,30,0"
    assert "3 failures of 2 machines" in said(text)
    assert read(text).question.answers[0].options == {"treat_as": "history"}
    assert lives(read(text, treat_as="repairs").data) == ([8, 10, 15], [5, 22])


def test_spans_that_only_split_a_life_are_not_a_history():
    text = (
        "id,tstart,tstop,status / 1,0,10,0 / 1,10,25,0 / 1,25,30,1 / 2,0,8,0 / 2,8,30,1 / 3,0,9,0 / 3,9,40,0"
    )
    assert "What do 'tstart' and 'tstop' hold?" in read(text).question.text


def test_the_user_can_name_the_machines():
    text = "Line,hours / A,100 / A,250 / B,120 / B,480"
    assert lives(read(text, treat_as="repairs", unit_id="Line").data)[0] == [100, 120, 150, 360]
    assert lives(read(text, treat_as="repairs", unit_id="none").data)[0] == [20, 100, 130, 230]


def test_no_row_of_a_history_is_dropped_in_silence():
    assert read(FLEET.replace("260", "26O"), treat_as="repairs").bad_lines == (3,)
    assert read(WORK_ORDERS.replace("2020-05-15", "2019-05-15"), treat_as="repairs").bad_lines == (3,)
    assert "no column has that name" in read(FLEET, treat_as="repairs", time="age").refusal
    assert "no column has that name" in read(FLEET, time="age").refusal
    assert (
        "cannot be read as a repair history" in read("serial,hours / a,1 / b,5", treat_as="repairs").refusal
    )


def test_hours_at_repair_are_ages_and_not_downtimes():
    text = "pump,hours at repair\nP1,90\nP1,260\nP1,410\nP2,150\nP2,380\nP2,520\nP2,800\n"
    assert codes(text) == ["repair_history"]
    gaps = read_life_data(text, treat_as="repairs").lower
    assert sorted(gaps) == [90, 140, 150, 150, 170, 230, 280]


def test_the_words_suit_a_history():
    meter = read("Failure no,Cumulative hours / 1,120 / 2,250 / 3,310 / 4,700", treat_as="repairs")
    assert "4 times between failures" in meter.sentence and "unit" not in meter.sentence
    assert "latest reading" in " ".join(meter.notes) and "as_of" not in " ".join(meter.notes)
    assert 'from "End" in one row to "Start" in the next' in read(STOPPAGES, treat_as="repairs").sentence
    answer = read("Pump A,Pump B / 90,150 / 260,380 / 410,520").question.answers[1]
    assert answer.summary == "6 times between failures"
