from urllib.parse import parse_qsl

from relia_core.teaching.syllabus import SYLLABUS
from relia_ui.learn.library import contents
from tests.pages.harness import alerts, assert_sound, open_page


def test_home_lists_every_lesson_and_the_four_main_pages():
    links = [link.proto for link in open_page("").get("page_link")]
    assert [link.page for link in links[:4]] == ["explorer", "memoryless", "fit", "system"]
    lessons = [link for link in links if link.page == "learn" and "present" not in link.query_string]
    assert [link.query_string for link in lessons] == [f"lesson={name}" for name in contents()]
    for link in links:
        if link not in lessons:  # tests/lessons opens those
            app = open_page(link.page, **dict(parse_qsl(link.query_string)))
            assert_sound(app)
            assert not [alert for alert in alerts(app) if "link's" in alert]


def test_the_released_syllabus_can_still_be_imported():
    assert all("?" in path for stop in SYLLABUS for path in stop.links.values())
