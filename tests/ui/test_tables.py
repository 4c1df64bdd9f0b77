"""Tables show four figures of a result, and keep the rest for hovering and for CSV files."""

import math

import pytest

from relia_ui.tables import Explained, Rounded, RoundedProbability, RoundedScore, table_csv, table_html


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (Rounded(0.453011), "0.453"),
        (Rounded(27718.72), "27,720"),
        (Rounded(math.inf), "infinite"),
        (RoundedProbability(0.99912346), "0.9991235"),
        (RoundedProbability.of(1.0, 1e-18), "1 − 1e-18"),
        (RoundedScore(-20.18406), "-20.18"),
        (RoundedScore(-123456.78), "-123,456.78"),
        (RoundedScore(-124.0004), "-124.00"),
        (RoundedScore(-0.001), "0.00"),
        (RoundedScore(math.inf), "infinite"),
        (123456, "123,456"),
    ],
)
def test_what_a_cell_shows(cell, shown):
    assert f">{shown}<" in table_html(["Value"], [[cell]], "Results")


def test_hovering_and_csv_keep_the_digits():
    rows = [[Explained.of("MTTF", "<mean> time to failure"), Rounded(24811.53721)]]
    markup = table_html(["Quantity", "Estimate"], rows, "Results")
    assert 'title="24,811.53721"' in markup and "&lt;mean&gt; time to failure" in markup
    assert table_csv(["Quantity", "Estimate"], rows).decode().splitlines()[1] == "MTTF,24811.53721"
