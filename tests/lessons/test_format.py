"""The lesson format: what it computes, the slips that it names, and what it never passes on."""

import math
import re

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from scipy import stats

from relia_core import ReliaError
from relia_core.teaching.lessons.arithmetic import work_out
from relia_core.teaching.lessons.parts import Markup, PredictionBlock, RevealBlock, ViewReference
from relia_core.teaching.lessons.reading import read_lesson
from relia_core.teaching.lessons.slides import slides_of
from relia_ui.learn.checking import slips_in_lesson
from relia_ui.learn.markdown import markdown_of
from relia_ui.learn.views import stage_of
from tests.lessons.samples import HEAD, hostile

seeded = settings(max_examples=150, deadline=None, database=None)
ASKED = "::: predict\nWhich?\n\n- [x] This\n- [ ] That\n\nBecause.\n:::"


def read(body):
    return read_lesson(HEAD + body, "a.md", ["median", "fleet"])


def shown(lesson):
    blocks = [block.prompt if isinstance(block, RevealBlock) else block for block in lesson.blocks()]
    return markdown_of(block for block in blocks if isinstance(block, Markup))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2 + 2^3^2 / 4", 124),
        ("mean(weibull(eta=2, beta=2))", math.sqrt(math.pi)),
        ("mean(gamma(shape=2, scale=3)) + gamma(4)", 12),
        ("design_life(exponential(rate=0.001, location=200), 0.95)", 200 - 1000 * math.log(0.95)),
        ("choose(5, 2) * factorial(3) + round(2.5)", 63),
        ("chi2_quantile(0.9, 4)", stats.chi2.ppf(0.9, 4)),
        ("beta_quantile(0.5, 1, 10)", 1 - 0.5**0.1),
        ("normal_cdf(normal_quantile(0.3) + 1)", stats.norm.cdf(stats.norm.ppf(0.3) + 1)),
        ("poisson_cdf(1, 2) + binomial_cdf(1, 5, 0.5)", 3 * math.exp(-2) + 6 / 32),
    ],
)
def test_formulas(formula, expected):
    assert work_out(formula, {}) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("body", "written"),
    [
        (
            "{{ 2*3*4 }} {{ 262980 }} {{ 1234.56 }} {{ 0.99912346 }} {{ -1/3 }}",
            "24 262,980 1,235 0.9991235 −0.3333",
        ),
        ("{{ 1234.56 : 2 figures }} {{ 2.5 : whole }} {{ 0.99987 : percent }}", "1,200 3 99.99%"),
        ("$x^{{3e-9}} {{1200}} {{.5:percent}}$", r"$x^{3\times 10^{-9}} {1{,}200} {50\%}$"),
        (r"It costs $5, or \$x. <!-- hidden -->", r"It costs \$5, or \$x."),
        ("So\n$$\nx\n$$\nholds.", "So\n\n$$\nx\n$$\n\nholds."),
    ],
)
def test_what_is_shown(body, written):
    assert shown(read(body)) == written


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        ("One\ntwo $a\nb$ {{ rat }}", 7, "'rat' has no value"),
        ("{{ 1/0 }}", 5, "no finite number"),
        ("{{ 1 : pretty }}", 5, "not a way to round"),
        ("{{ 1 + 2 }", 5, "not complete"),
        ("{{ weibull(eta=1, beta=1) }}", 5, "is a distribution"),
        ("{{ __import__(1) }}", 5, "no function"),
        ("```values\na = 1\na = 2\n```", 7, "already has a value"),
        ("```values\n\nb = 2 a\n```", 7, "a sign is missing"),
        ("| a |\n|---|\n| 1 |\n| $\\lamda$ |", 8, "Did you mean 'lambda'"),
        ("$\\frac{1}{2$", 5, "lacks a closing }"),
        ("$5%$", 5, "per cent"),
        ("An open $x", 5, "not closed"),
        ("# Title", 5, "Start a section with ##"),
        ("Text\n---", 6, "blank line"),
        ("[a](/nowhere)", 5, "no page 'nowhere'"),
        ("[a](/learn?lesson=nothing)", 5, "no lesson 'nothing'"),
        ("```veiw lab hazard\n```", 5, "Did you mean 'view'"),
        ("```view lob hazard\n```", 5, "Did you mean 'lab'"),
        ("```view lab hazzard\n```", 5, "Did you mean 'hazard'"),
        ("```view lab hazard\nage: 1\nwidht: 1\n```", 7, "Did you mean 'width'"),
        ("```view lab hazard\n\nage: -1\n```", 7, "or more"),
        ("```view lab hazard\ncharts: 4\n```", 6, "no chart '4'"),
        ("```view lab hazard\nsliders: eta\n```", 6, "no slider 'eta'"),
        ("```view lab hazard\nage 3\n```", 6, "is not a setting"),
        ("```view lab hazard\nage: 3", 5, "not closed"),
        ("```view example E\nstep: 1, 99\n```", 6, "no step '99'"),
        ("```view explorer hazard\nformula: 2 t\n```", 6, "a sign is missing"),
        ("```view fit ../../secret\n```", 5, "no data set"),
        ("```view system\nt: 1\na = 0.9\nsystem = series(a, b)\n```", 8, "b"),
        ("```practice\nkinds: median, flet\n```", 6, "Did you mean 'fleet'"),
        ("```practice\nkinds: median\n```\n```practice\nkinds: median\n```", 9, "already set"),
        ("::: reveal\nText", 5, "not closed"),
        ("::: predict lab nothing\n:::", 5, "no experiment"),
        (ASKED.replace("[ ]", "[x]"), 8, "2 options are marked"),
        (ASKED.replace("That", "$x$"), 9, "plain text"),
        (ASKED.replace("Because.", ""), 5, "no explanation"),
        ("> " * 30 + "deep", 5, "nested"),
        ("*a " * 900 + "b" + " a*" * 900, 5, "nested"),
        ("x" * 60_000, 5, "at most 60,000"),
        ("```view lab hazard\nshow: set-up\n```\n" * 25, 77, "at most 24 views"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_a_slip_is_named_with_its_line(body, line, message):
    (slip,) = slips_in_lesson(read(body))
    assert (slip.line, message in slip.message) == (line, True), slip


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("# Plain", 1, "starts with four lines"),
        ("---\ntitle: A\n---", 2, "version mark"),
        ("---\ntitle: A\nrelia-lesson: 2\nnew: 1\n---", 3, "version '2'"),
        ("---\nrelia-lesson: 1\n---", 2, "title is missing"),
    ],
)
def test_a_bad_head(text, line, message):
    (slip,) = read_lesson(text).slips
    assert (slip.line, message in slip.message) == (line, True), slip


def assert_harmless(markdown):
    """Read by a parser that knows nothing of formulas, it still holds no image, no script and no odd link."""
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.validateLink = lambda _: True
    for token in (inner for outer in parser.parse(markdown) for inner in outer.children or ()):
        assert token.type != "image", markdown
        if token.type == "link_open" and token.markup != "autolink":
            assert re.match(r"https?://|[a-z]+(\?|#|$)", token.attrs["href"]), markdown
    assert not re.search(r"\\(href|url|include|html|def)", markdown.replace("\\\\", "")) or "`" in markdown


def test_nothing_hostile_is_passed_on():
    for piece in hostile("http://far.invalid"):
        assert_harmless(shown(read(piece)))


_SHARDS = [
    *"![]()<>$`*_|\\{}#:-&\n\n  ",
    *(
        "$$",
        "```",
        ":::",
        "{{",
        "}}",
        "1",
        "x",
        "\n\n",
        "> ",
        "- ",
        "1. ",
        "---",
        "## ",
        "<!-- -->",
        "&#33;",
        "&#10;",
    ),
    *(
        "[x](http://far.invalid/a)",
        "(javascript:a)",
        "|---|",
        "::: reveal ",
        "::: predict\n",
        "- [x] a\n",
        "\r",
    ),
    *("```values\n", "```view ", "```practice\n", "lab ", "system\n", "kinds: ", "\\frac", "\u2028", "\x00"),
    *hostile("http://far.invalid"),
    ASKED,
]


@seed(16)
@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(_SHARDS), max_size=25).map("".join))
def test_any_text_is_read_without_a_fault_and_passes_on_nothing_harmful(body):
    lesson = read(body)
    assert all(1 <= slip.line <= 5 + len(re.findall(r"\r\n?|\n", body)) for slip in lesson.slips)
    assert slides_of(lesson)
    assert_harmless(shown(lesson))


@seed(16)
@seeded
@given(st.text(st.sampled_from("ab1 .!:$*_[]()<>`|\\{}#&~-+=@/é"), min_size=1, max_size=30))
def test_escaped_words_reach_the_reader_unchanged(words):
    lesson = read(re.sub(r"[^\w ]|_", r"\\\g<0>", words.strip()))
    tokens = [inner for outer in MarkdownIt().parse(shown(lesson)) for inner in outer.children or ()]
    assert not lesson.slips and all(token.type == "text" for token in tokens)
    assert "".join(token.content for token in tokens).replace("\u2060", "").split() == words.split()


_SOUND = {
    "Some words on {{ 1/3 }} and $x^2$, " * 4: Markup,
    "$$\nR = e^{-H}\n$$": Markup,
    "| a | b |\n|--|--|\n| 1 | 2 |": Markup,
    "```view lab scaling\n```": ViewReference,
    "::: reveal Why?\nBecause.\n:::": RevealBlock,
    ASKED: PredictionBlock,
}
_SPOILT = [
    "{{ nothing }}",
    "$\\nothing$",
    "<b>bold</b>",
    "![a](b)",
    "```view nothing\n```",
    "::: nothing\n:::",
]


@seed(16)
@seeded
@given(st.lists(st.sampled_from(list(_SOUND)), max_size=10), st.sampled_from(_SPOILT), st.data())
def test_one_slip_is_found_on_its_line_and_spoils_nothing_else(parts, spoilt, data):
    at, ending = data.draw(st.integers(0, len(parts))), data.draw(st.sampled_from(["\n", "\r\n"]))
    text = HEAD + "\n\n".join([*parts[:at], spoilt, *parts[at:]])
    lesson = read_lesson(text.replace("\n", ending))
    assert [slip.line for slip in lesson.slips] == [5 + sum(part.count("\n") + 2 for part in parts[:at])]
    kept = [type(block) for block in lesson.sections[0].blocks if block not in lesson.slips]
    assert kept == [_SOUND[part] for part in parts]


@seed(16)
@seeded
@given(st.lists(st.sampled_from([*_SOUND, "## Section", "---", "::: reading\nAside.\n:::"]), max_size=12))
def test_a_lecture_shows_everything_in_order_and_no_answer_before_its_prompt(parts):
    lesson = read("\n\n".join(parts))
    first_seen = {}
    for number, slide in enumerate(slides_of(lesson)):
        for block in slide.blocks:
            for each in (block, *getattr(block, "blocks", ())):
                key = (type(each), each.number) if hasattr(each, "number") else id(each)
                first_seen.setdefault(key, number)
    wanted = [
        b
        for b in lesson.blocks()
        if isinstance(b, tuple(_SOUND.values())) and getattr(b, "words", "") != "Aside."
    ]
    assert list(first_seen) == [(type(b), b.number) if hasattr(b, "number") else id(b) for b in wanted]
    for block in wanted:
        if isinstance(block, RevealBlock):
            assert first_seen[id(block.blocks[0])] == first_seen[RevealBlock, block.number] + 1


@seed(16)
@settings(seeded, max_examples=300)
@given(
    st.recursive(
        st.sampled_from(
            ["0", "-1", "0.5", "3", "1e308", "x", "weibull(eta=2, beta=3)", "normal(mu=0, sigma=1)"]
        ),
        lambda part: (
            st.builds("({}{}{})".format, part, st.sampled_from("+-*/^"), part)
            | st.builds(
                lambda name, parts: f"{name}({', '.join(parts)})",
                st.sampled_from(
                    ["ln", "gamma", "choose", "binomial_cdf", "quantile", "hazard", "mean", "min"]
                ),
                st.lists(part, min_size=1, max_size=3),
            )
            | st.builds("weibull(eta={}, beta={})".format, part, part)
        ),
        max_leaves=6,
    )
)
def test_any_formula_has_a_value_or_a_message(formula):
    try:
        value = work_out(formula, {"x": 2.0})
    except ReliaError as refusal:
        assert str(refusal).endswith((".", "?"))
    else:
        assert isinstance(value, float) or hasattr(value, "reliability")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("", "0.97848"),
        ("numbers: no", "^No block has failed.$"),
        ("numbers: no\nfailed: c", "^With c failed, a path still works.$"),
    ],
)
def test_a_diagram_without_numbers_does_not_give_its_answer_away(settings, said):
    (view,) = read(f"```view system bridge\n{settings}\n```").blocks()
    stage = stage_of(view)
    assert re.search(said, stage.draw(stage.defaults()).headline)
