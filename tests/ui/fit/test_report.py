import ast
import csv
import html
import io
import re
import subprocess
import sys

import numpy as np
import pytest

from relia_core import LifeData, ReliaError, Weibull, read_life_data
from relia_core.caching import Memo
from relia_core.fitting import MODELS, NoEstimate
from relia_core.scenes import Line, Points, Rule
from relia_ui.fit import tables
from relia_ui.fit.analysis import Analysis, FitOptions
from relia_ui.fit.charts import curves, probability_plot
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.examples import examples
from relia_ui.fit.data_input.typed_table import as_csv
from relia_ui.fit.python_snippet import snippet
from relia_ui.fit.report import fit_report
from relia_ui.tables import table_csv

MARKUP = "<img src=x onerror=alert(1)>'\"); raise SystemExit #"
ASKED = (tables.Asked("R", "reliability", 15.0), tables.Asked("Conditional", "reliability", 5.0, 10.0))


def csv_text(rows):
    output = io.StringIO()
    csv.writer(output).writerows(rows)
    return output.getvalue()


def marked_up():
    rows = [[f"hours {MARKUP}", "status", "group"]]
    rows += [[t, "F", group] for group in (MARKUP, "=1+1") for t in (10, 20, 30, 40, 50)]
    return Dataset(f"{MARKUP}.csv", csv_text(rows), "", {"time": f"hours {MARKUP}"})


def run_snippet(dataset, options, capsys, group=None):
    """What the snippet prints for each quantity, and what the page shows."""
    analysis = Analysis(dataset.selection(group), options)
    exec(snippet(analysis, dataset.origin(group).loading, ASKED), {})
    found = re.findall(r"(\S+) bounds (\S+) (\S+)", capsys.readouterr().out)
    shown = [
        analysis.estimate(one.quantity, one.at, one.age) for one in (*tables.key_numbers(analysis), *ASKED)
    ]
    return np.array(found, dtype=float), np.array([[one.value, *one.bounds] for one in shown if one.bounds])


@pytest.mark.parametrize("key", [key for key, one in examples().items() if "analysis" not in one.settings])
def test_the_snippet_reproduces_each_example(key, capsys):
    example = examples()[key]
    given = {name: value for name, value in example.settings.items() if name not in ("unit", "tab")}
    printed, shown = run_snippet(Dataset("", example.text, ""), FitOptions(**given, level=0.95), capsys)
    assert len(printed) >= 5
    assert printed == pytest.approx(shown, rel=1e-9)


def test_the_snippet_repeats_a_files_answers_corrections_and_remedies(tmp_path, monkeypatch, capsys):
    content = b"hours,cens\n10,1\n2O,1\n0,1\n30,1\n-1,1\n40,1\n50,1\n"
    (tmp_path / "it's.csv").write_bytes(content)
    monkeypatch.chdir(tmp_path)
    dataset = Dataset("it's.csv", content, "")
    dataset.read_with({"failed": ("1",), "corrections": {3: {"hours": "20"}}, "exclude": "6"})
    with pytest.raises(NoEstimate) as refused:
        _ = Analysis(dataset.selection(None), FitOptions()).result
    dataset.amendments[None] = refused.value.remedies[:1]
    printed, shown = run_snippet(dataset, FitOptions(sides="lower", kind="fisher"), capsys)
    assert printed[:2, 0] == pytest.approx([33.9429, 2.2938], rel=1e-5)
    assert printed == pytest.approx(shown, rel=1e-9)


def test_the_snippet_repeats_a_simulation_with_a_fixed_shape(capsys):
    dataset = Dataset("", Weibull(eta=20, beta=2), "", {"units": 30, "seed": 4, "stop_failures": 12.0})
    printed, shown = run_snippet(dataset, FitOptions(fixed=(("beta", 2.0),)), capsys)
    assert printed == pytest.approx(shown, rel=1e-9)


def test_a_users_text_is_in_the_snippet_only_as_strings(capsys):
    dataset = marked_up()
    printed, _ = run_snippet(dataset, FitOptions(), capsys, MARKUP)
    assert printed[1, 0] == pytest.approx(2.2938, rel=1e-5)
    code = snippet(Analysis(dataset.selection(MARKUP), FitOptions(), MARKUP), dataset.origin(MARKUP).loading)
    assert not any(isinstance(node, ast.Raise) for node in ast.walk(ast.parse(code)))


def test_a_users_text_stays_text_in_the_report_and_in_spreadsheets():
    dataset = marked_up()
    analysis = Analysis(dataset.selection(None), FitOptions(), "<b>unit</b>")
    body = fit_report(analysis, dataset.origin(None)).partition("</main>")[0]
    assert "<img" not in body
    assert "<b>" not in body
    assert not any("<img" in html.unescape(chart) for chart in re.findall('data-figure="(.*?)"', body))
    groups = tables.by_label(analysis, "Group", analysis.groups.fits)
    assert "\n'=1+1," in table_csv(groups.columns, groups.rows).decode()


@pytest.mark.parametrize("dist", [name for name in MODELS if not MODELS[name].simpler])
def test_each_familys_fit_is_straight_on_its_paper(dist):
    analysis = Analysis(read_life_data(examples()["alloy_fatigue"].text), FitOptions(dist))
    chart = probability_plot.fit_chart(analysis)
    (line,) = [mark for mark in chart.marks if isinstance(mark, Line) and mark.name == "Fit"]
    x, y = np.log(line.x) if chart.x.log else line.x, line.y
    begun = y != 0
    assert np.corrcoef(x[begun], y[begun])[0, 1] == pytest.approx(1, abs=1e-9)
    assert all("e-" not in label for _, label in chart.y.ticks)


def test_only_weibull_paper_has_the_line_that_the_fit_crosses_at_eta():
    data = LifeData.from_times([10, 20, 30, 40, 50])  # eta 33.9429: ReliaSoft's example
    chart = probability_plot.fit_chart(Analysis(data, FitOptions()))
    (rule,) = [mark for mark in chart.marks if isinstance(mark, Rule)]
    (line,) = [mark for mark in chart.marks if isinstance(mark, Line)]
    assert np.exp(np.interp(rule.y, line.y, np.log(line.x))) == pytest.approx(33.9429, rel=1e-5)
    assert (rule.y, "63.2%") in chart.y.ticks
    other = probability_plot.fit_chart(Analysis(data, FitOptions("lognormal")))
    assert not any(isinstance(mark, Rule) for mark in other.marks)


def test_the_plots_caption_gives_a_fixed_parameter_as_it_was_typed():
    analysis = Analysis(
        LifeData.from_times([10, 20], [30]), FitOptions(fixed=(("beta", 1.00001),), level=0.95)
    )
    assert probability_plot.fit_chart(analysis).caption == (
        "Weibull by maximum likelihood: η = 30, β = 1.00001 (fixed). Data: 3 units, 2 failed; 95% confidence."
    )


def test_a_large_plot_is_thinned_and_keeps_its_tails():
    times = Weibull(eta=100, beta=2).sample(50_000, seed=1)
    chart = probability_plot.fit_chart(Analysis(LifeData.from_times(times), FitOptions()))
    (points,) = [mark for mark in chart.marks if isinstance(mark, Points)]
    assert len(points.x) <= 2000
    assert (points.x[0], points.x[-1]) == (times.min(), times.max())


def test_with_late_entry_the_fit_and_the_data_both_start_from_the_first_entry():
    data = LifeData.from_times([60, 75, 90, 130], [100], entry=[50, 50, 55, 70, 60])
    chart = curves.reliability_chart(Analysis(data, FitOptions("exponential")))
    steps, fitted = (mark for mark in chart.marks if isinstance(mark, Line))
    assert (steps.x[0], steps.y[0]) == (50, 1)
    assert fitted.y == pytest.approx(np.exp(-4 / 170 * (fitted.x - 50)))  # 4 failures in 170 watched


@pytest.mark.parametrize(
    "text", ["lower,upper,count\n0,10,3\n10,20,5\n25,25,1\n30,,9\n", marked_up().content]
)
def test_the_downloaded_data_read_back_the_same(text):
    data = read_life_data(text)
    table = tables.data_rows(data)
    again = read_life_data(table_csv(table.columns, table.rows))
    for column in ("lower", "upper", "count"):
        assert getattr(again, column).tolist() == getattr(data, column).tolist()


def test_a_typed_row_is_passed_over_only_if_nothing_was_typed_in_it():
    added = {"time": None, "status": "failed", "count": 1.0, "group": float("nan")}
    text = as_csv([added | {"time": "5"}, added, added | {"count": 3.0}])
    with pytest.raises(ReliaError, match=r"1 row cannot be read:\s+line 4"):
        read_life_data(text)


def test_the_memo_keeps_only_the_most_recently_used():
    memo = Memo(capacity=2)
    for key in "abac":
        memo.get(key, object)
    assert [key in memo for key in "abc"] == [True, False, True]


def test_the_report_needs_no_streamlit():
    check = "import sys, relia_ui.fit.report; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_times_between_failures_are_not_called_units():
    analysis = Analysis(LifeData.from_times([90, 170, 150, 290], [40]), FitOptions(), "hours", repaired=True)
    chart = probability_plot.fit_chart(analysis)
    assert "4 times between failures and 1 censored time" in chart.caption
    tips = [tip for mark in chart.marks if isinstance(mark, Points) for tip in mark.tips]
    assert "unit" not in " ".join([chart.caption, *tips, analysis.bounds("beta").basis])
