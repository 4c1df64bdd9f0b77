"""What a model's text means, and what is said of its mistakes."""

import pickle
import random
import re

import pytest
from pytest import approx

from relia_core import ModelError, ReliaError, System
from relia_core.systems import decode_model, parse_model, read_model, working
from relia_core.systems.language.syntax import walk

TEXT = """# A plant
"feed pump" = weibull(eta=1000, beta=1.5)  # from the "maker"
válvula = 0.9
system = series("feed pump",  # runs on
                parallel(2 * válvula), network(in -> 1: 0.9, 1 -- out, in -> out: fixed(unreliability=0.5)))
"""


def grid(side):
    names = ["in", *(f"j{i}" for i in range(1, side * side - 1)), "out"]
    pairs = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    pairs += [(i, i + side) for i in range(side * side - side)]
    random.Random(1).shuffle(pairs)
    return f"system = network({', '.join(f'{names[a]} -- {names[b]}: 0.9' for a, b in pairs)})"


def entangled(count):
    pick = random.Random(1)
    pairs = [f"series(b{pick.randrange(count)}, b{pick.randrange(count)})" for _ in range(4 * count)]
    return "".join(f"b{i} = 0.5\n" for i in range(count)) + f"system = parallel({', '.join(pairs)})"


def chain(count, step):
    return (
        "a0 = 0.9\n"
        + "".join(f"a{i + 1} = {step.format(f'a{i}')}\n" for i in range(count))
        + f"system = a{count}"
    )


MISTAKES = [
    ("", 1, 1, "empty"),
    ("plant = 0.9", 1, 1, "system = plant"),
    ("pump = 0.9\nsystem = series(pumb)", 2, 17, "Did you mean 'pump'"),
    ("system = paralel(0.9)", 1, 10, "Did you mean 'parallel'"),
    ("system = series", 1, 10, "is a function"),
    ("a = series(b)\nb = parallel(a)\nsystem = a", 2, 14, "a → b → a"),
    ("a = 2 * a\nsystem = 0.9", 1, 9, "circular"),
    ("a = 0.9\nsystem = k_of_n(4, 3 * a)", 2, 17, "only 3 members"),
    ("system = k_of_n(0.9, 0.9)", 1, 17, "whole number"),
    ("a = 0.9\nsystem = k_of_n(a, a)", 2, 17, "starts with k"),
    ("system = k_of_n()", 1, 10, "empty"),
    ("system = 95", 1, 10, "write 0.95"),
    ("system = -0.1", 1, 10, "between 0 and 1"),
    ("system = 1e999", 1, 10, "finite"),
    ("system = 0,95", 1, 11, "decimal point"),
    ("system = 0.9 hours", 1, 10, "has no unit"),
    ("a = 0.9\na = 0.8", 2, 1, "already defined on line 1"),
    ("a =\nsystem = 0.9", 1, 4, "ends too soon"),
    ("feed pump = 0.9", 1, 6, "double quotes"),
    ("P-101 = 0.9", 1, 2, "hyphen"),
    ('system = "pump', 1, 10, "Close the quotes"),
    ('system = ""', 1, 10, "nothing between"),
    ("a = series(0.9, 0.8\nsystem = a", 1, 11, "still open on line 2"),
    ("system = series(0.9,", 1, 16, "never closed"),
    ("system = series(0.9))", 1, 21, "No bracket is open"),
    ("system = series(0.9 0.8)", 1, 21, "comma"),
    ("a = 0.9\nsystem = series(a * 2)", 2, 19, "count first"),
    ("system = series(2.5 * 0.9)", 1, 17, "whole number"),
    ("system = 2 * 0.9", 1, 10, "how they are joined"),
    ("system = weibull(1000, 2)", 1, 18, "needs its name"),
    ("system = weibull(alpha=1, beta=2)", 1, 18, "two meanings"),
    ("system = weibull(eta=1, beta=-2)", 1, 30, "above 0"),
    ("system = weibull(eta=1, eta=2)", 1, 25, "twice"),
    ("system = weibull(beta=2)", 1, 10, "has no scale"),
    ("system = exponential(rate=1/100)", 1, 28, "no arithmetic"),
    ("system = exponential(rate=x)", 1, 27, "plain number"),
    ("system = fixed(0.9, 0.8)", 1, 10, "one number"),
    ("system = hazard(t)", 1, 10, "in quotes"),
    ("system = hazard(\"__import__('os')\")", 1, 17, ""),
    ("system = standby(2 * 0.9, swich=1)", 1, 27, "Did you mean 'switch'"),
    ("system = standby(2 * 0.9, switch=98)", 1, 34, "write 0.98"),
    ("system = standby(2 * 0.9, dormancy=2)", 1, 36, "cold"),
    ("a = 0.9\nsystem = standby(a, a)", 2, 18, r"standby\(2 \* a\)"),
    ("a = 0.9\nsystem = series(a, standby(series(a, 0.9), 0.8))", 2, 28, "nowhere else"),
    ("system = network(in -> x: 0.9, out -> x: 0.9)", 1, 10, "no path from in to out"),
    ("system = network(in -> Out: 0.9)", 1, 10, "no link touches 'out'"),
    ("system = network(in -> x -> out)", 1, 26, "each link by itself"),
    ("system = network(in -> out: 2 * 0.9)", 1, 29, "how they are joined"),
    ("system = network(0.9)", 1, 18, "only links"),
    ("system = series(in -> out: 0.9)", 1, 17, "Only a network"),
    ("s = 0.9\nt = series(s, 0.8)\nsystem = series(s, parallel(2 * t))", 3, 29, r"1 \* s inside t.*To share"),
    ("s = 0.9\nsystem = parallel(2 * series(s, 0.8), 2 * series(s, 0.7))", 2, 19, "unclear"),
]


@pytest.mark.parametrize(("text", "line", "column", "words"), MISTAKES)
def test_mistake_names_its_place_and_remedy(text, line, column, words):
    with pytest.raises(ModelError, match=words or None) as caught:
        System.parse(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert str(pickle.loads(pickle.dumps(caught.value))).startswith(f"Line {line}, column {column}: ")


LIMITS = {
    "copies": ("system = series(20001 * 0.9)", "20,000 blocks"),
    "factors": ("system = series(" + "1e9 * " * 5000 + "0.9)", "20,000 blocks"),
    "nested copies": (chain(40, "parallel(10 * {})"), "20,000 blocks"),
    "copies of copies": (chain(3000, "2 * {}"), "20,000 blocks"),
    "groups": ("system = series(19000 * " + "series(" * 90 + "0.9" + ")" * 91, "200,000 groups"),
    "brackets": ("system = " + "series(" * 50_000, "100 levels"),
    "levels": ("system = " + "series(" * 101 + "0.9" + ")" * 101, "100 levels"),
    "levels by name": (chain(3000, "series({})"), "100 levels"),
    "characters": ("#" * 2_000_001, "2,000,000"),
    "wide network": (grid(30), "too wide"),
    "large network": (grid(12), "too wide"),
    "sharing": (entangled(120), "entangled"),
    "vote": ("system = k_of_n(5000, 5000 * 0.9, 5000 * 0.8)", "states"),
    "spares": ("system = standby(200 * weibull(eta=1, beta=2))", "100 spares"),
    "kinks": ("system = standby(60 * beta(a=2, b=2))", "work limit"),
}


@pytest.mark.parametrize("case", LIMITS)
def test_limits(case):
    with pytest.raises(ModelError, match=LIMITS[case][1]):
        System.parse(LIMITS[case][0])


@pytest.mark.parametrize(
    "text",
    [
        "system = " + "series(1 * " * 100 + "fixed(0.9)" + ")" * 100,
        "system = " + "standby(" * 100 + "0.9" + ")" * 100,
        "system = " + "network(in -> out: " * 100 + "0.9" + ")" * 100,
        chain(100, "parallel({0}, {0})"),
        chain(3000, "{}"),
        chain(3000, "1 * {}"),
    ],
    ids=range(6),
)
def test_deep_models_are_worked_out(text):
    system = System.parse(text)
    assert working(system)[-1].reliability == system.reliability() == approx(0.9)
    assert len(system.single_points_of_failure()) == len(system.minimal_cut_sets()) == 1


def test_long_thin_models_are_worked_out():
    paths = ", ".join([f"in -> x{i}: 0.01" for i in range(700)] + [f"x{i} -> out: 0.1" for i in range(700)])
    assert System.parse(f"system = network({paths})").unreliability() == approx(0.999**700)
    shared = "s = 0.9\nsystem = parallel(series(s, 1500 * 0.999), series(1500 * 0.999, s))"
    assert System.parse(shared).reliability() == approx(0.9 * (1 - (1 - 0.999**1500) ** 2))
    assert System.parse(grid(8)).reliability() == approx(0.975661264482072, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "names", "reliability"),
    [
        ("system = series(1 * a, parallel(2 * a))", ["a[1]", "a[2]", "a[3]"], 0.9 * 0.99),
        ("spare = 1 * a\nsystem = parallel(a, spare)", ["a", "spare"], 0.99),
        ("both = 2 * a\nsystem = series(parallel(both), k_of_n(both, k=1))", ["a[1]", "a[2]"], 0.99),
        ("b = a\nsystem = series(a, b)", ["a"], 0.9),
        (
            "t = series(a, parallel(a, 0.5))\nsystem = parallel(2 * t)",
            ["a[1]", "block 1", "a[2]", "block 2"],
            0.99,
        ),
        ("t = series(1 * a)\nsystem = series(a, 2 * (1 * t),)", ["a", "a[1]", "a[2]"], 0.729),
        ('"a[1]" = 0.5\nsystem = series("a[1]", 1 * a)', ["a[1]", "a[2]"], 0.45),
    ],
)
def test_copies_and_names(text, names, reliability):
    system = System.parse(f"a = 0.9\n{text}")
    assert [block.name for block in system.structure.blocks] == names
    assert system.reliability() == approx(reliability)


def test_parts_are_tied_to_the_text():
    structure = System.parse(TEXT).structure
    model, copy = structure.model, structure.parts["válvula[2]"]
    assert [model.source(span) for span in model.comments] == ["# A plant", '# from the "maker"', "# runs on"]
    assert (copy.definition, model.source(copy.copied_by.span)) == ("válvula", "2 * válvula")
    assert [model.source(use.span)[:11] for use in structure.top.uses] == [
        '"feed pump"',
        "parallel(2 ",
        "network(in ",
    ]
    assert [link[:4] for link in structure.parts["network 1"].links] == [
        ("in", "1", False, 0),
        ("1", "out", True, None),
        ("in", "out", False, 1),
    ]
    edited = model.edited((copy.expression.span, "0.75"), (copy.copied_by.count.span, "10"))
    assert edited == TEXT.replace("a = 0.9", "a = 0.75").replace("2 *", "10 *")


def test_shared_parts():
    system = System.parse("a = 0.9\ng = series(a, 0.8)\nsystem = parallel(series(g, 0.7), g)")
    assert system.structure.shared == {"g", "a", "block 1"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("system = series(a, a)", r"Line 2: a appears 2 times.*2 \* a"),
        ("system = 0.8", "Line 1: a is not part"),
        ("b = a\nsystem = b", "another name"),
        ("system = parallel(a, 2 * a)", "also copied"),
        ("system = network(in -> out: a, in -- y: 0.9)", "from in to y is on no path"),
        ("system = series(a, normal(mu=1, sigma=1))", "15.9% to negative times"),
        ('system = series(a, hazard("exp(-t)"))', "never fail"),
    ],
)
def test_notices(text, words):
    (notice,) = System.parse(f"a = 0.9\n{text}").notices
    assert re.search(words, str(notice))


SAVED = {
    "plain": TEXT.encode(),
    "mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": TEXT.encode("utf-16-be"),
    "old mac": TEXT.replace("\n", "\r").encode(),
    "word": TEXT.replace('"feed pump"', "“feed\xa0pump”")
    .replace(" = ", "\xa0=\t")
    .replace("--", "–")
    .encode("cp1252"),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_editors_save_them(form):
    importance = System.parse(decode_model(SAVED[form])).importance(100)
    assert importance == System.parse(TEXT).importance(100)


def test_spans_fit_text_that_was_pasted():
    model = parse_model("\ufeff“a b” = 0.9\r\nsystem = 2 × “a b”\r\n")
    assert model.source(model.definitions["system"].value.span) == "2 × “a b”"


def test_what_is_not_a_model(tmp_path):
    for attempt, words in [
        (lambda: decode_model(b"PK\x03\x04word"), "not plain text"),
        (lambda: decode_model(b" " * 9_000_000), "too large"),
        (lambda: read_model(tmp_path / "none.rbd"), "cannot be read"),
        (lambda: System.parse(None), "Give its text"),
    ]:
        with pytest.raises(ReliaError, match=words):
            attempt()


def test_fuzzed_text_is_refused_in_place_or_understood():
    pick, understood = random.Random(1), 0
    words = [
        *re.findall(r"\w+|\s|->|.", TEXT),
        *"()=,*:\"'#\n\r\x00²٣.+-k0",
        "k_of_n",
        "standby",
        "1e400",
        "-.",
    ]
    for _ in range(4000):
        pieces = re.findall(r"\w+|\s|->|.", TEXT)
        for _ in range(pick.randint(1, 3)):
            at = pick.randrange(len(pieces) + 1)
            pieces[at : at + pick.choice([0, 1, 1, 3, 99])] = pick.choices(words, k=pick.randint(0, 2))
        text = "".join(pieces)
        try:
            system = System.parse(text)
        except ModelError as error:
            assert 0 <= error.span.start <= error.span.end <= len(text)
            continue
        understood += 1
        assert 0 <= system.reliability(100) <= 1
        model = system.structure.model
        for expression in walk(model.definitions["system"].value):
            again = parse_model(f"x = {model.source(expression.span)}").definitions["x"].value
            assert type(again) is type(expression)
    assert understood > 100
