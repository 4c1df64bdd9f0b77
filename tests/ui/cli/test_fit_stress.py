"""`relia fit --stress`."""

import pytest

from tests.ui.cli.test_fit import EXAMPLES, relia_fit, strict  # noqa: F401 (a fixture)

DEVICE_A = EXAMPLES / "device_a.csv"


@pytest.fixture
def run(relia_fit):  # noqa: F811
    return relia_fit


def test_json_agrees_with_meeker_and_escobar(run):
    flags = (
        "--stress celsius=arrhenius --use celsius=10 --dist lognormal --level 0.95 --bounds likelihood_ratio"
    )
    report = strict(run(DEVICE_A, "--json", *flags.split()))
    assert [*report["coefficients"], report["sigma"]] == pytest.approx(
        [-13.468649426, 0.62787902917, 0.97782330787]
    )
    assert [report["use"]["b10"][end] for end in ("lower", "upper")] == pytest.approx(
        [27854.47999, 165721.44442], rel=1e-4
    )
    assert report["use"]["acceleration_factors"][-1]["estimate"] == pytest.approx(164.12822617)
    assert (report["cautions"], report["reading"]["notes"]) == ([], [])


def test_the_caution_names_a_flag_that_works(run):
    assert "--stress celsius." in strict(run(DEVICE_A, "--json"))["cautions"][0]["text"]
    code, output, _ = run(DEVICE_A, "--stress", "celsius")
    assert (code, "Arrhenius-Weibull" in output, "give --use celsius=VALUE" in output) == (0, True, True)


def test_a_report_with_two_stresses_and_a_decision(run, tmp_path):
    flags = (
        "--stress volts --stress celsius --use volts=35 --use celsius=45 --planned-cost 1 --failure-cost 9"
    )
    code, output, _ = run(
        EXAMPLES / "tantalum_capacitors.csv", *flags.split(), "--report", str(tmp_path / "out.html")
    )
    html = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert code == 0 and "the B10 life is 343,200,000 hours" in output
    assert all(
        text in html for text in ("At 35 V, 45 °C", "Acceleration factor", "Common shape", "best_replacement")
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--use temp=10", "Name each stress too"),
        ("--stress temp", "--stress temp=arrhenius_fahrenheit: °F"),
        ("--stress tmep=log", "--stress: No column is named 'tmep'. Did you mean 'temp'?"),
        ("--stress temp=log --stress 4=linear", "names 'temp' twice"),
        (
            "--stress temp=arrhenius --use temp=-300",
            '--use: "temp" is given as -300 °C, which is at or below absolute',
        ),
        ("--stress temp=arrhenius --method rrx", "Leave out --method"),
        ("--stress temp=arrhenius --bounds exact", "do not apply to an accelerated test"),
        ("--stress temp=arrhenius --planned-cost 1 --failure-cost 9", "Give --use"),
    ],
)
def test_a_refusal_names_the_flag(run, flags, message):
    code, output, error = run(DEVICE_A.read_text().replace("celsius", "temp"), *flags.split())
    assert (code, output) == (2, "") and message in error
