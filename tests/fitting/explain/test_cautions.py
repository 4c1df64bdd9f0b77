"""The checks that stand between a fit and its verdict."""

from pathlib import Path

import numpy as np
import pytest

from relia_core import (
    Competing,
    LifeData,
    Lognormal,
    Weibull,
    WeibullLFP,
    WeibullMixture,
    fit,
    read_life_data,
)
from relia_core.data import Caution
from relia_core.fitting import NoEstimate, check_constant_hazard, simulate_life_data, verdict

FILES = Path(__file__).with_name("files")
WEAR = Weibull(eta=1000, beta=2)
BATHTUB = Competing(Weibull(eta=4000, beta=0.5), Weibull(eta=1000, beta=5))


def only(result):
    (caution,) = result.cautions
    return caution


def test_a_bathtub_gets_no_verdict_and_the_mixture_is_offered():
    result = fit(read_life_data(FILES / "bathtub.csv"))
    assert "cautions" not in vars(result)  # `fit` does not wait for them
    assert only(result).code == "poor_fit"
    assert only(result).offers[0].distribution == "weibull_mixture"
    assert verdict(result).pattern == "withheld"
    assert check_constant_hazard(result.data).sentence.startswith("There is no verdict")
    assert fit(result.data, "weibull_mixture").cautions == ()


@pytest.mark.parametrize(
    ("life", "plan", "suggests", "offered"),
    [
        (BATHTUB, {"stop_time": 1000}, "a bathtub", "weibull_mixture"),
        (BATHTUB, {"stop_time": 1000, "check_every": 50}, "bend upward", "weibull_mixture"),
        (
            WeibullMixture(p=0.5, eta1=50, beta1=4, eta2=900, beta2=4),
            {},
            "two populations",
            "weibull_mixture",
        ),
        (Weibull(eta=100, beta=1.3, location=400), {}, "guaranteed life", "weibull3"),
        (Lognormal(mu=5, sigma=1.5), {}, "rises and then falls", "lognormal"),
        (WeibullLFP(p=0.4, eta=100, beta=2), {"stop_time": 1000}, "never fail", "weibull_lfp"),
    ],
)
def test_a_poor_fit_says_what_the_plot_suggests_and_offers_what_fits(life, plan, suggests, offered):
    caution = only(fit(simulate_life_data(life, 250, 1, **plan)))
    assert suggests in caution.text
    assert offered in [offer.distribution for offer in caution.offers]


def test_named_failure_modes_are_offered_first():
    early, late = (cause.sample(200, seed) for seed, cause in enumerate(BATHTUB.causes))
    times = np.minimum(early, late)
    assert (
        only(fit(LifeData(times, times, mode=np.where(early < late, "seal", "wear")))).offers[0].split_by
        == "mode"
    )


def test_another_distribution_is_checked_and_so_is_the_weibull_behind_its_verdict():
    assert "fitted exponential" in only(fit(simulate_life_data(WEAR, 100, 1), "exponential")).text
    assert only(fit(simulate_life_data(WEAR, 100, 1), fixed={"beta": 6})).offers[0].distribution == "weibull"
    lognormal = fit(simulate_life_data(Lognormal(mu=5, sigma=1), 400, 1), "lognormal")
    assert "consistent with the lognormal, but not with a Weibull" in only(lognormal).text
    assert verdict(lognormal).pattern == "withheld"


def test_a_shape_near_one_shows_no_trend():
    assert verdict(fit(simulate_life_data(Weibull(eta=9, beta=1), 300, 1))).sentence.startswith(
        "No trend shown"
    )


@pytest.mark.parametrize("plan", [{}, {"check_every": 200}, {"stop_time": 400}])
def test_true_weibulls_seldom_lose_their_verdict(plan):
    assert sum(bool(fit(simulate_life_data(WEAR, 60, seed, **plan)).cautions) for seed in range(40)) <= 3


def test_a_huge_file_is_not_rejected_for_a_gap_that_changes_nothing():
    times = WEAR.quantile((np.arange(2000) + 0.5) / 2000)
    times *= 1 + 0.004 * np.sin(times / 100)
    assert fit(LifeData(times, times, count=500)).cautions == ()


def test_a_placeholder_is_named_by_its_line_with_what_leaving_it_out_gives():
    result = fit(read_life_data(FILES / "sentinel.csv"))
    caution = only(result)
    assert (caution.code, verdict(result).pattern) == ("outlier", "withheld")
    assert "99,999 (line 10)" in caution.text and "1.58 in place of 0.453" in caution.text
    assert fit(read_life_data(FILES / "sentinel.csv", **caution.offers[0].options)).cautions == ()


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
@pytest.mark.parametrize(
    ("failures", "suspensions", "rows"),
    [
        ([0.001], [], ["row 31"]),
        ([], [1e6], ["row 31"]),
        ([9e4, 1e5], [], ["row 31", "row 32"]),
        ([1e-3, 1e6], [], ["row 31", "row 32"]),
    ],
)
def test_outliers_at_either_end(name, failures, suspensions, rows):
    caution = fit(LifeData.from_times([*WEAR.sample(30, 1), *failures], suspensions), name).cautions[0]
    assert caution.code == "outlier"
    assert all(row in caution.text for row in rows)


def test_an_outlier_that_does_not_change_the_verdict_leaves_it_standing():
    result = fit(LifeData.from_times([*Weibull(eta=100, beta=12).sample(40, 1), 260]))
    assert (only(result).code, verdict(result).pattern) == ("outlier", "wear-out")


@pytest.mark.parametrize("placeholder", [1, 9999])
def test_a_placeholder_in_several_rows(placeholder):
    times = [*Weibull(eta=400, beta=4).sample(25, 1), *[placeholder] * 3]
    caution = only(fit(LifeData(times, times, line=range(2, 30))))
    assert (caution.code, caution.offers[0].options) == ("outlier", {"exclude": "27,28,29"})


def test_a_kept_verdict_says_what_it_depends_on():
    result = fit(read_life_data("hours\n210\n300\n360\n420\n470\n" + "500\n" * 7))
    assert only(result).code == "tied_at_end"
    assert verdict(result).pattern == "wear-out" and "only if" in verdict(result).sentence


def test_many_survivors_at_the_end_are_no_outlier():
    data = LifeData([3, 5, 8, 13, 20, 900], [3, 5, 8, 13, 20, np.inf], [1, 1, 1, 1, 1, 50])
    assert "outlier" not in [caution.code for caution in fit(data).cautions]


def test_an_accelerated_test_is_not_one_population():
    caution = only(fit(read_life_data(FILES / "oven_test.csv")))
    assert caution.code == "mixed_conditions"
    assert '"temp_c"' in caution.text and "5.522 once" in caution.text
    accelerated, split = caution.offers
    assert (accelerated.stress, split.options, split.split_by) == ("temp_c", {"group": "temp_c"}, "group")


@pytest.mark.parametrize("column", ["lot", "continuous", "group"])
@pytest.mark.parametrize("plan", [{}, {"stop_time": 700}, {"check_every": 300}])
def test_a_condition_is_found_by_its_effect_and_an_idle_one_is_not(column, plan):
    random, data = np.random.default_rng(1), simulate_life_data(WEAR, 120, 2, **plan)
    load = random.uniform(0, 1, 120) if column == "continuous" else random.integers(0, 2, 120)
    values = load if column == "continuous" else np.array(["A", "B"])[load]
    data = data.replace(**({"group": values} if column == "group" else {"covariates": {"x": values}}))
    assert fit(data).cautions == ()
    assert (
        only(fit(data.replace(lower=data.lower * 8.0**load, upper=data.upper * 8.0**load))).code
        == "mixed_conditions"
    )


def test_two_small_batches_that_do_not_overlap():
    times = [90, 100, 108, 120, 950, 1000, 1100, 1180]
    assert (
        only(fit(LifeData(times, times, covariates={"volts": [9] * 4 + [5] * 4}))).code == "mixed_conditions"
    )


def test_what_the_reader_saw_comes_first_and_stops_the_search_for_remedies():
    readings = Caution("not_life_data", "These are readings.")
    data = LifeData([1, 2, 3], [1, 2, 3], cautions=[readings])
    assert (fit(data).cautions, verdict(fit(data)).pattern) == ((readings,), "withheld")
    with pytest.raises(NoEstimate, match="These are readings") as refusal:
        fit(data.replace(lower=[0, 2, 3], upper=[0, 2, 3]))
    assert refusal.value.remedies == ()


def test_an_exponential_that_passes_its_test_is_not_offered_as_evidence_of_the_trend():
    data = read_life_data(Path(__file__).parents[3] / "data" / "life" / "twenty_six_times.csv")
    text = only(fit(data, "exponential")).text
    assert "does not show a constant hazard rate" in text and "fitted hazard curve" not in text
