"""What a simulated class does: each student changes something every 5 seconds on average, on seven pages."""

import asyncio
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import psutil

from benchmarks.student import Student
from benchmarks.timing import duration
from tests.browser.harness import ROOT, Server, serve

PAUSE = 5.0
PATHS = (
    "/explorer",
    "/memoryless?guess=same",
    "/fit",
    "/system",
    "/lab?guess=skip",
    "/examples",
    "/practice",
)
CHANGES_A_PAGE = 4
COLUMNS = ["Changes", "Errors", "Median", "95th", "Slowest", "Drag frame, 95th", "95th / lone median"]


@dataclass
class Record:
    responses: list[float] = field(default_factory=list)
    frames: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def median(self) -> float:
        return float(np.median(self.responses))

    @property
    def high(self) -> float:
        """The 95th percentile."""
        return float(np.quantile(self.responses, 0.95))

    def cells(self, lone_median: float) -> list[object]:
        """Its figures, under `COLUMNS`."""
        times = self.median, self.high, max(self.responses), float(np.quantile(self.frames, 0.95))
        return [
            len(self.responses),
            len(self.faults),
            *map(duration, times),
            f"{self.high / lone_median:.1f}",
        ]


@contextmanager
def dashboard(options: Sequence[str] = (), folder: Path = ROOT) -> Iterator[Server]:
    os.environ["STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL"] = "2"  # normally 2 minutes
    command = [sys.executable, "-m", "relia_ui.cli", "--no-browser", "--port={port}", *options]
    with serve(command, folder) as server:
        yield server


def port_of(server: Server) -> int:
    return urlsplit(server.url).port or 0


def processor_seconds(server: Server) -> float:
    """The time used so far by all of a server's processes, its proxy's too."""
    top = psutil.Process(server.pid)
    return float(sum(sum(each.cpu_times()[:2]) for each in (top, *top.children(recursive=True))))


async def study(port: int, seed: int, pause: float, going: Callable[[int], bool], record: Record) -> None:
    student = Student(port, seed)
    await asyncio.sleep(student.random.uniform(0, pause))
    await student.connect()
    actions, turn = 0, seed % CHANGES_A_PAGE
    while going(actions):
        began = time.monotonic()
        if actions == 0 or (actions + turn) % CHANGES_A_PAGE == 0:
            record.responses.append(await student.open(student.random.choice(PATHS)))
        else:
            record.responses.append(await student.change_something())
        actions += 1
        await asyncio.sleep(began + pause * student.random.uniform(0.5, 1.5) - time.monotonic())
    await student.leave()
    record.frames += student.frames
    record.faults += student.faults


async def warm_up(port: int, processes: int = 1) -> None:
    """Make 600 changes for each process, since the first look at a view costs more than later ones."""
    seeds = range(9000, 9000 + 4 * processes)
    await asyncio.gather(*(study(port, seed, 0, lambda actions: actions < 150, Record()) for seed in seeds))


async def alone(port: int) -> Record:
    await study(port, 2, 0.05, lambda actions: actions < 300, record := Record())
    return record


async def lesson(port: int, students: int, seconds: float, first_seed: int = 100) -> Record:
    end, record = time.monotonic() + seconds, Record()
    seeds = range(first_seed, first_seed + students)
    await asyncio.gather(*(study(port, s, PAUSE, lambda _: time.monotonic() < end, record) for s in seeds))
    return record
