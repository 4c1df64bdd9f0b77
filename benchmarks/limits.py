"""Inputs whose parts multiply, each run through its page in a process that is capped in memory and time.

    python -m benchmarks.limits [--seconds 30] [--where] [words in a case's name ...]

A request must end within its budget, with an answer or a refusal. Work can be stopped only at a checkpoint, so the
longest stretch without one is reported too, and `--where` says which code it was in. This needs Linux or macOS.
"""

import argparse
import io
import json
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.timing import duration, table_with_misses

MEMORY = 3 * 2**30
LONGEST_STRETCH = 2.0  # seconds without a checkpoint
OVERRUN = 3.0 + 2 * LONGEST_STRETCH  # seconds past the budget, of which three are for finishing the page
AGEING = "p = weibull(eta=1000, beta=1.5)\nq = lognormal(mu=7, sigma=1)\n"
Link = Mapping[str, object]


class Trial(NamedTuple):
    """A page, the links that are opened on it in turn, and what is first uploaded or put in a course as a lesson."""

    route: str
    links: Sequence[Link]
    upload: Callable[[], bytes] | None = None
    lesson: str = ""


def model(text: str, *tabs: str) -> Trial:
    return Trial("system", [{"tab": tab} for tab in tabs], text.encode)


def grid(side: int, block: str) -> str:
    names = ["in", *(f"j{i}" for i in range(1, side * side - 1)), "out"]
    pairs = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    pairs += [(i, i + side) for i in range(side * side - side)]
    return f"network({', '.join(f'{names[a]} -- {names[b]}: 1 * {block}' for a, b in sorted(pairs))})"


def unlike(pattern: str, count: int) -> str:
    return ", ".join(pattern.replace("#", str(1000 + i)) for i in range(count))


def table(
    header: str, rows: int, columns: Callable[[np.random.Generator, int], Iterable[Any]]
) -> Callable[[], bytes]:
    def content() -> bytes:
        cells = (map(str, column.tolist()) for column in columns(np.random.default_rng(1), rows))
        return "\n".join([header, *map(",".join, zip(*cells, strict=True))]).encode()

    return content


def lives(random: np.random.Generator, rows: int) -> list[Any]:
    status = np.where(random.random(rows) < 0.6, "failed", "running")
    return [(1 + 1000 * random.weibull(1.5, rows)).round(3), status]


def labels(random: np.random.Generator, rows: int, count: int) -> Any:
    return np.char.add("k", random.integers(count, size=rows).astype(str))


def intervals(random: np.random.Generator, rows: int) -> list[Any]:
    lower = lives(random, rows)[0]
    return [lower, (lower + 1 + 500 * random.random(rows)).round(3)]


def repeated_sheet(rows: int, columns: int) -> bytes:
    """A workbook of under a kilobyte that stands for a huge table."""
    kinds = ("office", "table", "text")
    spaces = " ".join(f'xmlns:{kind}="urn:oasis:names:tc:opendocument:xmlns:{kind}:1.0"' for kind in kinds)
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float" office:value="5"/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    body = f'<office:spreadsheet><table:table table:name="A">{row}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{body}</office:body></office:document-content>",
        )
    return packed.getvalue()


def data(upload: Callable[[], bytes], *tabs: str, **link: object) -> Trial:
    return Trial("fit", [{"data": "own", "tab": tab, **link} for tab in tabs], upload)


_ALL_TABS = ("importance", "working", "sets", "target")
_GROUPS = table("hours,status,group", 19_000, lambda r, n: [*lives(r, n), labels(r, n, 50)])
_MODES = table("hours,failure mode", 19_000, lambda r, n: [lives(r, n)[0], labels(r, n, 50)])
_STRESSES = table(
    "hours,status,celsius,volts",
    19_000,
    lambda r, n: [*lives(r, n), r.integers(40, 200, n), r.integers(3, 40, n)],
)
_REPAIRS = table("machine,age at repair", 100_000, lambda r, n: [labels(r, n, 20_000), lives(r, n)[0]])
_COLUMNS = table(
    "hours,status," + unlike("lot #", 300),
    300,
    lambda r, n: [*lives(r, n), *(labels(r, n, 5) for _ in range(300))],
)
_WAVES = "+".join(f"abs(t-{i})^0.5" for i in range(1, 30))
_FORMULA = f'hazard("({_WAVES})/#")'
TRIALS = {
    "1,400 of 2,799 in standby": model(f"{AGEING}system = standby(k_of_n(1400, 1400 * p, 1399 * q), 1 * p)"),
    "a 9 × 9 grid in standby": model(f"{AGEING}system = standby({grid(9, 'p')}, 1 * p)"),
    "standby nested 40 deep": model(
        f"{AGEING}system = {'standby(parallel(' * 40}1 * p{', 1 * q), 1 * p)' * 40}"
    ),
    "1,400 of 2,799": model(f"{AGEING}system = k_of_n(1400, 1400 * p, 1399 * q)", *_ALL_TABS),
    "a 9 × 9 grid": model(f"{AGEING}system = {grid(9, 'p')}", *_ALL_TABS),
    "19,000 unlike blocks": model(
        f"system = series({unlike('parallel(gamma(shape=2, scale=#), lognormal(mu=7.#, sigma=1))', 9500)})",
        *_ALL_TABS,
    ),
    "300 hazard formulas": model(f"system = parallel({unlike(_FORMULA, 300)})"),
    "100 Markov groups": model(
        f"system = series({unlike('k_of_n(100, 190 * repairable(exponential(mean=#), mttr=8), crews=2)', 100)})",
        "availability",
        "working",
    ),
    "100 renewal equations": model(
        f"system = k_of_n(50, {unlike('repairable(weibull(eta=#, beta=12), mttr=8)', 100)})", "availability"
    ),
    "50 groups, mixture": data(_GROUPS, "groups", "plot", "likelihood", dist="weibull_mixture"),
    "50 modes, gamma": data(_MODES, "modes", "compare", dist="gamma"),
    "300 columns of lots": data(_COLUMNS, "plot"),
    "19,000 intervals": data(
        table("lower,upper", 19_000, intervals), "plot", "compare", "goodness", dist="weibull3"
    ),
    "a million rows": data(
        table("hours,status", 1_000_000, lives), "plot", "forecast", "spares", "data", dist="gamma"
    ),
    "two stresses": data(_STRESSES, "plot", "goodness", "compare", analysis="accelerated"),
    "20,000 machines": data(_REPAIRS, "plot", "timelines", "goodness", analysis="repairs"),
    "a tiny workbook of 5 million cells": data(lambda: repeated_sheet(50_000, 100), "plot"),
    "a wide header over short rows": data(
        lambda: f"{unlike('c#', 999)}\n".encode() + b"5\n" * 25_000, "plot"
    ),
    "a simulated mixture": Trial("fit", [{"data": "simulated", "units": 10**5, "dist": "weibull_mixture"}]),
    "a rough hazard formula": Trial("explorer", [{"family": "hazard", "formula": _WAVES, "until": 1e9}]),
    "a link of 500 kB": Trial(
        "explorer", [{"pins": "weibull~eta=1~beta=2," * 10_000, **dict.fromkeys(map(str, range(25_000)), 1)}]
    ),
    "a plan for a billion units": Trial("plan", [{"reliability": 1 - 1e-9, "failures": 10**6}]),
    "a lesson of 24 views": Trial(
        "learn",
        [{"lesson": "long"}],
        lesson="---\nrelia-lesson: 1\ntitle: Long\nquestion: Why?\n---\n\n"
        + "".join(f"```view explorer gamma\nshape: {1 + i / 100}\n```\n\n" for i in range(24)),
    ),
}


class Stretches:
    """Measures the processor time between a budget's looks at its clock, and samples where the long ones are."""

    def __init__(self) -> None:
        from relia_core.budget import Budget

        self.longest, self._last, self.places = 0.0, 0.0, Counter[str]()
        self._thread: int | None = None
        for name in ("__enter__", "look", "__exit__"):
            setattr(Budget, name, self._timed(getattr(Budget, name), name))
        threading.Thread(target=self._sample, daemon=True).start()

    def _timed(self, method: Callable[..., object], name: str) -> Callable[..., object]:
        def timed(*arguments: object) -> object:
            if name != "__enter__":
                self.longest = max(self.longest, time.process_time() - self._last)
            self._last, self._thread = (
                time.process_time(),
                None if name == "__exit__" else threading.get_ident(),
            )
            return method(*arguments)

        return timed

    def _sample(self) -> None:
        while True:
            time.sleep(0.1)
            frame = sys._current_frames().get(self._thread or 0)
            if frame and time.process_time() - self._last > 0.3:
                ours = [call for call in traceback.extract_stack(frame) if "relia_" in call.filename]
                self.places[
                    " < ".join(f"{Path(call.filename).stem}.{call.name}" for call in ours[:-6:-1])
                ] += 1


def run_here(trial: Trial) -> dict[str, Any]:
    from tests.pages.harness import alerts, follow_link, open_page

    app, stretches, slowest, outcomes = open_page(trial.route), Stretches(), 0.0, []
    if trial.upload:
        app.file_uploader[0].set_value(("data.txt", trial.upload(), "text/plain"))
    for link in [dict[str, object]()] * bool(trial.upload) + [*trial.links]:
        start = time.process_time()
        follow_link(app, **{**app.query_params, **link}) if link else app.run()
        slowest, said = max(slowest, time.process_time() - start), " ".join(alerts(app))
        if app.exception:
            outcomes.append(f"FAULT: {app.exception[0].stack_trace[-1:]}")
        elif "Relia stopped while" in said:
            outcomes.append("stopped while" + said.split("Relia stopped while")[1].split(", because")[0])
        else:
            outcomes.append(f"refused: {said.split('. ')[0]:.80}" if app.error else "answered")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    found = {"slowest": slowest, "stretch": stretches.longest, "peak": peak}
    return found | {"outcomes": list(dict.fromkeys(outcomes)), "places": stretches.places.most_common(4)}


def run_capped(name: str, seconds: float, where: bool) -> tuple[list[str], bool]:
    trial = TRIALS[name]

    def cap() -> None:
        most = round((seconds + 20) * (len(trial.links) + 1))
        for kind, limit in (
            (resource.RLIMIT_AS, MEMORY),
            (resource.RLIMIT_CPU, most),
            (resource.RLIMIT_CORE, 0),
        ):
            resource.setrlimit(kind, (limit, limit))

    settings = {"RELIA_REQUEST_SECONDS": str(seconds), "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as course:
        if trial.lesson:
            Path(course, "lessons").mkdir()
            Path(course, "lessons", "long.md").write_text(trial.lesson)
            settings["RELIA_COURSE"] = course
        command = [sys.executable, "-m", "benchmarks.limits", "--here", name]
        done = subprocess.run(
            command, env=os.environ | settings, preexec_fn=cap, capture_output=True, text=True
        )
    if done.returncode:
        return [name, f"FAULT: ended with status {done.returncode} {done.stderr[-200:]!r}", "", "", ""], False
    found = json.loads(done.stdout)
    outcome = "; ".join(found["outcomes"])
    row = [
        name,
        outcome,
        duration(found["slowest"]),
        duration(found["stretch"]),
        f"{found['peak'] >> 20:,} MB",
    ]
    if where:
        print(*row, *(f"\n    {count} {place}" for place, count in found["places"]), file=sys.stderr)
    is_bounded = found["slowest"] < seconds + OVERRUN and found["stretch"] < LONGEST_STRETCH
    return row, is_bounded and "FAULT" not in outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the cases whose names have one of these")
    parser.add_argument("--seconds", type=float, default=30, help="the budget of a request")
    parser.add_argument("--where", action="store_true", help="show where the long stretches are")
    parser.add_argument("--here", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.here:
        print(json.dumps(run_here(TRIALS[given.here])))
        return
    names = [name for name in TRIALS if any(word in name for word in given.words or [""])]
    header = ["Input", "Outcome", "Slowest request", "Longest stretch without a checkpoint", "Peak memory"]
    print(table_with_misses(header, (run_capped(name, given.seconds, given.where) for name in names)))


if __name__ == "__main__":
    main()
