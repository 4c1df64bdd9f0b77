"""The checks of an accelerated test: its assumptions, its cautions, its residuals and how far it extrapolates."""

import math

import numpy as np
import pytest
from scipy import stats

from relia_core import LifeData, fit, fit_accelerated, read_accelerated_data, read_life_data
from relia_core.fitting.accelerated import propose_transform
from relia_core.fitting.accelerated.plots import life_stress_plot
from tests.fitting.accelerated.cases import fitted, published, simulated

VOLTS = np.repeat([2.0, 3, 5, 8], 15)
SCATTER = np.tile(stats.gumbel_l.ppf((np.arange(15) + 0.5) / 15), 4)


def complete(log_times, distribution="weibull", **covariates):
    times = np.exp(log_times)
    data = LifeData(times, times, covariates={"volts": VOLTS, **covariates}, line=np.arange(60) + 2)
    return fit_accelerated(data, distribution, {"volts": "log"})


def test_the_stress_law_test_is_the_lack_of_fit_f_test_for_complete_lognormal_data():
    data = published("mylar")[0]
    y, x = np.log(data.lower), np.log(data.covariates["kv_per_mm"])
    about_line = np.polyfit(x, y, 1, full=True)[1][0]
    within = sum(y[x == value].var() * (x == value).sum() for value in set(x))
    found = fitted("mylar").stress_law_test
    assert (found.statistic, found.degrees) == (pytest.approx(36 * math.log(about_line / within)), 2)
    assert found.p_value == pytest.approx(stats.f.sf((about_line / within - 1) * 32 / 2, 2, 32), abs=1e-3)


def test_a_sound_test_gets_a_verdict():
    test = complete(8 - 2 * np.log(VOLTS) + 0.4 * SCATTER)
    assert (test.cautions, test.verdict().pattern, test.comparison.fits[0].name) == (
        (),
        "wear-out",
        "weibull",
    )


@pytest.mark.parametrize(
    ("log_times", "distribution", "claim"),
    [
        (
            8 - 2 * np.log(VOLTS) + np.where(VOLTS == 8, 1.2, 0.3) * SCATTER,
            "weibull",
            "one shape at every level",
        ),
        (8 - 2 * np.log(VOLTS) - 2 * (VOLTS == 8) + 0.4 * SCATTER, "weibull", "the inverse power law"),
        (8 - 2 * np.log(VOLTS) + 0.4 * SCATTER, "exponential", "a constant hazard rate"),
    ],
)
def test_a_broken_assumption_withholds_the_verdict(log_times, distribution, claim):
    test = complete(log_times, distribution)
    (caution,) = test.cautions
    assert (caution.code, test.verdict().pattern) == ("poor_fit", "withheld")
    assert f"reject {claim}" in caution.text and claim in test.verdict().sentence


def test_residuals_that_reject_the_weibull_leave_no_verdict_on_another_fit():
    skewed = complete(8 - 2 * np.log(VOLTS) + 0.4 * stats.gumbel_r.ppf((np.arange(60) * 23 % 60 + 0.5) / 60))
    assert "residuals do not follow the Weibull" in skewed.cautions[0].text
    assert skewed.refit("loglogistic").verdict().pattern == "withheld"


def test_a_typing_error_is_named_by_its_line():
    log_times = 8 - 2 * np.log(VOLTS) + 0.4 * SCATTER
    log_times[37] += math.log(100)
    caution = complete(log_times).cautions[0]
    assert (caution.code, caution.offers[0].options) == ("outlier", {"exclude": "39"})


def test_a_stress_that_was_left_out_is_offered():
    hot = np.arange(60) % 2
    test = complete(8 - 2 * np.log(VOLTS) - 1.5 * hot + 0.4 * SCATTER, celsius=40 + 40 * hot, twice=2 * VOLTS)
    assert [(one.code, one.offers[0].stress) for one in test.cautions] == [("mixed_conditions", "celsius")]


def test_a_continuous_stress_has_no_levels_and_is_tested_against_a_curve():
    load = np.linspace(1, 3, 60)
    for bend, rejected in ((0, False), (1.5, True)):
        times = np.exp(6 - load + bend * (load - 2) ** 2 + 0.2 * SCATTER[np.arange(60) * 7 % 60])
        data = LifeData(times, times, covariates={"load": load})
        test = fit_accelerated(data, "weibull", {"load": "linear"})
        assert (test.levels, test.common_shape_test, test.stress_law_test.rejects) == ((), None, rejected)
        assert test.at(load=0).extrapolation.beyond == {"load": pytest.approx(0.5)}
    assert fit(data).cautions[0].offers[0].stress == "load"


def test_two_levels_cannot_test_the_law():
    assert any("cannot test it" in note for note in fitted("ic_device_interval").notes)


def test_residuals_keep_their_censoring():
    test = fit_accelerated(data := simulated("lognormal", "mixed"), "lognormal", {"volts": "log"})
    found, (b0, b1) = test.residuals, test.coefficients
    z = (np.log(data.upper) - b0 - b1 * np.log(data.covariates["volts"])) / test.sigma
    assert found.upper == pytest.approx(z)
    assert found.cox_snell.upper == pytest.approx(-stats.norm.logsf(z))
    assert found.cox_snell.counts == data.counts


@pytest.mark.parametrize(
    ("conditions", "outside", "words"),
    [
        ({"volts": 46.5, "celsius": 60}, False, "not extrapolated"),
        ({"volts": 36, "celsius": 10}, True, "each stress is within its own range"),
        (
            {"volts": 30, "celsius": 85},
            True,
            "30 V is 5 V below the lowest value at which units failed (35 V)",
        ),
    ],
)
def test_extrapolation_with_two_stresses(conditions, outside, words):
    reach = fitted("tantalum").at(conditions).extrapolation
    assert reach.outside == outside and words in reach.sentence


def test_a_level_with_no_failures_does_not_shorten_the_extrapolation():
    reach = fitted("device_a").at(celsius=10).extrapolation
    assert (reach.nearest, reach.acceleration_factor) == ({"celsius": 40}, pytest.approx(11.766048992))


def test_life_against_one_stress_takes_out_the_other():
    test = fitted("temperature_voltage_12")
    plot = life_stress_plot(test.at(celsius=49.85, volts=2), test.stresses[0])
    assert plot.times == pytest.approx(test.data.lower * (test.data.covariates["volts"] / 2) ** 0.77679664801)
    assert plot.quantiles[1, 0] == pytest.approx(2131.0530392)


@pytest.mark.parametrize(
    ("name", "values", "transform", "must_confirm"),
    [
        ("DegreesC", [40, 80], "arrhenius", False),
        ("temp_c", [40, 80], "arrhenius", False),
        ("Prüftemperatur [℃]", [40, 80], "arrhenius", False),
        ("Oven", ["85C", "105 °C"], "arrhenius", False),
        ("TempF", [185, 257], "arrhenius_fahrenheit", False),
        ("Condition", ["185 °F", "257 °F"], "arrhenius_fahrenheit", False),
        ("T (K)", [358, 398], "arrhenius_kelvin", False),
        ("Temperature", [358, 398], "arrhenius_kelvin", True),
        ("temp", [150, 220], "arrhenius", True),
        ("Delta T (°C)", [60, 120], "log", False),
        ("kV/mm", [100, 200], "log", False),
        ("Load (kN)", [5, 9], "log", False),
        ("%RH", [60, 85], "log", False),
        ("Bias voltage", [0, 5], "linear", False),
        ("Batch", [14, 15], "factor", False),
        ("Supplier", ["A", "B"], "factor", False),
    ],
)
def test_the_proposed_transform(name, values, transform, must_confirm):
    proposal = propose_transform(name, values)
    assert (proposal.transform, proposal.must_confirm) == (transform, must_confirm)


def test_fahrenheit_taken_as_celsius_is_the_first_note():
    data = published("device_a")[0]
    data = data.replace(covariates={"Temp (°F)": 1.8 * data.covariates["celsius"] + 32})
    assert "seems to be in °F" in fit_accelerated(data, "weibull", {"Temp (°F)": "arrhenius"}).notes[0]


@pytest.mark.parametrize(
    ("text", "name", "options"),
    [
        ("temp,hours\n40,900\n40,700\n80,200\n80,150", "temp", {"group": "temp"}),
        ("temp,hours\n40,900\n,700\n80,200\n,150", "Temp", {}),
        ("rig,hours\n40,900\n40,700\n60,1\n80,200\n80,150", "1", {"exclude": "4"}),
    ],
)
def test_a_stress_is_read_whatever_else_its_column_is(text, name, options):
    data = read_accelerated_data(text, [name], **options)
    assert data.lower.tolist() == read_life_data(text, **options).lower.tolist()
    assert fit_accelerated(data, "lognormal", {name: "linear"}).at({name: 80}).median == pytest.approx(
        30000**0.5
    )
