"""Sessions share a server, and nothing of each other's."""

import gc

from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.reader_process import LARGE_FILE
from relia_ui.live import preview
from tests.pages.harness import open_page, views, words

MTTF = "Mean time to failure (MTTF)"


def test_an_upload_is_seen_by_its_own_session_only():
    owner = open_page("fit")
    owner.file_uploader[0].set_value(("secret.csv", b"hours\n11\n23\n37\n", "text/csv")).run()
    assert "3 units failed" in words(owner)
    for query in ({}, dict(owner.query_params)):
        assert "11 units failed and 27" in (said := words(open_page("fit", **query)))
        assert "secret" not in said
    assert "secret" not in str(owner.query_params)


def test_a_drag_can_reach_its_own_view_only_and_changes_nothing():
    first, second = (open_page("explorer", eta=eta, beta=1) for eta in (100, 200))
    frames = [preview._OPEN[views(app)[0]["token"]].frame({"location": "5"}) for app in (first, second)]
    assert [frame["scene"]["readouts"][0][:2] for frame in frames] == [[MTTF, "105"], [MTTF, "205"]]
    assert views(first.run())[0]["scene"]["readouts"][0][:2] == [MTTF, "100"]


def test_a_view_is_forgotten_with_its_session():
    token = views(open_page("explorer"))[0]["token"]
    open_page("")
    gc.collect()
    assert token not in preview._OPEN


def test_a_large_file_is_read_in_a_child_process_with_its_questions_and_refusals():
    rows = "".join(f"{hours},{hours % 4 == 0:d}\n" for hours in range(100_000, 160_000))
    assert len(rows) > LARGE_FILE
    app = open_page("fit")
    app.file_uploader[0].set_value(("large.csv", f"hours,cens\n{rows}".encode(), "text/csv")).run()
    next(button for button in app.button if "'1' means failed" in button.label).click().run()
    assert "15,000 units failed and 45,000 are censored" in words(app)
    assert Dataset("damaged.xlsx", b"PK\x03\x04" + bytes(LARGE_FILE), "").reading.refusal.startswith(
        "The file is damaged"
    )
