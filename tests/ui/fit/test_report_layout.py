"""What a report's first page holds, and how its rows are traced to the file."""

import html
import re

import pytest

from relia_core.data import Source
from relia_core.data.reader.provenance import provenance
from relia_ui.cli import main
from relia_ui.fit.analysis import Analysis, FitOptions
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.reader_process import LARGE_FILE
from relia_ui.fit.data_input.typed_table import as_csv
from relia_ui.fit.report import fit_report
from relia_ui.fit.report_parts import Decision
from tests.data.reader.workbooks import xlsx
from tests.fitting.explain.test_cautions import FILES

PUMPS = (
    "Asset ID,hours,status,group\nP-1,10,F,a\nP-2,20,F,a\nP-3,-7,F,a\nP-4,30,F,b\nP-5,40,F,b\n"
    "P-6,50,F,b\nP-7,45,S,b\nP-8,33,F,a\n"
)


def pages(report):
    """The text of the first page, and of the rest."""
    body = report.partition("<main>")[2].partition("</main>")[0]
    parts = body.split("</section>", 1)
    return [" ".join(html.unescape(re.sub("<[^>]*>", " ", part)).split()) for part in parts]


def report_of(dataset, decisions=()):
    return fit_report(
        Analysis(dataset.selection(None), FitOptions(), "hours"), dataset.origin(None), (), decisions
    )


def test_the_first_page_stands_alone_and_the_details_trace_every_row():
    dataset = Dataset("pumps.csv", PUMPS, "", {"exclude": "4,9"}, reasons={9: "Dropped in transit"})
    dataset.cover.title, dataset.cover.author, dataset.cover.comment = (
        "Feed <b>pumps",
        "Ops & Co",
        "For review",
    )
    first, rest = pages(report_of(dataset))
    assert first.startswith("Feed <b>pumps By Ops & Co.")
    for said in ("For review", "6 units: 5 failed", "2 lines of the file were left out", "B10", "Checked by"):
        assert said in first
    assert "8 P-7 45 running" in rest
    assert "a 2 2 0 b 4 3 1" in rest  # each group's units, failures and survivors
    assert "4 P-3 | -7 | F | a '-7' under 'hours' is negative" in rest
    assert "9 P-8 | 33 | F | a Dropped in transit." in rest


def test_a_rejected_fit_is_on_the_first_page_and_gets_no_advice():
    first, _ = pages(report_of(Dataset("bathtub.csv", (FILES / "bathtub.csv").read_text(), "")))
    assert "Caution." in first
    assert "No decision on when to replace should rest on this fit" in first


def test_a_decision_replaces_the_general_advice():
    decision = Decision("Spares", "Hold 3 spares.", notes=["By the Poisson."], python=["print('spares')"])
    first, rest = pages(report_of(Dataset("five", "hours\n10\n20\n30\n40\n50\n", ""), [decision]))
    assert "Decision Hold 3 spares. Prepared by" in first
    assert "By the Poisson." in rest and "print('spares')" in rest


def test_a_long_file_lists_its_failures_with_their_ids():
    running = "".join(f"SN{row:07},{900 + row % 50},running\n" for row in range(26_000))
    text = f"serial,hours,status\n{running}X1,400,failed\nX2,650,failed\nX3,800,failed\nX4,soon,failed\n"
    assert len(text) > LARGE_FILE
    origin = Dataset("fleet.csv", text, "", {"exclude": "26005"}).origin(None)
    found = origin.trace([26_003])
    assert found.assets == {26_003: "X2"}
    assert "'soon' under 'hours' is not a number" in found.excluded[0].reason


def test_hidden_rows_and_rows_with_no_reason_are_told_apart():
    def hide(sheet):
        sheet.row_dimensions[5].hidden = True

    source = Source.from_file(xlsx(hide, Data=[["hours"], [10], [25], [40], [9000], [31]]))
    found = provenance(source, {"hidden_rows": "omit", "exclude": "2"}, {"time": "hours"})
    assert [(line.line, line.reason[:15]) for line in found.excluded] == [
        (2, "Left out by the"),
        (5, "The sheet hides"),
    ]


def test_the_command_line_takes_a_cover_and_reasons(tmp_path, capsys):
    (data := tmp_path / "pumps.csv").write_text(PUMPS)
    command = ["fit", str(data), "--exclude", "4,9", "--report", str(out := tmp_path / "r.html")]
    assert main([*command, "--title", "Pumps", "--author", "Ops", "--reason", "9=Bent shaft"]) == 0
    first, rest = pages(out.read_text("utf-8"))
    assert first.startswith("Pumps By Ops.") and "Bent shaft." in rest
    assert main([*command, "--reason", "3=Bent shaft"]) == 2
    assert "line 3, which is not left out" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("typed", "ends"),
    [
        ({"time": "20", "last seen working": "10"}, (10, 20)),
        ({"time": "20", "last seen working": "0"}, (0, 20)),
        ({"time": "20"}, (20, 20)),
        ({"time": "20", "status": "running"}, (20, float("inf"))),
    ],
)
def test_a_typed_table_takes_intervals_and_modes(typed, ends):
    rows = [{"time": "8", "last seen working": "4", "failure mode": "seal"}, typed]
    data = Dataset("", as_csv([{"status": "failed", "count": 1} | row for row in rows]), "").selection(None)
    assert list(zip(data.lower, data.upper, strict=True)) == [(4, 8), ends]
    assert data.mode[0] == "seal"
