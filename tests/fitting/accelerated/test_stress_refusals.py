"""Tests that cannot be fitted, and requests that cannot be met: each message has its cause and its place."""

import math
import pickle

import pytest

from relia_core import LifeData, ReliaError, fit_accelerated, read_accelerated_data
from relia_core.fitting import NoEstimate
from tests.fitting.accelerated.cases import fitted, published

FOUR = "hours,s\n900,{}\n700,{}\n200,{}\n150,{}"


@pytest.mark.parametrize(
    ("text", "stresses", "message"),
    [
        (FOUR.format(85, 85, 85, 85), {"s": "arrhenius"}, '"s" has only one level, 85 °C, from line 2'),
        (FOUR.format(*"AAAA"), {"s": "factor"}, '"s" has only one level'),
        (
            FOUR.format(85, -300, 99, 99),
            {"s": "arrhenius"},
            'Line 3: "s" is -300 °C, which is at or below absolute zero',
        ),
        (
            FOUR.format(0, 85, 99, 99),
            {"s": "arrhenius_kelvin"},
            "Line 2: .* 0 K, which is at or below absolute zero",
        ),
        (FOUR.format(0, 0, 9, 9), {"s": "log"}, "Line 2 and 1 more row: .* must be above 0.* linear"),
        (FOUR.format(85, 85, "", 99), {"s": "linear"}, 'Line 4: "s" is blank'),
        (
            FOUR.format(85, "8o", 99, 99),
            {"s": "arrhenius"},
            'Line 3: "s" is "8o", which is not a finite number',
        ),
        (FOUR.format("9 V", "9 V", "12 V", "1 kV"), {"s": "log"}, 'Line 5: "s" is "1 kV", .* in V'),
        (FOUR.format(1, 1, 2, 2), {"hours": "log"}, "'hours' is being read as the time column"),
        (FOUR.format(1, 1, 2, 2), {"volts": "log"}, "No column is named 'volts'. Choose from 's'"),
        (FOUR.format(1, 1, 2, 2), {"s": "arhenius"}, "Did you mean 'arrhenius'"),
        ("hours,s\n0,1\n700,1\n200,2\n150,2", {"s": "log"}, r"failure at time 0 \(line 2\)"),
        ("hours,s\n900,1\n200,2", {"s": "log"}, "pass exactly through every failure"),
        (
            "hours,a,b\n900,1,5\n700,1,5\n200,2,7\n150,2,7",
            {"a": "log", "b": "linear"},
            '"a" and "b" are confounded',
        ),
        ("hours,state,s\n90,S,1\n90,S,2", {"s": "log"}, "No unit has failed"),
        ("hours,state,s\n90,F,A\n70,F,A\n99,S,B", {"s": "factor"}, r"No unit failed at s = B \(line 4\)"),
        (
            "hours,state,s\n90,F,2\n70,F,2\n99,S,1\n99,S,3",
            {"s": "log"},
            "only one level.*both lower and higher",
        ),
        (
            "hours,state,a,b\n90,F,1,5\n70,F,1,5\n20,F,2,7\n15,F,2,7\n99,S,1,3",
            {"a": "log", "b": "linear"},
            r'At a = 1, b = 3 \(line 6\) no unit failed.*"a" and "b".*no finite slope',
        ),
        (
            "lower,upper,s\n90,90,1\n70,70,1\n0,10,2\n0,10,2",
            {"s": "log"},
            r"s = 2 \(line 4\) every unit had failed when first checked.*exponent is above",
        ),
        (
            "lower,upper,s\n0,10,1\n10,,1\n10,,1\n0,10,2\n0,10,2\n10,,2",
            {"s": "log"},
            "Nothing shows how much lives vary",
        ),
    ],
)
def test_a_file_that_cannot_be_fitted(text, stresses, message):
    with pytest.raises(ReliaError, match=message):
        fit_accelerated(read_accelerated_data(text, stresses), "weibull", stresses)


def test_one_shot_tests_that_show_no_ageing():
    lower, upper = [0, 10, 0, 20] * 2, [10, math.inf, 20, math.inf] * 2
    data = LifeData(lower, upper, [6, 4, 3, 7, 8, 2, 6, 4], covariates={"s": [1] * 4 + [2] * 4})
    with pytest.raises(NoEstimate, match="do not show failures growing with age"):
        fit_accelerated(data, "lognormal", {"s": "log"})
    assert fit_accelerated(data, "exponential", {"s": "log"}).coefficients[1] < 0


def test_right_truncated_failures_that_do_not_thin_out():
    times = [10, 80, 90, 95, 99] * 2
    data = LifeData(times, times, right_truncation=100, covariates={"s": [1] * 5 + [2] * 5})
    with pytest.raises(NoEstimate, match="truncated data say too little"):
        fit_accelerated(data, "weibull", {"s": "log"})


def test_a_row_of_no_units_is_ignored_whatever_its_stress():
    data = LifeData([9, 7, 2, 1, 5], [9, 7, 2, 1, 5], [1, 1, 1, 1, 0], covariates={"s": [1, 1, 2, 2, -1]})
    test = fit_accelerated(data, "lognormal", {"s": "log"})
    assert (test.at(s=1).median, len(test.levels)) == (pytest.approx(math.sqrt(63)), 2)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda test: test.at(volts=35), "No value is given for 'celsius'"),
        (lambda test: test.at(volts=35, celcius=40), "Did you mean 'celsius'"),
        (lambda test: test.at(volts=35, celsius=-274), "below absolute zero"),
        (lambda test: test.at(volts=35, celsius="104 °F"), "Give a number in °C"),
        (lambda test: test.at(volts=35, celsius=-273.1), "past the range of numbers"),
        (lambda test: test.at(volts=0, celsius=40), "must be above 0"),
        (lambda test: test.at(volts=math.nan, celsius=40), "Give one finite number"),
        (lambda test: test.at(40), "Give each stress by name"),
        (lambda test: test.bounds("mean"), r"use at\(...\)"),
        (lambda test: test.bounds("b1", kind="exact"), "do not apply to an accelerated test"),
        (lambda test: test.bounds("b1", level=90), "write 0.9"),
        (lambda test: test.refit("gamma"), "Choose from weibull, lognormal, loglogistic, exponential"),
        (lambda test: fit_accelerated(test.data), "Give each column with its transform"),
    ],
)
def test_a_request_that_cannot_be_met(ask, message):
    with pytest.raises(ReliaError, match=message):
        ask(fitted("tantalum"))


def test_a_refusal_can_be_sent_to_another_process():
    data, stresses, _ = published("one_failing_level")
    with pytest.raises(NoEstimate) as caught:
        fit_accelerated(data, "weibull", stresses)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
