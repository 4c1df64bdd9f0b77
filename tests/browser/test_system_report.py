"""The System report on paper."""

from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.examples import example_models
from relia_ui.system.report import report
from relia_ui.system.scene import SystemView

_A4_WITHIN_MARGINS = {"width": 688, "height": 1009}  # pixels


def test_nothing_is_wider_than_the_page_even_with_long_names(visit, tmp_path):
    model = example_models()["pumping_station"].text.replace("valve", "isolation_valve_" * 5)
    model = model.replace(
        "series(power,", 'series(series(power, parallel(2 * "standby_cooling_water_supply")),'
    )
    model += "standby_cooling_water_supply = repairable(exponential(rate=1.2345e-9), mttr=1)\n"
    file = tmp_path / "report.html"
    file.write_text(report(SystemView(cached_design_of(model), "hours"), 720, working=True), encoding="utf-8")
    page = visit("/glossary", viewport=_A4_WITHIN_MARGINS)
    page.goto(file.as_uri())
    page.emulate_media(media="print")
    boxes = page.locator("table, pre, figure > svg").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 20
    assert max(box["right"] for box in boxes) <= _A4_WITHIN_MARGINS["width"] + 1
    assert page.evaluate("document.documentElement.scrollWidth") <= _A4_WITHIN_MARGINS["width"]
