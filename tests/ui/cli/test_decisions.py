import html
import json
import re
from pathlib import Path

import pytest

from relia_ui.cli import main

LIFE = Path(__file__).parents[3] / "data" / "life"
CAGES = str(LIFE / "bearing_cages.csv")
EVERY = "--forecast 300 --planned-cost 1 --failure-cost 20 --spares 300 --load 500 --load-sd 100"
NEVADA = "Shipped,Units,2020-07,2020-08,2020-09\n2020-06,100,3,3,5\n2020-07,140,,2,4\n2020-08,150,,,4\n"


def test_the_json_the_report_and_its_script_agree(capsys, tmp_path, monkeypatch):
    assert main(["fit", CAGES, *EVERY.split(), "--json", "--report", str(tmp_path / "out.html")]) == 0
    found = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert found["forecast"]["expected"] == pytest.approx(5.0582088457)
    assert [found["forecast"][name] for name in ("lower", "upper", "plug_in")] == [1, 12, [2, 9]]
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    first = html.unescape(page.partition('<div class="signatures">')[0])
    assert all(
        found[name]["sentence"] in first for name in ("forecast", "replacement", "spares", "interference")
    )
    monkeypatch.chdir(LIFE)
    exec(html.unescape(re.search("(?s)<pre>(.*?)</pre>", page)[1]), made := {})
    assert made["ahead"].upper == found["forecast"]["upper"]
    assert made["policy"].age == found["replacement"]["age"]
    assert made["stock"].spares == found["spares"]["spares"]
    assert made["loaded"].probability == found["interference"]["probability"]


@pytest.mark.parametrize(
    ("flags", "expected", "reading"),
    [
        ([], "15.4", "at some time during its period"),
        (["--return-ages", "exact"], "28.59", "at the end of its"),
    ],
)
def test_a_nevada_chart_says_which_ages_it_uses(capsys, tmp_path, flags, expected, reading):
    (tmp_path / "chart.csv").write_text(NEVADA, encoding="utf-8")
    assert main(["fit", str(tmp_path / "chart.csv"), "--layout=nevada", "--forecast=1", *flags]) == 0
    output = capsys.readouterr().out
    assert f"Expect {expected} failures among the 369 units in the next month." in output
    assert f"each is taken to have happened {reading}" in output


def test_replacing_that_never_pays_is_null(capsys):
    assert main(["fit", CAGES, "--planned-cost", "5", "--failure-cost", "5", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["replacement"]["age"] is None


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--forecast -3", "--forecast: The horizon is -3"),
        ("--forecast soon", "--forecast: 'soon' is not a number"),
        ("--planned-cost -1 --failure-cost 5", "The cost of a planned replacement is -1"),
        ("--planned-cost 1", "Give --failure-cost too"),
        ("--spares 10", "Give --units"),
        ("--spares 10 --units 2.5", "--units: The number of units is 2.5"),
        ("--load 5 --load-sd 1 --load-dist wiebull", "Did you mean 'weibull'"),
    ],
)
def test_a_bad_flag_is_named(capsys, flags, message):
    assert main(["fit", str(LIFE / "ball_bearings.csv"), *flags.split()]) != 0
    assert message in capsys.readouterr().err
