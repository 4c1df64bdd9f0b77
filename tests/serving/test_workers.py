"""`relia --workers`, with real workers behind a real nginx. No request here carries a cookie unless it says so."""

import gzip
import json
import os
import re
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from relia_ui import cli
from relia_ui.bundles import BUNDLES
from tests.browser.harness import serve

COMMAND = [sys.executable, "-m", "relia_ui.cli", "--workers=2", "--no-browser", "--port={port}"]
JSON = {"Content-Type": "application/json"}


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


def family(server):
    return [each for each in psutil.Process(server.pid).children(recursive=True) if is_alive(each)]


@contextmanager
def workers(**environment):
    """The harness ends it with SIGKILL, after which no process or file may be left."""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as running:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in (environment | {"TMPDIR": scratch}).items():
                patch.setenv(name, value)
            server = running.enter_context(serve(COMMAND))
        until(lambda: "is running" in server.log.read_text())
        started = family(server)
        assert any(each.name().startswith("nginx") for each in started)
        yield server, Path(scratch)
        with suppress(psutil.NoSuchProcess):
            started += family(server)
        running.close()
        until(lambda: not any(map(is_alive, started)))
        assert not os.listdir(scratch)


@pytest.fixture(scope="module")
def hall():
    with workers(STREAMLIT_SERVER_BASE_URL_PATH="courses/re101") as running:
        yield running


@pytest.fixture
def url(hall):
    return f"{hall[0].url}/courses/re101"


def ask(url, body=None, headers=(), method=None):
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc, timeout=120)) as connection:
        target = url.partition(parts.netloc)[2]
        connection.request(method or ("POST" if body else "GET"), target, body, dict(headers))
        reply = connection.getresponse()
        reply.body = reply.read()
        return reply


class Tab:
    """A session that has opened one page."""

    def __init__(self, socket, page):
        self.socket = socket
        request = BackMsg()
        request.rerun_script.page_name = page
        self.socket.send(request.SerializeToString())
        self.id = self.next("new_session").initialize.session_id
        self.worker = self.id.partition(".")[0]

    def next(self, kind):
        while not (message := ForwardMsg.FromString(self.socket.recv(120))).HasField(kind):
            pass
        return getattr(message, kind)

    def token(self):
        while not (
            found := re.search(r'"token": ?"(.*?)"', self.next("delta").new_element.bidi_component.json)
        ):
            pass
        return found[1]


@pytest.fixture
def open_tab(url):
    with ExitStack() as opened:

        def open_tab(page="glossary", resume=None):
            protocols = ["streamlit", "none", *filter(None, [resume])]
            unlimited = {"max_size": None, "max_queue": None, "open_timeout": None}
            socket = connect(f"ws{url[4:]}/_stcore/stream", subprotocols=protocols, proxy=None, **unlimited)
            return Tab(opened.enter_context(socket), page)

        yield open_tab


def test_the_message_gives_the_public_address(hall, url):
    assert f"is running at {url}/ with 2 workers\nPress Ctrl+C" in hall[0].log.read_text()


def test_a_class_at_one_address_is_shared_evenly_and_a_reconnection_finds_its_session(open_tab):
    class_ = [open_tab() for _ in range(6)]
    assert Counter(tab.worker for tab in class_) == {"w1": 3, "w2": 3}
    for tab in [tab for tab in class_ if tab.worker == "w2"]:
        tab.socket.close()
    for tab in [tab for tab in class_ if tab.worker == "w1"]:  # although the other worker is now the emptier
        assert open_tab(resume=tab.id).worker == "w1"


def test_frames_and_uploads_reach_the_worker_that_holds_their_session(hall, url, open_tab):
    pair = [open_tab("explorer", resume=f"{name}.lost") for name in ("w1", "w2")]
    assert {tab.worker for tab in pair} == {"w1", "w2"}
    for tab in pair:
        asked = json.dumps({"token": tab.token(), "texts": {"beta": "3"}})
        for query in 2 * [f"?worker={tab.worker}", ""]:
            assert json.loads(ask(f"{url}/relia/frame{query}", asked).body)["scene"]["charts"]
        for size in (10, 50_000_000):
            form = upload(size, hall[1])
            headers = {"Content-Type": "multipart/form-data; boundary=edge"}
            assert ask(f"{url}/_stcore/upload_file/{tab.id}/file", form, headers, "PUT").status == 204


def upload(size, scratch):
    """While the last of it is awaited, nginx may have no file open that holds the rest."""
    yield b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
    yield b"1\n" * (size // 2)
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if process.name().startswith("nginx"):
                links = [str(link.readlink()) for link in Path(f"/proc/{process.pid}/fd").glob("*")]
                assert not [link for link in links if link.startswith(str(scratch)) and "/body/" in link]
    yield b"\r\n--edge--\r\n"


def test_every_phone_finds_the_vote(url):
    question = {"action": "open", "question": "Which?", "options": ["This", "That"]}
    room = json.loads(ask(f"{url}/relia/vote/presenter", json.dumps(question), JSON).body)
    for _ in range(4):
        cookie = ask(f"{url}/vote").getheader("Set-Cookie").partition(";")[0]
        joined = ask(f"{url}/relia/vote/phone", json.dumps({"code": room["code"]}), JSON | {"Cookie": cookie})
        assert b"Which?" in joined.body


def test_scripts_are_compressed_and_then_served_without_a_worker(hall, url):
    script = re.search(r'src="\./(static/js/[^"]+)"', ask(f"{url}/fit").body.decode())[1]
    addresses = [f"{url}/{script}", f"{url}/relia/live.js"]
    plain = [ask(each).body for each in addresses]
    assert plain[1] == BUNDLES["live.js"]().encode()
    for each in addresses:
        ask(each, headers={"Accept-Encoding": "gzip"})
    with ExitStack() as paused:
        for worker in worker_processes(hall[0]):
            worker.suspend()
            paused.callback(worker.resume)
        packed = [ask(each, headers={"Accept-Encoding": "gzip, br"}).body for each in addresses]
    assert list(map(gzip.decompress, packed)) == plain


def test_a_link_may_hold_a_whole_model(url):
    assert ask(f"{url}/system?model={'x' * 30_000}").status == 200


def worker_processes(server):
    return [each for each in family(server) if "relia_ui.serving.one_process" in each.cmdline()]


def test_workers_listen_on_loopback_with_one_thread_for_linear_algebra(hall):
    first, second = worker_processes(hall[0])
    for worker in (first, second):
        assert [each.laddr.ip for each in worker.net_connections() if each.status == "LISTEN"] == [
            "127.0.0.1"
        ]
        assert worker.environ()["OMP_NUM_THREADS"] == worker.environ()["OPENBLAS_NUM_THREADS"] == "1"


def test_a_worker_that_dies_is_covered_for_and_started_again(hall, url, open_tab):
    victim = next(each for each in worker_processes(hall[0]) if '"w2"' in each.environ()["RELIA_WORKER"])
    port = int(victim.cmdline()[-1])
    with ExitStack() as paused:
        (supervisor := psutil.Process(hall[0].pid)).suspend()
        paused.callback(supervisor.resume)
        victim.kill()
        until(lambda: not is_alive(victim))
        assert open_tab(resume="w2.lost").worker == "w1"

    def answers():
        with suppress(OSError):
            return ask(f"http://127.0.0.1:{port}/relia/ready").status == 200

    until(answers)
    assert open_tab(resume="w2.lost").worker == "w2"
    assert "worker 2 stopped, and is being started again" in hall[0].log.read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_nothing_is_left_once_it_has_stopped(stop):
    with workers() as (server, scratch):
        supervisor, started = psutil.Process(server.pid), family(server)
        supervisor.send_signal(stop)
        until(lambda: not is_alive(supervisor))
        assert not any(map(is_alive, started)) and not os.listdir(scratch)
        assert len(server.log.read_text().splitlines()) == 2


def test_without_nginx_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr("shutil.which", lambda *_, **__: None)
    monkeypatch.delenv("RELIA_NGINX", raising=False)
    assert cli.main(["--workers", "2"]) == 2
    assert re.search("nginx was not found. .*(install nginx|nginx.org)", capsys.readouterr().err)


@pytest.mark.parametrize("count", ["0", "-1", "2.5", "many", "1000"])
def test_a_wrong_count_is_refused(count, capsys):
    with pytest.raises(SystemExit):
        cli.main([f"--workers={count}"])
    assert "a whole number from 1 to 64, or 'auto'" in capsys.readouterr().err


def test_auto_is_one_worker_for_each_core_that_may_be_used(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 5}, raising=False)
    assert cli.make_parser().parse_args(["--workers=auto"]).workers == 3
