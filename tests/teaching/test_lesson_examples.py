"""The figures of examples K to R, against calculations that use none of Relia's mathematics."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from relia_core import ReliaError, System, read_life_data, read_repair_data
from relia_core.teaching.examples import EXAMPLES
from tests.teaching.test_examples import answers, assert_sound


def said(letter, step, **changed):
    return [answer.value for answer in EXAMPLES[letter].solve(**changed).steps[step - 1].answers]


def column(letter, step, place, **changed):
    return [
        float(row[place].replace(",", ""))
        for row in EXAMPLES[letter].solve(**changed).steps[step - 1].table.rows
    ]


@pytest.mark.parametrize("moved", [500, 100, 850])
def test_the_weibull_analysis(moved):
    failures, ranks, reverse = [420, 660, 850, 1070, 1340], [0], []
    units = sorted([(t, "failed") for t in failures] + [(t, "suspended") for t in (moved, 1400, 1400)])
    for place, (_, state) in enumerate(units):
        if state == "failed":
            reverse.append(8 - place)
            ranks.append(ranks[-1] + (9 - ranks[-1]) / (1 + reverse[-1]))
    failed = (np.array(ranks[1:]) - 0.3) / 8.4
    y = np.log(-np.log(1 - failed))
    line = stats.linregress(y, np.log(failures))
    law = stats.weibull_min(1 / line.slope, scale=math.exp(line.intercept))
    assert column("K", 1, 1, moved=moved) == reverse
    for step, expected in ((1, ranks[1:]), (2, failed), (3, y)):
        assert column("K", step, 2, moved=moved) == approx(expected, rel=6e-4)
    assert answers("K", 4, moved=moved) == approx([1 / line.slope, math.exp(line.intercept)], rel=1e-5)
    assert answers("K", 5, moved=moved) == approx([law.ppf(0.1), law.mean()], rel=1e-5)


def test_the_decision_rests_on_the_bound():
    verdicts = [said("K", 6, required=life)[2] for life in (100, 400, 500)]
    assert verdicts == ["Shown", "Not yet shown", "Not met"]
    # With no suspension among the failures, the bound's pivot can be simulated directly.
    y = np.log(-np.log(1 - (np.arange(1, 6) - 0.3) / 8.4))
    tenth = math.log(-math.log(0.9))
    logs = np.log(np.sort(stats.expon.rvs(size=(8, 40_000), random_state=1), axis=0)[:5])
    slopes, intercepts = np.polyfit(y, logs, 1)
    pivot = np.quantile((intercepts + slopes * tenth - tenth) / slopes, 0.9)
    slope, intercept = np.polyfit(y, np.log([420, 660, 850, 1070, 1340]), 1)
    assert float(said("K", 6, moved=1400)[1]) == approx(
        math.exp(intercept + slope * (tenth - pivot)), rel=0.04
    )


def test_normal_lognormal_and_interference():
    spring = stats.lognorm(0.5, scale=5000)
    assert answers("L", 1) + answers("L", 2) == approx(
        [stats.norm.sf(4000, 5000, 800), spring.sf(4000)], rel=1e-5
    )
    assert answers("L", 3) == approx([spring.mean(), spring.ppf(0.1)], rel=1e-5)

    def failing(mean):
        return integrate.quad(lambda x: stats.norm.pdf(x, 300, 30) * stats.norm.cdf(x, mean, 40), 100, 600)[0]

    assert answers("L", 4) == approx([failing(420), 1.4], rel=1e-5)
    assert failing(answers("L", 5)[0]) == approx(0.001, rel=1e-4)


@pytest.mark.parametrize(("moved", "t"), [(250, 600), (560, 1150)])
def test_kaplan_meier(moved, t):
    failures = [150, 340, 560, 800, 1130]
    outside = stats.ecdf(stats.CensoredData(failures, right=[moved, 450, 700, 1200, 1200])).sf
    changed, r = {"moved": moved, "t": t}, float(outside.evaluate(t))
    assert np.cumprod(column("M", 1, 3, **changed)) == approx(outside.evaluate(failures), rel=1e-3)
    assert answers("M", 2, **changed) == approx([r], rel=1e-5)
    error, interval = said("M", 3, **changed)
    plain, log_log = (outside.confidence_interval(0.9, method=method) for method in ("linear", "log-log"))
    assert float(error) == approx((plain.high.evaluate(t) - r) / stats.norm.ppf(0.95), rel=1e-3)
    assert interval == f"{log_log.low.evaluate(t):.3g} to {log_log.high.evaluate(t):.3g}"
    assert answers("M", 4, **changed)[0] == next(x for x in failures if outside.evaluate(x) <= 0.5)


def test_standby_cut_sets_importance_and_common_cause():
    pair = math.exp(-0.2) + 0.95 * integrate.quad(lambda u: math.exp(-u) * math.exp(u - 0.2), 0, 0.2)[0]
    blocks = np.array([pair, 0.9, 0.95, 0.8])

    def works(r):
        states = (up for up in product((0, 1), repeat=4) if up[0] and ((up[1] and up[2]) or up[3]))
        return sum(np.where(up, r, 1 - r).prod() for up in states)

    cuts = dict(EXAMPLES["N"].solve().steps[1].table.rows)
    assert set(cuts) == {"pumps", "filter and bypass", "valve and bypass"}
    assert answers("N", 1)[0] == approx(pair, rel=1e-5)
    assert answers("N", 3) == approx([1 - pair + 0.02 + 0.01, 1 - works(blocks)], rel=1e-5)
    birnbaum = [works(np.where(one, 1, blocks)) - works(np.where(one, 0, blocks)) for one in np.eye(4)]
    assert answers("N", 4) == approx(birnbaum, rel=5e-4)
    shared = math.exp(-0.02) * (1 - (1 - math.exp(-0.18)) ** 2)
    assert answers("N", 5) == approx([shared, 1 - (1 - math.exp(-0.2)) ** 2], rel=1e-5)
    assert System.parse(EXAMPLES["N"].solve().links[0].settings["model"]).reliability() == approx(
        works(blocks)
    )


def test_availability_replacement_and_spares():
    mttf = 2000 * math.gamma(1.4)

    def cost(age):
        def surviving(t):
            return math.exp(-((t / 2000) ** 2.5))

        return (1500 - 1300 * surviving(age)) / integrate.quad(surviving, 0, age)[0]

    best, stock = optimize.minimize_scalar(cost, bounds=(100, 4000)), stats.poisson.ppf(0.95, 4)
    assert answers("O", 1) == approx([mttf / (mttf + 24), 8766 * 24 / (mttf + 24)], rel=5e-4)
    assert answers("O", 2) == approx([1500 / mttf], rel=1e-5)
    assert answers("O", 3) == approx([cost(1000), best.x, best.fun], rel=2e-4)
    assert answers("O", 4) == approx([stock, stats.poisson.cdf(stock, 4)], rel=1e-4)
    assert said("O", 3, beta=1)[1] == "None"


def test_the_repair_history():
    ages = np.array([15, 50, 110, 190, 320, 500, 760, 1150])
    u, beta = (ages.mean() - 750) / (1500 / math.sqrt(96)), 8 / np.log(1500 / ages).sum()
    assert said("P", 2) == [f"{u:.4g}", f"{2 * stats.norm.cdf(u):.3g}", "Improving"]
    assert answers("P", 3) == approx([beta, 8 / 1500**beta], rel=1e-5)
    assert answers("P", 4) == approx([1500 / 8 / beta, 1500 / 8], rel=1e-5)
    assert answers("P", 5) == approx([8 * (2500 / 1500) ** beta - 8, 1000 * 8 * beta / 1500], rel=5e-4)
    assert said("P", 2, ages="100 200 300", quiet=100)[2] == "No trend shown"
    assert said("P", 2, ages="600 800 900 950 990", quiet=10)[2] == "Worsening"


def test_data_that_the_fit_page_lacks_travel_with_the_link(tmp_path):
    for letter in "KP":
        (tmp_path / f"{letter}.csv").write_text(EXAMPLES[letter].solve().links[0].data)
    bearings, history = read_life_data(tmp_path / "K.csv"), read_repair_data(tmp_path / "P.csv")
    assert sorted(bearings.lower[bearings.failed]) == [420, 660, 850, 1070, 1340] and bearings.units == 8
    assert (history.repairs, history.exposure) == (8, 1500)


def test_the_accelerated_test():
    slope, intercept = np.polyfit([1 / 398.15, 1 / 373.15], np.log([400, 1500]), 1)
    eta = math.exp(intercept + slope / 328.15)
    assert answers("Q", 1) + answers("Q", 2) == approx([3.75, slope * 8.617333e-5], rel=2e-4)
    assert answers("Q", 3) == approx([eta / 400, eta], rel=2e-4)
    assert answers("Q", 4) == approx([stats.weibull_min.ppf(0.1, 2.5, scale=eta)], rel=2e-4)


def test_the_demonstration_test():
    def fewest(failures, reliability):
        return next(n for n in range(2, 200) if stats.binom.cdf(failures, n, 1 - reliability) <= 0.1)

    sizes = [fewest(0, 0.95), fewest(0, 0.95**4), fewest(1, 0.95)]
    assert [answers("R", step)[0] for step in (1, 2, 3)] == sizes
    chances = 0.99 ** sizes[0], stats.binom.cdf(1, sizes[2], 0.01)
    assert said("R", 4) == [f"{100 * chance:.3g}%" for chance in chances]


@pytest.mark.parametrize(
    ("letter", "changed"),
    [
        ("K", {"failures": "5 5 9 9", "suspensions": ""}),
        ("K", {"failures": "1e-6 1e12"}),
        ("M", {"failures": "5 5", "suspensions": "", "moved": 1}),
        ("M", {"failures": "700 800", "suspensions": "900 900 900 900"}),
        ("P", {"ages": "300 100 100"}),
    ],
)
def test_awkward_lists_are_solved(letter, changed):
    assert_sound(EXAMPLES[letter].solve(**changed))


@pytest.mark.parametrize(
    ("letter", "changed", "message"),
    [
        ("K", {"failures": "0 5"}, "number 1 is 0"),
        ("M", {"t": 5000}, "beyond 1,200 hours"),
        ("P", {"ages": "998 999 1000", "quiet": 1}, "bunched"),
        ("Q", {"hot": 2000}, "no longer than"),
    ],
)
def test_inputs_with_no_answer_are_refused(letter, changed, message):
    with pytest.raises(ReliaError, match=message):
        EXAMPLES[letter].solve(**changed)
