"""The System page's rankings, plans and availability. The figures are closed forms, or worked by hand."""

import math
import re
from pathlib import Path

import pytest

from relia_ui.system import tabs
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.report import report
from relia_ui.system.scene import SystemView
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views, words

PLANT = (Path(__file__).parents[1] / "systems" / "plant40.rbd").read_text(encoding="utf-8")
PUMP = "pump = repairable(exponential(mean=1000), mttr=50)\n"
WORN = "pump = repairable(weibull(eta=1000, beta=2), mttr=50)\n"
AWKWARD = {
    "one block": f"{PUMP}system = pump",
    "crews in series": f"{PUMP}system = series(2 * pump, crews=1)",
    "common cause": "u = exponential(mean=900)\nsystem = series(0.99, parallel(3 * u, common_cause=0.1))",
    "load sharing": "system = load_sharing(2, 3 * exponential(mean=900), exponent=2)",
    "partly repaired": f"{PUMP}system = series(pump, weibull(eta=5000, beta=2), 0.99)",
    "no exact steady state": f"{WORN}system = standby(2 * pump)",
    "a chain too large to draw": f"{PUMP}system = standby(pump, repairable(exponential(mean=9), mttr=2), switch=0.9)",
}


def said(app):
    return re.sub(r"\s+", " ", words(app).replace("\\", ""))


def headline(app):
    return views(app)[0]["scene"]["headline"]


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def test_the_weakest_subsystem_is_named_and_ranked():
    app = open_page("system", model=PLANT, t=8760, tab="importance")
    assert headline(app).endswith(
        "The weakest subsystem is train (2 out of 3), with a reliability of 0.8125, and the weakest block is ups."
    )
    prevented = 0.5374 * (1 / 0.8125 - 1) / (1 - 0.5374)
    assert f"Making train (2 out of 3) perfect would prevent {prevented:.1%}" in said(app)
    assert "train, each of 3 0.7232" in said(app)


def test_a_target_beyond_any_block_gets_a_plan_that_one_undo_takes_back():
    app = open_page("system", model=PLANT, t=8760, tab="target", target=0.9)
    assert "No single kind of block can reach this target" in said(app) and not alerts(app)
    assert "at 8,760 hours is 0.9000" in headline(press(app, "Apply this plan"))
    assert "already meets this target" in said(app)
    assert "is 0.5374" in headline(press(app, "Undo"))


def test_the_parts_to_improve_can_be_chosen():
    model = "a = 0.9\nb = 0.8\nc = 0.99\nsystem = series(a, b, c)"
    link = {"model": model, "tab": "target", "target": 0.95, "among": "chosen", "method": "minimum_effort"}
    app = open_page("system", **link, parts="a")
    assert "only 0.792, short of 0.95. Choose more parts" in alerts(app)[0]
    app.multiselect(key="system-parts").select("b").run()
    assert f"Raise a and b to a reliability of {(0.95 / 0.99) ** 0.5:.5f}" in said(app)


def test_a_repaired_pair_has_the_textbooks_figures():
    app = open_page("system", example="repaired_pair")
    lam, mu = 1 / 1000, 1 / 50
    down = 2 * lam**2 / (mu**2 + 2 * lam * mu + 2 * lam**2)
    assert headline(app).startswith(
        f"The steady-state availability is {1 - down:.6f}, which means {8766 * down:.2f} hours of downtime a year. "
        "Without repair, the reliability"
    )
    means = (1.5 / lam, (3 * lam + mu) / (2 * lam**2), (1 - down) / (down * mu), 1 / (down * mu))
    assert re.search(".*".join(f"{mean:,.0f} hours" for mean in means), said(app).split("Mean times")[1])
    app = follow_link(app, example="repaired_pair", tab="working")
    assert "State 2: down" in said(app) and "balance equations" in said(app)


def test_a_tiny_unavailability_keeps_its_digits():
    app = open_page("system", model="system = parallel(3 * repairable(exponential(mean=999999), mttr=1))")
    assert f"is 1 − 1e-18, which means {1e-18 * 8766 * 3600:.4g} seconds of downtime a year" in headline(app)
    assert "Point unavailability" in said(app)


def test_a_refused_figure_is_explained_beside_the_others():
    app = open_page("system", model=f"{WORN}system = parallel(2 * pump)")
    mean = 1000 * 0.886227  # η Γ(1.5)
    assert f"availability is {1 - (50 / (mean + 50)) ** 2:.6f}" in headline(app)
    assert "not available" in said(app) and "does not have a constant hazard rate" in said(app)
    assert not app.error


def test_the_answer_says_when_a_block_is_never_repaired():
    app = open_page("system", model=f"{PUMP}seal = 0.99\nsystem = series(pump, seal)")
    assert f"is {0.99 * 1000 / 1050:.5f}" in headline(app) and "seal is down for good" in headline(app)
    app = follow_link(app, model=f"{PUMP}seal = exponential(mean=1e4)\nsystem = series(pump, seal)", t=1000)
    assert f"at 1,000 hours is {math.exp(-0.1) * 1000 / 1050:.4f}, but it falls to 0" in headline(app)


def test_a_model_with_no_repair_says_nothing_of_it():
    app = open_page("system", example="voting")
    assert "repair" not in said(app).lower()
    assert all("Availability" not in group.options for group in app.get("button_group"))
    assert "No block in this model is repaired" in said(
        follow_link(app, example="voting", tab="availability")
    )


@pytest.mark.parametrize("model", AWKWARD.values(), ids=AWKWARD)
def test_every_tab_and_the_report_work_or_explain_themselves(model):
    app = open_page("system", model=model)
    for view in [*({"tab": tab} for tab in tabs.TABS), {"tab": "target", "improve": "several"}]:
        assert_sound(follow_link(app, model=model, t=100, **view))
        assert not app.error and not app.warning, (view, alerts(app))
    assert "Assumptions" in report(SystemView(cached_design_of(model), "hours"), 100, working=True)


def test_too_many_cut_sets_are_counted_and_the_leading_ones_shown():
    model = "u = 0.99\nv = 0.9\nsystem = parallel(7 * series(v, 9 * u))"
    app = press(open_page("system", model=model, tab="sets"), "List the minimal sets")
    assert "10,000,000 minimal cut sets" in said(app) and not app.error
    assert f"{', '.join(f'v[{at}]' for at in range(1, 8))} 1e-7" in said(app)
