"""The table of blocks, rows pasted into it, and the edits to repair, units and dependence."""

import math

import pytest

from relia_core import ReliaError, System
from relia_core.systems import editing
from relia_core.systems.editing import BlockRow, Junction, Place, block_rows, read_pasted, set_rows

BLANK = "@unit hours\na = 0.9\nsystem = a\n"
PLANT = """@unit hours
@mission 500  # a shift cycle
life = weibull(scale=3 years,   shape=2)  # from the field
pump = repairable(life, MTTR=2 days)
motor = Exponential(MTBF=9000)
fan = repairable(exponential(rate=500 FIT), repair_rate=0.1)
fans = k_of_n(2, 3 * fan, crews=1, common_cause=5%)
system = series(pump, motor, fans, 99.9%)
"""


def structure(text=PLANT):
    return System.parse(text).structure


def pasted(cells, text=BLANK, *place):
    rows = read_pasted(cells, block_rows(structure(text)), *place).rows
    return set_rows(structure(text), rows, alone=text == BLANK)


@pytest.mark.parametrize(
    "cells",
    [
        "Name\tMTBF\nfan\t4000\npsu\t1,000\n",
        "Parts, rev. B\r\n\r\nItem\tDescription\tQty\tMTTF (h)\tPrice\r\n1\tfan\t2\t8000\t5\r\n2\tpsu\t1\t1000\t9\r\n",
        "Component;Failure rate [1/h]\nfan;0,00025\npsu;1E-3",
        "part,FIT,qty\nfan,125000,2\npsu,1e6,1",
        "Part\tFailure rate (per million hours)\tMTBF\nfan\t250\t4000\npsu\t\t1000",
        "Part\tλ (×10^-6/h)\nfan\t250\npsu\t1000",
        "Part\tFailures per 10^6 hours\nfan\t250\npsu\t1000",
        "Tag\tMean time between failures (MTBF), days\nfan\t4000 h\npsu\t41.66666666666667",
        "\tfailure_rate_fpmh\nfan\t250\npsu\t1000",
        'Block\tDistribution\tEta\tBeta\n"big\nfan"\tWeibull\t4000\t1\npsu\t\t1000\t1',
        "fan\texponential\tmean=4000\npsu\tExp\tlambda = 0,001",
        "Part\tQty\tFailure rate (% per 1000 h)\tReliability\nfan\t2.0\t12.5\t0.9\npsu\t1.0\t100\t0.8",
        "2 * fan\tmtbf=8000\npsu\tmtbf=1000",
    ],
)
def test_a_parts_list_becomes_a_series_system(cells):
    text, problems = pasted(cells)
    assert problems == [{}, {}]
    assert System.parse(text).reliability(100) == pytest.approx(math.exp(-100 / 4000 - 100 / 1000))


@pytest.mark.parametrize(
    ("row", "column", "said"),
    [
        ("\t1\t\t5000\t", 0, "Give a name"),
        ("good\t1\t\t5000\t", 0, "earlier row"),
        ("x\t1.5\t\t5000\t", 0, "whole number"),
        ("Total\t1\t\t5000\t", 0, "count twice"),
        ("x\t1\twiebull\t5000\t", 1, "weibull"),
        ("x\t1\t\t\t", 1, "Give a distribution"),
        ("x\t1\t\t#DIV/0!\t", 2, "not a number"),
        ("x\t1\t\t-5\t", 2, "-5"),
        ("x\t1\t\t5000 cycles\t", 2, "@usage"),
        ("x\t1\t\t5000) # \t", 2, "not a number"),
        ("x\t1\t\t5000\tsoon", 3, "not a number"),
        ("x\t1\t\t5000\t0", 3, "above 0"),
    ],
)
def test_a_bad_cell_is_named_and_the_other_rows_go_in(row, column, said):
    text, problems = pasted(f"Name\tQty\tDistribution\tMTBF\tMTTR\ngood\t1\t\t100\t4\n{row}")
    assert text == "@unit hours\ngood = repairable(exponential(mtbf=100), mttr=4)\nsystem = series(good)\n"
    assert (problems[0], list(problems[1])) == ({}, [column])
    assert said in problems[1][column]


def test_nothing_is_guessed_about_a_bare_number_or_an_unknown_unit():
    for cells in ("fan\t0.001\npsu\t0.002", "Part\tMTBF (khr)\nfan\t4", "Part\tFailure rate (%)\nfan\t4"):
        text, problems = pasted(cells)
        assert text == BLANK and all(problems)
    assert read_pasted("Part\tMTBF\tMTBF source\tCost\nfan\t1\t2\t3", []).unused == ["MTBF source", "Cost"]


def test_the_rows_of_a_model_change_nothing_when_they_are_put_back():
    rows = block_rows(structure())
    assert [row[:4] for row in rows] == [
        ("pump", "weibull", "scale=3 years, shape=2", "2 days"),
        ("motor", "exponential", "MTBF=9000", ""),
        ("fan", "exponential", "rate=500 FIT", "repair_rate=0.1"),
        ("block 1", "fixed", "99.9%", ""),
    ]
    assert set_rows(structure(), rows) == (PLANT, [{}] * 4)


def test_a_paste_changes_the_blocks_that_it_names_and_keeps_the_rest():
    text, _ = pasted("Name\tFIT\nfan\t800\nvalve\t20", PLANT)
    assert text == PLANT.replace("500 FIT", "800 FIT").replace("99.9%", "99.9%, valve").replace(
        "system", "valve = exponential(rate=20 FIT)\nsystem"
    )
    text, _ = pasted("1,5\n12", PLANT, 0, 3)
    assert text == PLANT.replace("2 days", "1.5").replace(
        "Exponential(MTBF=9000)", "repairable(Exponential(MTBF=9000), mttr=12)"
    )


def test_a_row_that_does_not_suit_its_group_holds_up_no_other():
    rows = [
        BlockRow("fan", "weibull", "eta=5, beta=2", "8", "fan"),
        BlockRow("drive", "exponential", "70", "", "motor"),
    ]
    text, problems = set_rows(structure(), rows)
    assert text == PLANT.replace("motor", "drive").replace("9000", "70")
    assert "constant hazard" in problems[0][2]


@pytest.mark.parametrize(
    ("edit", "arguments", "old", "new"),
    [
        (editing.set_life, ("pump", "weibull(eta=4 years, beta=2)"), "3 years", "4 years"),
        (editing.set_life, ("fan[1]", "exponential(mean=7)"), "rate=500 FIT", "mean=7"),
        (editing.set_repair, ("pump", "1,5 h"), "2 days", "1.5 h"),
        (editing.set_repair, ("pump", ""), "repairable(life, MTTR=2 days)", "1 * life"),
        (editing.set_repair, ("fan[2]", "6"), "repair_rate=0.1", "mttr=6"),
        (editing.rename, ("pump", "p"), "pump", "p"),
        (editing.set_option, ("fans", "crews", ""), " crews=1,", ""),
        (editing.set_option, ("fans", "k", "1"), "k_of_n(2", "k_of_n(1"),
        (editing.regroup, ("fans", "parallel"), "k_of_n(2, ", "parallel("),
        (editing.regroup, ("fans", "load_sharing", 2), "k_of_n", "load_sharing"),
        (editing.remove, (Place("fans", 0),), "3 * fan", "2 * fan"),
        (
            editing.move,
            (Place("system", 0), Place("fans", 1), "parallel"),
            "pump, motor, fans",
            "motor, parallel(fans, pump)",
        ),
    ],
)
def test_an_edit_keeps_units_repair_and_dependence(edit, arguments, old, new):
    assert edit(structure(), *arguments) == PLANT.replace(old, new)


def test_a_life_that_is_lent_is_renamed_and_kept_with_its_borrower():
    model = structure("v = exponential(mean=5)\np = repairable(v, mttr=1)\nsystem = series(v, p, 0.9)")
    assert editing.rename(model, "v", "w") == model.model.text.replace("v", "w")
    assert editing.remove(model, Place("system", 0)) == model.model.text.replace("(v, p,", "(p,")
    assert (
        System.parse(editing.set_life(model, "p", "exponential(mean=7)")).structure.part("v").lifetime.mean
        == 5
    )


def test_no_link_cuts_into_a_group_with_a_common_cause():
    model = structure(
        "system = parallel(series(2 * exponential(mean=5), common_cause=0.1), series(0.9, 0.8))"
    )
    with pytest.raises(ReliaError, match="no such junction"):
        editing.add_link(model, Junction((0,), "1"), Junction((1,), "1"), "e", "0.5")
