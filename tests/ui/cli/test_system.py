"""`relia system`."""

import json
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from relia_ui.cli import main

ROOT = Path(__file__).parents[3]
MODELS = ROOT / "data/models"


def run(capsys, *arguments):
    code = main(["system", *map(str, arguments)])
    return code, *capsys.readouterr()


def strict(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_fixed_model_needs_no_time(capsys):
    code, out, err = run(capsys, MODELS / "series_parallel.rbd", "--cut-sets")
    assert (code, err) == (0, "")
    assert all(words in out for words in ("0.7689\n", "a, d, e", "5 minimal cut sets", "c1, c2, c3"))


def test_json_has_null_for_what_is_infinite(capsys):
    results = strict(run(capsys, MODELS / "shared_supply.rbd", "--json", "--path-sets")[1])
    assert (results["reliability"], results["unreliability"]) == approx((0.9405, 0.0595))
    assert results["mttf"] is None
    assert results["importance"]["birnbaum"]["supply"] == approx(0.99)
    assert results["minimal_path_sets"] == [["channel[1]", "supply"], ["channel[2]", "supply"]]
    assert strict(run(capsys, MODELS / "voting.rbd", "--json", "--time", 0)[1])["reliability"] == 1


def test_model_that_ages(capsys):
    assert "0.6703\n" in run(capsys, MODELS / "unlike_series.rbd", "--time", 2500)[1]
    code, out, _ = run(capsys, MODELS / "voting.rbd")
    assert code == 0 and "8,333\n" in out and "--time" in out
    assert "and 980 more" in run(capsys, MODELS / "thousand_parts.rbd", "--time", 30)[1]


def test_notices_go_to_standard_error(capsys, tmp_path):
    (file := tmp_path / "twice.rbd").write_bytes("a = 0.9\r\nsystem = series(a, a)\r\n".encode("utf-16"))
    code, out, err = run(capsys, file, "--json")
    assert (code, strict(out)["reliability"]) == (0, approx(0.9))
    assert "one physical block" in err


def test_refusals(capsys, tmp_path):
    (file := tmp_path / "typo.rbd").write_text("pump = 0.9\nsystem = series(pumb)\n")
    for arguments, words in [
        ([file], "typo.rbd: Line 2, column 17"),
        ([tmp_path / "none.rbd"], "cannot be read"),
        ([tmp_path], "cannot be read"),
        ([MODELS / "voting.rbd", "--time=-1"], "--time"),
        ([MODELS / "voting.rbd", "--time", "nan"], "--time"),
    ]:
        code, out, err = run(capsys, *arguments)
        assert (code, out) == (2, "")
        assert words in err


def test_command_reads_standard_input_and_leaves_streamlit_alone():
    command = [sys.executable, "-X", "importtime", "-m", "relia_ui.cli", "system", "-"]
    done = subprocess.run(
        command, input="system = parallel(2 * 0.9)", capture_output=True, text=True, cwd=ROOT
    )
    assert "0.99" in done.stdout
    assert "streamlit" not in done.stderr


def test_an_undefined_importance_is_explained(capsys):
    arguments = MODELS / "voting.rbd", "--time", 0
    assert "ratios are undefined" in run(capsys, *arguments)[1]
    assert "ratios are undefined" in strict(run(capsys, *arguments, "--json")[1])["importance_note"]


def test_a_repaired_model_gives_its_availability_in_its_own_unit_and_mission(capsys):
    lam, mu = 1 / 1000, 1 / 50
    down = 2 * lam**2 / (mu**2 + 2 * lam * mu + 2 * lam**2)
    results = strict(run(capsys, MODELS / "repaired_pair.rbd", "--json")[1])
    assert (results["time"], results["unit"]) == (500, "hours")
    assert results["reliability"] == approx(1 - (1 - math.exp(-0.5)) ** 2)
    expected = {
        "unavailability": down,
        "downtime_hours_a_year": 8766 * down,
        "failures_a_year": 8766 * down * mu,
        "mean_down_time": 50,
        "mttf_without_repair": 1500,
        "mttf_with_repair": (3 * lam + mu) / (2 * lam**2),
        "mtbf": 1 / (down * mu),
    }
    assert {key: results["availability"][key] for key in expected} == approx(expected)
    out = run(capsys, MODELS / "repaired_pair.rbd", "--time", 100)[1]
    assert out.startswith(f"The steady-state availability is {1 - down:.6f}")
    assert "Without repair\nReliability at 100 hours" in out and "11,500 hours" in out


def test_downtime_is_in_hours_whatever_the_unit_and_a_refusal_is_a_note(capsys, tmp_path):
    file = tmp_path / "worn.rbd"
    for unit, hours in (("days", 8766 / 100**2), ("cycles", None)):
        file.write_text(f"@unit {unit}\nsystem = parallel(2 * repairable(gamma(shape=3, scale=33), mttr=1))")
        found = strict(run(capsys, file, "--json")[1])["availability"]
        assert (found["downtime_hours_a_year"], found["mttf_with_repair"]) == (approx(hours), None)
        assert "constant hazard rate" in found["notes"][0]


def test_subsystems_a_plan_and_a_report(capsys, tmp_path):
    plant = ROOT / "tests/systems/plant40.rbd", "--time", 8760
    out = run(capsys, *plant, "--report", tmp_path / "r.html", "--title", "Cooling")[1]
    assert re.search(r"Weakest subsystem +train \(2 out of 3\)", out)
    document = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<h1>Cooling</h1>" in document and "<h2>Working" not in document
    plan = strict(run(capsys, *plant, "--target", 0.6, "--over", "train", "--json")[1])["allocation"]
    train = plan["parts"][0]["needed"]["reliability"]
    assert 3 * train**2 - 2 * train**3 == approx(0.8125 * 0.6 / 0.5374, rel=2e-4)
    assert 0.6 <= plan["reliability"] < 0.6002 and "ups = exponential(mean=100000)" in plan["model"]


def test_too_many_cut_sets_are_counted(capsys, tmp_path):
    (file := tmp_path / "wide.rbd").write_text("system = parallel(7 * series(0.9, 9 * 0.99))")
    results = strict(run(capsys, file, "--cut-sets", "--json")[1])
    assert (results["minimal_cut_set_count"], results["minimal_cut_sets"]) == (10**7, None)
    assert results["leading_cut_sets"][0]["probability"] == approx(1e-7)
    assert "10,000,000 minimal cut sets, which are too many to list" in run(capsys, file, "--cut-sets")[1]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--working"], "without --report"),
        (["--over", "sensor"], "without --target"),
        (["--target", 0.9], "needs a mission time"),
        (["--time", 10, "--target", 90], "0.9"),
    ],
)
def test_flags_that_lack_what_they_need(capsys, flags, words):
    code, out, err = run(capsys, MODELS / "voting.rbd", *flags)
    assert (code, out) == (2, "") and words in err
