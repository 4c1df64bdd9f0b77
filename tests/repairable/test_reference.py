"""Published repair histories, held to figures that were recomputed independently."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from relia_core import RepairData, fit_repairs, mean_cumulative_function

CASES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parents[1] / "reference" / "repairs.json").read_text("utf-8"))
}


def history_of(name, scale=1.0):
    systems = CASES[name]["data"]["systems"]
    return RepairData(
        {place: np.multiply(one["times"], scale) for place, one in enumerate(systems)},
        {place: one["end"] * scale for place, one in enumerate(systems)},
    )


def figures(history):
    """Everything that a reference case may list, under its names there."""
    trend = fit_repairs(history)
    mil, end, unbiased = trend.mil_hdbk_189, history.end[0], trend.unbiased_beta
    return {
        "failures": history.repairs,
        **trend.params,
        "lambda": trend.estimate("lambda"),
        "loglik": trend.log_likelihood,
        "se_beta": trend.standard_errors["beta"],
        "se_ln_lambda": trend.standard_errors["lambda"] / trend.estimate("lambda"),
        "beta_fisher95": list(trend.bounds("beta", 0.95, "fisher")),
        "beta_lr95": list(trend.bounds("beta", 0.95, "likelihood_ratio")),
        "constant_rate_loglik": trend.constant_rate_log_likelihood,
        "constant_rate_mtbf": trend.cumulative_mtbf,
        "laplace": {"z": trend.laplace.statistic, "p_two_sided": trend.laplace.p_value},
        "mil_hdbk_189": {
            "chi2": mil.statistic,
            "df": mil.degrees_of_freedom,
            "cdf": mil.p_value / 2 if mil.z > 0 else 1 - mil.p_value / 2,
            "p_two_sided": mil.p_value,
        },
        "beta_unbiased": unbiased,
        "lambda_with_unbiased_beta": history.repairs / end**unbiased,
        "mtbf_at_end": trend.present_mtbf,
        "mtbf_at_end_with_unbiased_beta": end / history.repairs / unbiased,
        "intensity_at_end": trend.intensity(end),
        "beta_exact90": list(trend.bounds("beta", kind="exact")),
        "cramer_von_mises": trend.goodness_of_fit.statistic,
        "mtbf_crow90": list(trend.bounds("present_mtbf")),
        "mtbf_crow90_factors": [bound / trend.present_mtbf for bound in trend.bounds("present_mtbf")],
    }


@pytest.mark.parametrize("name", CASES)
def test_every_expected_figure(name):
    history = history_of(name)
    found = figures(history)
    assert history.is_closing.sum() == sum(one["ends_at_failure"] for one in CASES[name]["data"]["systems"])
    for key, expected in CASES[name]["expected"].items():
        if key == "mcf":
            curve = mean_cumulative_function(history)
            columns = (
                curve.age,
                curve.at_risk,
                curve.events,
                curve.mcf,
                curve.standard_error,
                *curve.bounds(0.95),
            )
            np.testing.assert_allclose(np.column_stack(columns), expected["rows"], rtol=1e-6)
        else:
            assert found[key] == pytest.approx(expected, rel=1e-6, abs=0), key


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("nist_growth", "improving"),
        ("nist_five_repairs", "too_few"),
        ("reliawiki_22", "improving"),
        ("mil_hdbk_189_27", "improving"),
        ("grampus", "steady"),
        ("halfbeak", "worsening"),
        ("proschan", "steady"),
    ],
)
def test_the_verdict_is_the_published_one(name, pattern):
    assert fit_repairs(history_of(name)).verdict.pattern == pattern


def test_only_the_halfbeak_rejects_the_power_law():
    poor = {
        name: caution.text
        for name in CASES
        for caution in fit_repairs(history_of(name)).cautions
        if caution.code == "poor_fit"
    }
    assert list(poor) == ["halfbeak"]
    assert "do not rely on its present MTBF or its forecast" in poor["halfbeak"]


@pytest.mark.parametrize("scale", [1e-30, 1 / 24, 3.6e40])
@pytest.mark.parametrize("name", ["mil_hdbk_189_27", "valve_seats", "five_machines"])
def test_nothing_depends_on_the_unit(name, scale):
    plain, scaled = fit_repairs(history_of(name)), fit_repairs(history_of(name, scale))
    assert scaled.verdict == plain.verdict
    assert scaled.params == pytest.approx(
        {"beta": plain.params["beta"], "eta": plain.params["eta"] * scale}, rel=1e-9, abs=0
    )
    assert scaled.log_likelihood == pytest.approx(
        plain.log_likelihood - plain.history.repairs * math.log(scale)
    )
    assert [end / scale for end in scaled.bounds("present_mtbf")] == pytest.approx(
        list(plain.bounds("present_mtbf"))
    )
    ahead, same = scaled.forecast(20 * scale), plain.forecast(20)
    assert (ahead.expected, ahead.lower, ahead.upper) == pytest.approx(
        (same.expected, same.lower, same.upper)
    )
