"""The wheel, installed away from the checkout, runs the dashboard with its examples."""

import json
import subprocess
import sys

from playwright.sync_api import expect
from pytest import approx

from tests.browser.harness import ROOT, serve


def test_the_wheel_runs_from_any_folder(visit, tmp_path, monkeypatch):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, ROOT], check=True
    )
    assert {path.name for path in site.iterdir() if "-info" not in path.name} == {
        "bin",
        "relia_core",
        "relia_ui",
    }
    monkeypatch.setenv("PYTHONPATH", str(site))
    (relia,) = map(str, (site / "bin").glob("relia*"))

    (elsewhere / "times.csv").write_text("hours\n10\n20\n30\n40\n50\n")
    printed = subprocess.check_output([relia, "fit", "times.csv", "--json"], cwd=elsewhere)
    assert json.loads(printed)["params"]["beta"] == approx(2.293806671)

    with serve([relia, "--no-browser", "--port", "{port}"], elsewhere) as server:
        expect(visit(f"{server.url}/fit").get_by_role("cell", name="27,720")).to_be_visible()
        page = visit(f"{server.url}/system?example=series_parallel")
        expect(page.get_by_text("0.7689").first).to_be_visible()
        assert f"is running at {server.url}" in server.log.read_text()
        assert "usage statistics" not in server.log.read_text()
        assert (
            page.evaluate("getComputedStyle(document.querySelector('h1')).fontSize") == "28px"
        )  # Relia's theme
