import html
import re

import pytest
from streamlit.testing.v1 import AppTest

from relia_ui.fit import analysis
from relia_ui.fit.data_input.examples import examples
from relia_ui.paths import ROOT
from tests.data.reader.workbooks import xlsx
from tests.pages.harness import alerts, assert_sound, open_page, views, words

FIVE = "hours\n10\n20\n30\n40\n50\n"  # Weibull eta 33.9429, beta 2.29381: ReliaSoft's example
HARD_DATA = {
    "no failures": "hours,status,count\n500,running,10\n",
    "one failure": "hours\n7\n",
    "all at zero": "hours\n0\n0\n",
    "intervals": "lower,upper,count\n0,10,3\n10,20,5\n20,30,2\n30,,9\n",
    "late entry": "time,event,entry\n12,1,5\n20,0,6\n25,1,8\n31,1,20\n40,0,9\n44,1,30\n",
    "groups and modes": "hours,status,group,failure mode\n5,F,a,seal\n9,F,a,shaft\n12,F,a,seal\n20,S,b,\n",
}


def press(app, label):
    (button,) = [button for button in app.button if label in button.label.replace("\\", "")]
    return button.click().run()


def box(boxes, label):
    (found,) = [one for one in boxes if one.label == label]
    return found


def upload(text, name="pumps.csv", app=None, **query):
    app = app or open_page("fit", data="own", **query)
    return app.file_uploader[0].set_value((name, text.encode(), "text/csv")).run()


def show_tab(app, tab):
    """Open a view by its name in links."""
    app.session_state["settings"]["fit"].unread["tab"] = tab
    return app.run()


def every_view(app):
    """Click through each tab, and each view that it offers."""
    for tab in box(app.button_group, "Tab").options:
        app = box(app.button_group, "Tab").set_value(tab).run()
        yield app
        for views_here in [group for group in app.button_group if group.label == "View"]:
            for label in views_here.options[1:]:
                app = box(app.button_group, "View").set_value(label).run()
                yield app


def rows(app, label="Estimates"):
    """A table's rows, by their first cell."""
    table = next(one.proto.body for one in app.get("html") if f'aria-label="{label}"' in one.proto.body)
    cells = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr>(<td>.*?)</tr>", table)]
    shown = [[re.sub(" <br>.*|<[^>]*>", "", cell) for cell in row] for row in cells]
    return {html.unescape(first): rest for first, *rest in shown}


@pytest.mark.parametrize("example", examples())
def test_every_example_opens_without_a_notice(example):
    app = open_page("fit", example=example)
    assert_sound(app)
    assert not alerts(app)
    assert views(app)[0]["scene"]["charts"]


def test_a_range_is_shown_only_where_close_candidates_disagree():
    def says_range(app):
        return any("anywhere from" in one.value for one in (*app.markdown, *app.caption))

    app = upload("hours\n12\n35\n61\n150\n220\n410\n9\n88\n300\n47\n")
    assert says_range(show_tab(app, "compare"))
    assert says_range(show_tab(app, "calculator"))
    assert not says_range(open_page("fit", data="simulated", units="3000", tab="calculator"))


@pytest.mark.parametrize("name", HARD_DATA)
def test_every_tab_copes_with_hard_data(name):
    app = upload(HARD_DATA[name])
    for view in every_view(app):
        assert_sound(view)
    for unlisted in ("groups", "modes", "plan"):
        assert_sound(show_tab(app, unlisted))


def test_there_are_six_tabs_and_only_the_views_that_apply():
    app = upload(FIVE)
    assert box(app.button_group, "Tab").options == [
        "Answer",
        "Checks",
        "Predictions",
        "Working",
        "Data",
        "Report",
    ]
    assert box(app.button_group, "View").options == ["Probability plot", "Curves"]
    app = upload(HARD_DATA["groups and modes"])
    assert box(app.button_group, "View").options == ["Probability plot", "Curves", "Groups", "Failure modes"]


def test_a_link_overrides_an_examples_settings():
    found = rows(open_page("fit", example="grouped_failures", method="mle"))
    assert found["Failure rate λ (per hour)"][0] == "0.006452"
    assert found["Guaranteed life (location) t₀ (hours)"][0] == "100"


def test_example_b_with_its_exact_interval_and_its_line():
    exact = rows(open_page("fit", example="twenty_six_times", level=0.95))
    assert exact["Failure rate λ (per time unit)"] == ["0.02243", "0.01465", "0.03184"]
    line = rows(open_page("fit", example="twenty_six_times", method="rry", positions="hazen"))
    assert line["Failure rate λ (per time unit)"][0] == "0.02321"


def test_one_group_can_be_fitted_alone_and_its_name_stays_out_of_the_link():
    app = open_page("fit", example="leukaemia_remission", dist="exponential", group=2)
    assert rows(app)["Failure rate λ (per week)"][0] == "0.02507"
    assert "6-MP only" in words(app)
    assert "6-MP" not in str(app.query_params)


def test_a_link_to_own_data_says_that_they_did_not_travel_and_keeps_its_settings():
    app = open_page("fit", data="own", dist="exponential", tab="calculator", at=30, unit="days")
    (notice,) = alerts(app)
    assert "did not travel" in notice
    assert "days" not in words(app)
    app = upload(FIVE, app=app)
    assert not alerts(app)
    assert rows(app, "Calculator")["Reliability at 30 days"][0] == "0.3679"  # at the MTTF: 1/e


def test_data_outlast_another_page_and_an_example():
    app = upload(FIVE)
    app.switch_page(str(ROOT / "pages" / "explorer.py")).query_params.clear()
    app.run().switch_page(str(ROOT / "pages" / "fit.py")).query_params.clear()
    assert rows(app.run())["Shape β"][0] == "2.294"
    app = box(app.selectbox, "Distribution").set_value("exponential").run()
    app = press(press(app, "Simulate"), "Back to pumps.csv")
    assert rows(app)["MTTF (hours)"][0] == "30"


def test_changing_the_bounds_or_the_tab_does_not_fit_again(monkeypatch):
    fits, fit = [], analysis.fit
    monkeypatch.setattr(analysis, "fit", lambda *given: fits.append(given) or fit(*given))
    app = open_page("fit")
    app.query_params.update({"level": "0.95", "tab": "curves"})
    assert "95% lower" in words(app.run())
    assert len(fits) == 1


def test_a_question_shows_the_counts_of_each_answer():
    app = upload("hours,cens\n120,1\n250,0\n310,1\n", dist="exponential")
    assert not views(app)
    assert any("'0' means failed" in b.label and "1 failed, 2 still running" in b.label for b in app.button)
    assert rows(press(app, "'1' means failed"))["MTTF (hours)"][0] == "340"


def test_bad_rows_are_corrected_or_left_out_one_by_one():
    app = upload("hours\n10\n2O\n30\n-4\n40\n50\n")
    assert "Line 3: '2O'" in alerts(app)[0]
    app = box(app.text_input, "Line 3, hours").set_value("20").run()
    assert "Line 3" not in alerts(app)[0]
    app = press(app, "Leave out line 5")
    assert rows(app)["Shape β"][0] == "2.294"
    assert "Line 5 was left out, as you asked" in words(app)
    assert "Line 3 was corrected" in words(app)


def test_many_bad_rows_are_left_out_at_one_click():
    app = press(upload("hours\n" + "10\n20\n-1\n30\n40\n50\n" * 25), "Leave out all 25 rows")
    assert rows(app)["Shape β"][0] == "2.294"


def test_the_readers_choices_can_be_changed_and_undone():
    app = upload("hours,status,wear\n10,F,1\n20,F,2.5\n60,S,5.5\n", dist="exponential")
    app = box(press(app, "Change how the data are read").selectbox, "Time").set_value("wear").run()
    app = box(app.multiselect, "Means failed").set_value(["F", "S"]).run()
    assert "3 units failed." in words(app)
    assert rows(show_tab(app, "plot"))["MTTF (time units)"][0] == "3"
    app = press(show_tab(app, "reading"), "Undo my choices")
    assert rows(show_tab(app, "plot"))["MTTF (hours)"][0] == "45"


def test_a_refusal_to_read_names_the_pages_boxes_and_not_flags():
    app = show_tab(upload(FIVE), "reading")
    app = box(app.text_input, "Lines left out").set_value("two").run()
    assert "“Lines left out” has 'two'" in alerts(app)[0]
    assert box(app.text_input, "Lines left out").value == "two"


def test_a_remedy_that_changes_the_data_stays_in_sight_until_undone():
    app = press(upload(FIVE + "0\n"), "Leave out line 7")
    assert rows(app)["Shape β"][0] == "2.294"
    assert "Leave out line 7" in alerts(app)[0]
    assert "time 0" in alerts(press(app, "Undo"))[0]


def test_with_no_failures_one_click_gives_a_lower_bound_and_the_next_file_starts_afresh():
    app = press(upload(HARD_DATA["no failures"], sides="lower"), "Fix the Weibull shape")
    # Weibayes: (10 x 500^2 / -ln 0.1)^(1/2)
    assert rows(app)["Characteristic life (scale) η (hours)"] == ["none", "1,042"]
    assert rows(upload(FIVE, app=app))["Shape β"][0] == "2.294"


def test_a_mistyped_fixed_value_is_not_used():
    app = upload(FIVE, fix_beta="-2")
    assert "estimated, not fixed" in alerts(app)[0]
    assert rows(app)["Shape β"][0] == "2.294"


def test_pasted_text_is_kept_for_editing():
    app = press(open_page("fit", dist="exponential"), "Paste")
    app = press(app.text_area[0].set_value("100, 200+, 300").run(), "Fit these data")
    assert rows(app)["MTTF (time units)"][0] == "300"
    assert press(app, "Paste").text_area[0].value == "100, 200+, 300"


def test_a_typed_table_starts_with_one_unit_a_row():
    app = press(open_page("fit", dist="exponential"), "Type a table")
    for row, time in zip(app.session_state["fit-table-start"], ("10", "20", "30", "60"), strict=False):
        row["time"] = time
    app = press(app.run(), "Fit these data")
    assert "4 units failed" in words(app)
    assert rows(app)["MTTF (time units)"][0] == "30"


def test_a_simulation_shows_its_truth_and_a_link_repeats_it():
    link = {"data": "simulated", "true_beta": 3, "units": 4000, "stop_time": 1100}
    app = open_page("fit", **link)
    estimate, _, _, truth = rows(app)["Shape β"]
    assert (float(estimate), truth) == (pytest.approx(3, abs=0.2), "3")
    assert rows(open_page("fit", **link)) == rows(app)
    assert rows(press(app, "New sample"))["Shape β"][0] != estimate


def test_the_calculator_answers_and_warns_past_the_data():
    app = upload(FIVE, dist="exponential", tab="calculator", b="50%", at=300, age=10, further=30)
    found = rows(app, "Calculator")
    assert found["B50 life (hours)"][0] == "20.79"  # 30 ln 2
    assert found["Conditional reliability for a further 30 hours, at age 10 hours"][0] == "0.3679"
    assert found["Reliability at 300 hours †"][0] == "4.54e-5"
    assert "far past" in alerts(app)[0]


@pytest.mark.parametrize(
    ("example", "refine"), [("shock_absorbers", False), ("ball_bearings", True), ("grouped_failures", False)]
)
def test_the_conclusion_and_the_table_give_the_same_p_values(example, refine):
    app = open_page("fit", example=example, tab="goodness")
    found = rows(press(app, "Refine the p-values") if refine else app, "Goodness of fit")
    said = re.findall(r"(Anderson-Darling|Kolmogorov-Smirnov) p = ([\d.e-]+)", words(app).replace("\\", ""))
    assert said == [(name, p_value) for name, (_, p_value) in found.items()]


def test_a_missing_check_gives_the_reason_that_applies():
    assert "because some of the times are censored" in words(open_page("fit", tab="goodness"))
    assert "is left out" not in words(upload(FIVE, tab="goodness"))


def test_p_values_and_the_ranking_of_large_data_wait_to_be_asked_for():
    app = upload(FIVE, tab="goodness")
    assert "are approximate" in words(app)
    assert float(rows(press(app, "Refine the p-values"), "Goodness of fit")["Anderson-Darling"][1]) > 0.5
    assert "999 samples" in words(app) and "are approximate" not in words(app)
    app = open_page("fit", data="simulated", units=analysis.LARGE + 1, tab="compare")
    assert "AICc" not in words(app)
    assert "Weibull" in next(iter(rows(press(app, "Fit all"), "Candidates")))


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        ({"plan": "mttf", "mttf": 1000}, "Test for 2,303 km"),  # -1000 ln 0.1
        ({"plan": "units", "reliability": 0.95, "confidence": 0.95}, "Test 59 units for one mission"),
        ({"plan": "length", "on_test": 6, "shape": 2}, "Test 6 units for 1.909 times the mission"),
    ],
)
def test_test_plans(query, answer):
    assert answer in words(open_page("fit", tab="plan", **query))


def test_a_fit_is_sent_on_with_its_parameters():
    (explorer,) = (link.proto.query_string for link in upload(FIVE).get("page_link"))
    assert re.fullmatch(r"family=weibull&eta=33\.9429\d*&beta=2\.2938\d*&unit=hours", explorer)


def test_another_page_can_hand_over_data_without_a_link(tmp_path):
    script = tmp_path / "router.py"
    script.write_text(
        "import streamlit as st\n"
        "from relia_ui.fit.data_input.handover import open_with\n"
        "from relia_ui.shell.navigation import run_current_page\n"
        "run_current_page()\n"
        "if st.button('Hand over'):\n"
        f"    open_with({FIVE + '-1'!r}, 'My times', {{'dist': 'exponential', 'unit': 'weeks'}})\n"
    )
    app = press(AppTest.from_file(script, default_timeout=120).run(), "Hand over")
    assert len(alerts(app)) == 1
    app = press(app, "Leave out line 7")
    assert rows(app)["MTTF (weeks)"][0] == "30"
    assert set(app.query_params) == {"data", "dist", "unit"}


def test_a_slip_in_a_pasted_list_is_corrected_or_left_out_without_its_neighbours():
    app = upload("10, 2O, 30, n/k, 40, 50, 60+", dist="exponential")
    assert "2 cells cannot be read" in alerts(app)[0]
    app = press(box(app.text_input, "Line 1, column 2").set_value("20").run(), "Leave out this cell")
    assert rows(app)["MTTF (time units)"][0] == "42"


def test_the_verdict_says_when_the_chosen_distribution_cannot_show_it():
    assert "The data do not follow the fitted exponential" in words(open_page("fit", dist="exponential"))
    assert "The exponential cannot show that" in words(upload("hours\n30\n41\n48\n60\n", dist="exponential"))


def test_an_age_that_no_unit_reaches_spoils_only_its_own_answer():
    app = upload(FIVE, tab="calculator", fix_beta=50, age=1e9)
    found = rows(app, "Calculator")
    assert [cells[0] == "none" for cells in found.values()] == [False, False, True]
    assert "No unit survives" in words(app)


def test_truncation_is_asked_about_and_can_be_changed_in_its_boxes():
    app = press(upload("hours,TrunTime\n10,900\n20,900\n30,900\n"), "Right truncation:")
    assert "ight-truncation ages are in" in words(app)
    app = box(show_tab(app, "reading").text_input, "All right-truncated at").set_value("soon").run()
    assert "“All right-truncated at” is 'soon'" in " ".join(alert.value for alert in app.error).replace(
        "\\", ""
    )
    app = box(app.text_input, "All right-truncated at").set_value("500").run()
    assert "right-truncated at 500" in words(app)
    app = box(app.selectbox, "Right truncation").set_value("none").run()
    assert "does not allow for the truncation" in words(app)


def test_the_number_on_test_adds_the_survivors():
    app = upload("hours\n100\n200\n300\n", tab="reading")
    app = box(app.text_input, "Number on test").set_value("10").run()
    app = box(app.text_input, "End of the test").set_value("400").run()
    assert "the 7 not listed are taken as censored (still running) at 400" in words(app)


def test_a_warranty_chart_changes_its_ages_in_one_click():
    app = upload("Month,Shipped,Jul,Aug,Sep\nJun,100,3,5,3\nJul,140,,2,4\nAug,150,,,4\n")
    assert "at some time during its month of service. 21 units failed and 369" in words(app)
    assert "at the end of its month of service. 21 units" in words(press(app, "Use exact ages"))


def test_each_status_can_be_given_its_meaning():
    app = upload("hours,status\n10,7\n15,8\n18,8\n20,9\n")
    for value, meaning in (("7", "left"), ("8", "failed"), ("9", "running")):
        app = box(app.selectbox, f"{value} means").set_value(meaning).run()
    assert "2 units failed, 1 failed before the first inspection" in words(press(app, "Use these meanings"))


def test_leaving_out_every_row_is_not_offered():
    app = upload("hours,state\n-5,F\n-7,S\n")
    assert app.error
    assert not [button for button in app.button if button.label.startswith("Leave out")]


def test_one_click_leaves_out_a_workbooks_hidden_rows():
    def hide(sheet):
        sheet.row_dimensions[5].hidden = True

    content = xlsx(hide, Data=[["hours"], [10], [25], [40], [9000]])
    app = open_page("fit", data="own").file_uploader[0].set_value(("a.xlsx", content, "text/csv")).run()
    assert "4 units failed" in words(app)
    assert "3 units failed" in words(app := press(app, "Leave out the hidden rows"))
    assert "4 units failed" in words(press(app, "Include the hidden rows"))
