"""`relia repairs`, its report and its exported Python."""

import html
import json
import re

import pytest

from relia_ui.cli import main
from relia_ui.paths import DATA
from tests.pages.test_fit_repairs import LOG
from tests.repairable.test_reference import CASES

EXAMPLES = {"valve_seats": "valve_seats", "growth_test": "nist_growth", "halfbeak_engine": "halfbeak"}


def run(capsys, *arguments, command="repairs"):
    code = main([command, *map(str, arguments)])
    printed = capsys.readouterr()
    return printed.err if code else printed.out


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text(LOG + "Press 2,2024-03-01 06:00,2024-02-01 06:00\n")
    return "log.csv"


@pytest.mark.parametrize(("example", "case"), EXAMPLES.items())
def test_each_example_gives_its_published_figures(example, case, capsys):
    found, expected = (
        json.loads(run(capsys, DATA / "life" / f"{example}.csv", "--json")),
        CASES[case]["expected"],
    )
    assert found["repairs"] == expected["failures"] == sum(found["mcf"]["events"])
    assert found["power_law"]["params"]["beta"] == pytest.approx(expected["beta"])
    assert found["tests"]["laplace"]["statistic"] == pytest.approx(expected["laplace"]["z"])


def test_the_verdict_comes_first_and_fit_names_the_command(capsys):
    file = DATA / "life" / "halfbeak_engine.csv"
    assert run(capsys, file).startswith("Worsening.")
    assert "relia repairs FILE" in run(capsys, file, command="fit").splitlines()[0]
    assert run(capsys, file, "--treat-as", "history", command="fit") == run(capsys, file)


def test_the_reports_python_gives_the_same_numbers(log, tmp_path, capsys):
    flags = [
        "--exclude",
        13,
        "--start",
        "2024-01-01",
        "--end",
        "2024-10-01",
        "--level",
        0.8,
        "--forecast",
        90,
    ]
    found = json.loads(
        run(capsys, log, *flags, "--json", "--report", "out.html", "--reason", "13=Typed wrongly")
    )
    assert found["availability"]["estimate"] == pytest.approx(1 - 11 * 0.25 / 274)
    assert found["forecast"]["expected"] == pytest.approx(11 * 90 / (274 - 11 * 0.25))
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "Typed wrongly" in report and "<b>Press" not in report
    exec(html.unescape(re.search("(?s)<pre>(.*?)</pre>", report)[1]), {})
    printed = re.findall(r"(\w+) (\S+) bounds (\S+) (\S+)", capsys.readouterr().out)
    assert len(printed) == 5
    for name, *numbers in printed:
        shown = (found | found["power_law"])[name]
        assert list(map(float, numbers)) == [shown["estimate"], shown["lower"], shown["upper"]]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "line 13: '2024-02-01 06:00' under 'End' is before 'Start'"),
        (["--exclude", 13, "--forecast", -5], "--forecast is -5"),
        (["--exclude", 13, "--level", 90], "write 0.9"),
        (["--exclude", 13, "--end", "2024-13-45"], "Give a date"),
        (["--exclude", 13, "--end", "2025-01-01", "--as-of", "2025-01-01"], "say the same thing"),
    ],
)
def test_bad_input_is_refused(log, flags, said, capsys):
    assert said in run(capsys, log, *flags)
