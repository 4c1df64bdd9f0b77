"""What the System report holds."""

import html
import re

from relia_ui.report import Cover
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.examples import example_models
from relia_ui.system.report import report
from relia_ui.system.scene import SystemView


def sections(model, t=0.0, **choices):
    """The report's words, by heading."""
    markup = report(SystemView(cached_design_of(model), "hours"), t, **choices).split("</main>")[0]
    pieces = [
        " ".join(html.unescape(re.sub("<[^>]*>", " ", piece)).split()) for piece in re.split("</?h2>", markup)
    ]
    return dict(zip(["", *pieces[1::2]], pieces[::2], strict=True))


def test_every_single_point_of_failure_and_the_leading_cut_sets_are_given():
    found = sections("u = 0.999\nv = 0.8\nsystem = series(70 * u, parallel(2 * v))")
    assert re.findall(r"u\[(\d+)\] 0.001", found["Single points of failure"]) == [
        str(n) for n in range(1, 71)
    ]
    assert "71 minimal cut sets" in found["Leading cut sets"]
    assert (
        f"unreliability v[1], v[2] 0.04 {0.04 / (1 - 0.96 * 0.999**70):.4f} u[" in found["Leading cut sets"]
    )
    assert "v (2 in parallel) 0.96" in found["Importance"]


def test_only_the_assumptions_that_apply_are_stated():
    plain = sections(example_models()["voting"].text, 100)["Assumptions"]
    assert "Nothing is repaired" in plain and "standby" not in plain and "beta-factor" not in plain
    repaired = sections(example_models()["pumping_station"].text, 100)["Assumptions"]
    assert "Nothing is repaired" not in repaired
    for words in ("switch reliability 0.98", "β = 0.05", "a = 1.5", "crew in pumps", "as good as new"):
        assert words in repaired


def test_the_working_is_optional_and_has_the_markov_model():
    model = example_models()["repaired_pair"].text
    short = sections(model, 500, cover=Cover("Station <1>", "A. N. Other"))
    assert not any(heading.startswith("Working") for heading in short)
    assert "Station <1> By A. N. Other" in short[""]
    assert "11,500 hours" in short["Availability"]  # (3λ + μ) / (2λ²)
    assert (
        "2λ P₀ = μ P₁"
        in sections(model, 500, working=True)["Working: the Markov model of pump (2 in parallel)"]
    )


def test_a_diagram_too_large_for_the_page_is_folded():
    assert "folded to fit" in sections("system = parallel(6 * parallel(6 * series(0.9, 0.9)))")[""]
    assert "folded to fit" not in sections("system = parallel(6 * series(0.9, 0.9))")[""]
