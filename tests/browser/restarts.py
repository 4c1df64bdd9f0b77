"""A server that can be killed and started again on the same port, and a connection that can be cut."""

import socket
import subprocess
import sys
import time

from playwright.sync_api import expect

from tests.browser.harness import ROOT, settle

AWAY = "Relia has lost touch with its server"
_NOTE_SOCKETS = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) { window.lastSocket = this; send.call(this, message); };
}"""


class RestartableServer:
    """It forgets a session as soon as its browser has gone, as any server does after two minutes."""

    def __init__(self, log):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url, self.log = f"http://127.0.0.1:{self.port}", log

    def start(self):
        options = f"--server.port={self.port}", "--server.headless=true", "--server.disconnectedSessionTTL=0"
        with self.log.open("a") as output:
            command = [sys.executable, "-m", "streamlit", "run", "app.py", *options]
            self._process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=subprocess.STDOUT)
        while self._process.poll() is None:
            try:
                return socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
            except OSError:
                time.sleep(0.05)
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        self._process.kill()
        self._process.wait()


def note_socket(page):
    """Call this before the last action that precedes `go_offline`."""
    page.evaluate(_NOTE_SOCKETS)


def go_offline(page):
    """As a phone does when it is locked."""
    page.context.set_offline(True)
    page.evaluate("window.lastSocket.close()")
    expect(page.get_by_text(AWAY)).to_be_visible()


def await_return(page):
    expect(page.get_by_text(AWAY)).to_have_count(0, timeout=90_000)
    settle(page)


def reload(page):
    page.reload()
    settle(page)
