"""Units, directives and engineers' names. The expected values are worked out here from the definitions of the units."""

import math
import pickle
import random
import re

import pytest
from pytest import approx

from relia_core import LifeData, ModelError, ReliaError, System, Weibull, fit
from relia_core.lifetimes import FAMILIES
from relia_core.systems import parse_model
from relia_core.systems.editing import TOP_PLACE, add_block, make_redundant, rename, set_life
from relia_core.systems.editing.fitted import fill_block, join_lives, model_of_lives
from relia_core.systems.language.rewriting import in_unit, with_mission, with_unit

HOURS = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1,
    "days": 24,
    "weeks": 168,
    "months": 730.5,
    "years": 8766,
}
SPELLINGS = {
    "seconds": "s sec Seconds",
    "minutes": "min mins minute",
    "hours": "h hr HRS hours",
    "days": "d day Days",
    "weeks": "wk week",
    "months": "mo months",
    "years": "y yr year YEARS",
}


def life(text, head="@unit hours"):
    return System.parse(f"{head}\nsystem = {text}").structure.top.lifetime


@pytest.mark.parametrize(
    ("written", "per_hour"),
    [
        ("500 FIT", 5e-7),
        ("500fit", 5e-7),
        ("2.5 FPMH", 2.5e-6),
        ("2.5 failures per million hours", 2.5e-6),
        ("2.5 per 10^6 h", 2.5e-6),
        ("2.5/1e6 hours", 2.5e-6),
        ("2.5 per 1,000,000 hours", 2.5e-6),
        ("1e-4 per hour", 1e-4),
        ("1e-4 1/h", 1e-4),
        ("1e-4 h^-1", 1e-4),
        ("1/5000 h", 2e-4),
        ("3/year", 3 / 8766),
        ("1 failure per day", 1 / 24),
        ("2 %/1000 h", 2e-5),
        ("2% per annum", 2 / 876_600),
        ("(500 FIT)", 5e-7),
    ],
)
def test_a_rate_is_converted_with_one_rounding(written, per_hour):
    assert life(f"exponential(rate={written})").rate == per_hour


def test_every_spelling_converts_into_every_unit():
    pick = random.Random(1)
    for _ in range(300):
        unit, wanted = pick.choices(list(HOURS), k=2)
        value, word = float(f"{10 ** pick.uniform(-2, 5):.4g}"), pick.choice(SPELLINGS[unit].split())
        head, space = f"@unit {pick.choice(SPELLINGS[wanted].split())}", pick.choice(["", " ", "\t", "\xa0"])
        time = value * HOURS[unit] / HOURS[wanted]
        assert life(f"weibull(eta={value}{space}{word}, beta=2)", head).eta == approx(time, rel=1e-14)
        rate = life(f"exponential(rate={value}{pick.choice([' per ', '/', ' / '])}{word})", head).rate
        assert rate == approx(value * HOURS[wanted] / HOURS[unit], rel=1e-14)
        model = parse_model(f"@mission {value} {word}  # first\nsystem = 0.9\n{head}")
        assert (model.unit, model.mission) == (wanted, approx(time, rel=1e-14))


@pytest.mark.parametrize(
    ("head", "written", "mean"),
    [
        ("@unit km", "1000 miles", 1609.344),
        ("@unit cycles", "2 million cycles", 2e6),
        ("@unit hours\n@usage 120 cycles per day", "6000 cycles", 1200),
        ("@unit cycles\n@usage 120 cycles/day", "1 week", 840),
        ("@unit km\n@usage 15000 km per year\n@usage 4 starts per day", "1461 starts", 15000),
        ('@unit "print jobs"\n@usage 30 "print jobs" per 2 hours', "1 day", 360),
        ('@unit days\n@usage 8 "running hours" per day', '400 "running hours"', 50),
    ],
)
def test_distances_counts_and_usage_rates(head, written, mean):
    assert life(f"exponential(mean={written})", head).mean == approx(mean, rel=1e-14)


@pytest.mark.parametrize(
    ("written", "reliability"),
    [
        ("Exponential(MTBF=1000)", math.exp(-0.5)),
        ("EXPONENTIAL(mttf=1000)", math.exp(-0.5)),
        ("exponential(Lambda=0.001)", math.exp(-0.5)),
        ("exponential(λ=0.001)", math.exp(-0.5)),
        ("exponential(scale=1000)", math.exp(-0.5)),
        ("Weibull(Scale=1000, Shape=2)", math.exp(-0.25)),
        ("weibull(mttf=1000, beta=2)", math.exp(-math.pi / 16)),
        ("weibull(mttf=1100, beta=2, threshold=100)", math.exp(-0.04 * math.pi)),
        ("weibull_lfp(p=50%, scale=1000, shape=2)", 0.5 + 0.5 * math.exp(-0.25)),
        ("normal(mean=500, sd=1 day)", 0.5),
        ("gamma(Shape=1, SCALE=1000)", math.exp(-0.5)),
        ("K_of_N(2,95%,90 %,80 per cent)", 0.967),
        ("Standby(2 * 90%, Switch=50%)", 0.945),
        ("Network(in -> out: Fixed(Unreliability=1%))", 0.99),
        ('hazard("0.001", start=10 days)', math.exp(-0.26)),
    ],
)
def test_engineers_words(written, reliability):
    assert System.parse(f"@unit hours\nsystem = {written}").reliability(500) == approx(reliability)


def test_a_percentage_keeps_every_nine():
    for nines in range(1, 60):
        assert System.parse(f"system = 99.{'9' * nines}%").unreliability() == approx(
            10.0 ** -(nines + 2), abs=0
        )


def test_a_name_on_the_next_line_or_in_a_comment_is_no_unit():
    text = 'h = 0.9\nd = 0.8  # 5 years @unit days\n"@unit" = 0.5\nyears = 1\nsystem = series(h, d, "@unit", years)'
    assert (System.parse(text).reliability(), parse_model(text).unit) == (approx(0.36), None)


def test_a_fit_holds_a_weibulls_mean_only_with_its_shape():
    with pytest.raises(ReliaError, match="Fix beta too"):
        fit(LifeData.from_times(failures=[1, 2, 3]), "weibull", fixed={"mean": 2})
    assert Weibull(mean=1000, beta=0.5).eta == approx(500)


ADVICE = [
    ("series(0,9, 0,8)", "0,9", "decimal point: 0.9"),
    ("k_of_n(2,0,9,0,9,0,8)", "0,9", "decimal point: 0.9"),
    ("series(99,5%, s)", "99,5%", "99.5%"),
    ("standby(2 * s, switch=0,98)", "0,98", "0.98"),
    ("weibull(eta=1,000, beta=2)", "1,000", "Write 1000"),
    ("weibull(eta=1,5 years, beta=2)", "1,5 years", "1.5 years"),
    ("exponential(mean=25 000)", "000", "25000"),
    ("k_of_n(2,3,s)", "3", "k_of_n(2, 3 * s)"),
    ("k_of_n(2, 3, s, 0.8, 0.7)", "3", "k_of_n(2, s, 0.8, 0.7)"),
    ("k_of_n(k=2, n=3, s)", "n", "n is not written"),
    ("k_of_n(100%, 3 * s)", "100%", "not a percentage"),
    ("repairable(mtbf=9000, mttr=8)", "mtbf", "repairable(exponential(mtbf=9000), mttr=8)"),
    ("repairable(exponential(mtbf=9000), mttr=2 per day)", "2 per day", "repair_rate=2 per day"),
    ("parallel(2, s)", "2", "parallel(2 * s)"),
    ("parallel(2 s)", "2 s", "2 * s"),
    ("parallel(2 x s)", "x", "with a star"),
    ("series(95, s)", "95", "write 0.95"),
    ("2oo3(s)", "oo3", "k_of_n(2, 3"),
    ("s and s", "and", "series(a, b)"),
    ("exp(0.001)", "exp", "exponential(rate="),
    ("120%", "120%", "0% to 100%"),
    ("5000", "5000", "exponential(mtbf=5000)"),
    ("500 FIT", "500 FIT", "exponential(rate=500 FIT)"),
    ("exponential(rate=2.5*10^-6)", "2.5", "2.5e-6"),
    ("exponential(rate=5 years)", "5 years", "mean=5 years"),
    ("exponential(mtbf=500 FIT)", "500 FIT", "rate=500 FIT"),
    ("exponential(rate=2%)", "2%", "2% per year"),
    ("exponential(mean=5 huors)", "huors", "Did you mean 'hours'"),
    ("exponential(mean=5 m)", "m", "minutes, months"),
    ("exponential(mean=5 years 6 months)", "6", "one unit"),
    ("exponential(mean=5e5 cycles)", "5e5 cycles", "@usage 10 cycles per hour"),
    ("exponential(mtbf: 5000)", ":", "mtbf=1000"),
    ("exponential(mtbf=5, mttf=5)", "mttf=5", "same parameter"),
    ("exponential(mttf=500, location=100)", "mttf", "location + 1 / rate"),
    ("exponential(mtbf=5000, mttr=8)", "mttr", "repairable(exponential(mtbf=5000), mttr=8)"),
    ("weibull(eta=1000 h beta=2)", "beta", "comma"),
    ("weibull(eta=1000, shape=2 h)", "2 h", "Write shape=2"),
    ("weibull(eta=1000, beta=200%)", "200%", "plain number"),
    ("weibull(lambda=1000, beta=2)", "lambda", "several meanings"),
    ("weibull(mtbf=1000, beta=2)", "mtbf", "write mttf"),
    ("lognormal(mu=5 years, sigma=1)", "5 years", "ln t"),
    ("lognormal(scale=5, shape=1)", "scale", "Minitab"),
    ("s\nunit = days", "unit = days", "@unit days"),
    ("s\nmission = 2 years", "mission = 2 years", "@mission 2 years"),
    ("s\n@unit days", "@unit days", "already given on line 1"),
    ("s\n@mision 5", "@mision 5", "Did you mean 'mission'"),
    ("s\n@mission", "@mission", "needs a value"),
    ("s\n@mission -5", "-5", "0 or more"),
    ("s\n@mission 1,000", "1,000", "no commas"),
    ("s\n@mission 5 FIT", "5 FIT", "length of time"),
    ("s\n@usage 8 hours per day", "8 hours per day", "is fixed"),
    ("s\n@usage 0 km per day", "0 km per day", "above 0"),
    ("s\n@usage 5 km/h\n@usage 9 miles/day", "9 miles/day", "already link"),
    ("s @mission 5", "@", "line of its own"),
]


@pytest.mark.parametrize(("written", "place", "advice"), ADVICE)
def test_a_slip_gets_its_own_advice(written, place, advice):
    text = f"@unit hours\ns = 0.9\nsystem = {written}"
    with pytest.raises(ModelError, match=re.escape(advice)) as caught:
        System.parse(text)
    span = pickle.loads(pickle.dumps(caught.value)).span
    assert text[span.start : span.end] == place


@pytest.mark.parametrize("text", ["system = exponential(mean=5 years)", "@mission 5 years\nsystem = 0.9"])
def test_a_unit_needs_the_models_unit(text):
    with pytest.raises(ModelError, match="@unit years"):
        System.parse(text)


@pytest.mark.parametrize(
    ("written", "caution"),
    [
        ("lognormal(mu=5000, sigma=1)", f"write mu={math.log(5000):.4g}"),
        ("lognormal(mu=8, sigma=300)", "spread of ln t"),
        ("weibull(eta=1.5, beta=1000)", "write eta=1000, beta=1.5"),
        ("exponential(rate=5000)", "write mean=5000"),
        ("exponential(mean=2e-5)", "write rate=2e-5"),
        ("exponential(rate=1e-6 FIT)", "1e-6 per hour"),
        ("exponential(rate=30% per year)", f"write {-100 * math.log(0.7):.4g}%"),
        ("standby(2 * 0.9, switch=2%)", "switch=0.98"),
        ("parallel(0,1, 0.9)", "decimal point: 0.1"),
        ("repairable(exponential(mean=8), mttr=1 year)", "longer than the mean life"),
        (
            "series(life, repairable(life, repair_rate=1e-4))\nlife = weibull(eta=900, beta=2)",
            "longer than the mean life",
        ),
        ("repairable(exponential(mtbf=100), mttr=1 day)", "write mttf=76"),
        ("1e-6", "fixed(unreliability=1e-6)"),
        ("weibull(eta=3, beta=2)\n@mission 1 year", "far beyond the life of every block"),
    ],
)
def test_an_implausible_value_draws_a_caution(written, caution):
    (notice,) = System.parse(f"@unit hours\nsystem = {written}").notices
    assert caution in notice.message


@pytest.mark.parametrize(
    "text",
    [
        "@unit years\nsystem = series(exponential(rate=12), weibull(eta=2, beta=12))",
        "@unit hours\n@mission 20 years\nsystem = Repairable(exponential(MTBF=900), MTTR=8)",
        "@unit cycles\nsystem = lognormal(mu=23, sigma=2)",
        "@unit hours\n@mission 3000\nsystem = standby(40 * exponential(mean=100))",
        "@unit hours\nsystem = series(exponential(rate=0.1 FIT), fixed(unreliability=1e-9), 0.01)",
    ],
)
def test_an_unusual_but_real_value_draws_none(text):
    assert System.parse(text).notices == ()


def test_a_converted_model_is_the_same_system():
    pick = random.Random(2)
    blocks = [family.example().expression() for family in FAMILIES.values()] + [
        "weibull(coefficient=0.006, beta=0.5, location=(20))",
        "Weibull(rate=1e-3, shape=2)",
        "exponential(mtbf=2 years)",
        "beta(a=2, b=3)",
        'hazard("1e-4 + 1e-6*sqrt(t)", start=5)',
        "95%",
    ]
    for block in blocks * 2:
        unit, new = pick.sample(list(HOURS), 2)
        before = System.parse(text := f"@unit {unit}\n@mission 700  # kept\nsystem = {block}")
        after, ratio = System.parse(in_unit(text, unit, new)), HOURS[unit] / HOURS[new]
        assert (after.structure.model.unit, after.structure.model.mission) == (new, approx(700 * ratio))
        for t in (0.4, 700):
            assert after.reliability(t * ratio) == approx(before.reliability(t), rel=1e-7), block


def test_directives_are_written_in_place():
    text = "# Times are in years of 365.25 days.\r\nsystem = 0.9"
    stated = with_mission(with_unit(text, "km"), 0.1 + 0.2)
    assert stated == "@unit km\n@mission 0.30000000000000004\n# Times are in km.\r\nsystem = 0.9"
    assert with_unit(note := "# Repair times are in hours", "days") == f"@unit days\n{note}"
    assert with_mission(kept := "@unit days\n@mission 2 weeks", 14) == kept


def test_edits_keep_directives_and_written_units():
    head, pump = "@unit days  # calendar\n@mission 2 years\n", "Weibull(Scale=3 years, shape=2)"
    text = f"{head}pump = {pump}\nsystem = series(pump, 99.9%)"
    for edit in (
        lambda s: add_block(s, TOP_PLACE, "series", "chip", "exponential(rate=500 FIT)"),
        lambda s: make_redundant(s, TOP_PLACE, "parallel"),
        lambda s: rename(s, "pump[1]", "main pump"),
    ):
        text = edit(System.parse(text).structure)
        assert text.startswith(head) and pump in text and "99.9%" in text
    text = set_life(System.parse(text).structure, "main pump[1]", "weibull(eta=4 years, beta=2)")
    assert "Weibull(Scale=4 years, shape=2)" in text
    one = math.exp(-0.25) * 0.999 * math.exp(-500e-9 * 2 * 8766)
    assert System.parse(text).reliability(730.5) == approx(1 - (1 - one) ** 2)


def test_failure_modes_go_in_series_under_free_names():
    modes = {"a": "0.9", "system": "0.8", 'a"': "0.5"}
    assert System.parse(model_of_lives("system", modes)).reliability() == approx(0.36)
    structure = System.parse("a = 0.7\nsystem = parallel(2 * a)").structure
    assert System.parse(fill_block(structure, "a[1]", modes)).reliability() == approx(1 - 0.64**2)
    joined = join_lives(structure, TOP_PLACE, "parallel", "my data", modes)
    assert System.parse(joined).reliability() == approx(1 - 0.09 * 0.64)


def test_a_filled_block_keeps_its_repair():
    structure = System.parse("@unit hours\nsystem = repairable(exponential(mtbf=5), mttr=1 day)").structure
    life = "exponential(mean=216)"
    assert System.parse(fill_block(structure, "system", {"a": life})).availability() == approx(0.9)
    assert System.parse(fill_block(structure, "system", {"a": life, "b": life})).availability() == approx(
        0.81
    )


def test_fuzzed_units_are_refused_in_place_or_understood():
    text = """@unit days
@usage 120 cycles per day
@mission 1.5 years # long
a = Weibull(scale=2 million cycles, shape=2)
b = exponential(lambda=2.5 failures per 1e6 hours)
system = k_of_n(2, a, 99.5%, standby(2 * b, switch=98 %))"""
    pick, understood = random.Random(3), 0
    tokens = re.findall(r"\w+|\s|.", text)
    words = [*tokens, *'@%/",^-0', "FIT", "1e400", "1e-400", "1e-320", "9" * 400, "per", "10^99", "⁻¹", "²"]
    for _ in range(3000):
        pieces = list(tokens)
        for _ in range(pick.randint(1, 2)):
            at = pick.randrange(len(pieces) + 1)
            pieces[at : at + pick.choice([0, 1, 1, 3])] = pick.choices(words, k=pick.randint(0, 2))
        try:
            system = System.parse(changed := "".join(pieces))
        except ModelError as error:
            assert 0 <= error.span.start <= error.span.end <= len(changed)
            continue
        understood += 1
        assert 0 <= system.reliability(100) <= 1 and all(notice.message for notice in system.notices)
    assert understood > 100
