import re
from urllib.parse import parse_qsl, urlsplit

import pytest

from relia_core.teaching.examples import EXAMPLES
from relia_core.teaching.lab import EXPERIMENTS
from relia_core.teaching.practice import draw_problem
from relia_ui.paths import ROOT
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views, words

TEACHING, LINKS = ((ROOT / "docs" / name).read_text("utf-8") for name in ("teaching.md", "links.md"))
PATHS = list(dict.fromkeys(re.findall(r"`(/[^`]+)`", TEACHING) + re.findall(r"`(/\w+\?[^`]+)`", LINKS)))


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def assert_no_notice(app):
    assert_sound(app)
    assert not app.error and not [alert for alert in alerts(app) if "link's" in alert]
    assert not [view for view in views(app) if "refusal" in view]


@pytest.mark.parametrize("path", PATHS)
def test_every_link_in_the_manual_opens(path):
    parts = urlsplit(path)
    app = open_page(parts.path.strip("/"), **dict(parse_qsl(parts.query)))
    assert_no_notice(app)
    assert not app.warning


def test_the_manual_links_to_every_experiment_and_example():
    wanted = [f"/lab?experiment={name}" for name in EXPERIMENTS] + [
        f"/examples?example={x}" for x in EXAMPLES
    ]
    assert set(wanted) <= set(PATHS)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_nothing_is_revealed_before_the_prediction(name):
    experiment = EXPERIMENTS[name]
    seeded = {control.name: 3 for control in experiment.controls if control.name == "seed"}
    app = open_page("lab", experiment=name, **seeded)
    assert "Why." not in words(app) and not alerts(app)
    assert [c["name"] for c in views(app)[0]["controls"]] == [c.name for c in experiment.set_up_controls]
    press(app, experiment.options[experiment.answer])
    assert_no_notice(app)
    assert "Right" in words(app) and "Why." in words(app)
    assert views(app)[0]["scene"]["headline"] == experiment.reveal(experiment.values(**seeded)).headline


def test_a_link_does_not_change_the_numbers_under_the_question():
    plain, changed = (open_page("lab", experiment="hazard", **query) for query in ({}, {"beta": 1}))
    assert views(plain)[0]["scene"] == views(changed)[0]["scene"]


def test_the_answer_says_which_numbers_it_was_for():
    moved = open_page("lab", experiment="minimum", guess="800", motor=2500)
    assert "This answer is for Motor" in words(moved) and "4,000 hours. The sliders" in words(moved).replace(
        "\\", ""
    )
    assert "This answer is for" not in words(open_page("lab", experiment="minimum", guess="800", n=7, seed=2))


def test_the_lab_lists_one_topic_at_a_time():
    app = open_page("lab", experiment="standby")
    topic, experiment = app.selectbox
    assert (topic.value, experiment.value, len(experiment.options)) == ("Systems", "standby", 4)
    assert "drive belt" in words(topic.select("Repair").run().selectbox[1].select("replacement").run())
    assert press(press(app, "Back"), "Back").selectbox[0].value == "Systems"


def test_the_next_experiment_asks_its_own_question():
    app = press(press(open_page("lab"), "Half of each"), "Next")
    assert "Predict first" in words(app)
    assert "You said: Half of each" in words(press(app, "Back"))


@pytest.mark.parametrize("letter", EXAMPLES)
def test_an_example_shows_all_its_steps_and_opens_on_its_page(letter):
    app, solution = open_page("examples", example=letter, step="all"), EXAMPLES[letter].solve()
    assert_no_notice(app)
    assert len(app.subheader) == len(solution.steps)
    for link in solution.links:
        assert_no_notice(open_page(link.route, **link.settings))


def test_an_example_goes_a_step_at_a_time_and_follows_its_inputs():
    app = open_page("examples", example="H")
    assert "1,200" in words(app) and "893.147" not in words(app)
    assert "893.147" in words(press(app, "Next"))
    follow_link(app, example="H", step=2, location=300)
    assert "993.147" in words(app)
    assert "893.147" in words(press(app, "Restore the numbers"))


def test_a_step_puts_its_own_sliders_first_and_keeps_the_others():
    sliders = views(open_page("examples", example="J", step=2))[0]["controls"]
    assert [each["name"] for each in sliders if not each["advanced"]] == ["burnt", "mu", "sigma"]
    assert {each["name"] for each in sliders if each["advanced"]} == {"mean", "age"}


def test_refused_numbers_keep_their_sliders_and_step():
    app = open_page("examples", example="E", step=3, age=70)
    assert "rising order" in views(app)[0]["refusal"] and views(app)[0]["controls"][0]["value"] == 70
    assert "0.425993" in words(press(app, "Restore the numbers"))


def test_a_system_is_drawn_as_a_block_diagram():
    scene = views(open_page("examples", example="F"))[0]["scene"]
    assert not scene["charts"] and "relia-diagram" in scene["picture"] and "0.85" in scene["picture"]


def test_a_presenter_can_show_the_explanation():
    note = "area to its right"
    assert note not in words(open_page("examples", example="B", step=4, present=1))
    assert note in words(open_page("examples", example="B", step=4, present=1, show_why=1))


def test_a_slip_in_a_list_is_kept_with_its_step():
    app = open_page("examples", example="B", times="1 2 x", step=3)
    assert alerts(app) == [
        "Failure times, number 3: 'x' is not a number. Type one such as 0.95, 1200 or 3e-9."
    ]
    assert app.text_input[0].value == "1 2 x"
    assert app.text_input[0].set_value("1 2 3").run().subheader[0].value.startswith("3")


def test_a_mistake_is_named_then_a_hint_then_the_solution():
    problem, app = draw_problem("stages", 7), open_page("practice", kinds="stages,median", seed=7)
    app.text_input[1].set_value(f"{problem.mistakes['Parallel taken as series']:.2%}").run()
    assert alerts(app)[0].startswith("You have multiplied all the") and "Hint." not in words(app)
    assert "Hint." in words(press(app, "Hint")) and "Solution." not in words(app)
    assert "Solution." in words(press(app, "Show the solution"))


def test_answers_outlast_other_problems_seeds_and_pages():
    typed, app = f"{draw_problem('reliability', 1).answer:.4f}", open_page("practice")
    app.text_input[1].set_value(typed).run()
    assert "1 of 20 right" in words(app)
    assert press(app, "Next").text_input[1].value == ""
    press(app, "Back")
    app.switch_page(str(ROOT / "pages" / "lab.py")).run()
    app.switch_page(str(ROOT / "pages" / "practice.py")).run()
    assert app.text_input[1].value == typed
    assert press(app, "New numbers").text_input[1].value == ""
    assert app.text_input[0].set_value("1").run().text_input[1].value == typed


@pytest.mark.parametrize("query", [{"kinds": "votng"}, {"topics": "<b>"}, {"seed": "-1"}, {"problem": "21"}])
def test_a_damaged_practice_link_falls_back_with_a_notice(query):
    app = open_page("practice", **query)
    assert_sound(app)
    assert len(app.warning) == 1 and "0 of 20 right" in words(app)


def test_a_class_link_lists_its_kinds():
    app = open_page("practice", tab="class", topics="used", seed=12)
    assert app.code[0].value.endswith("?seed=12&kinds=used_fuse,used_bearing")
