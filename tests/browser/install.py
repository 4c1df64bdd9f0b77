"""See that there is a Chromium for the browser tests: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys

from tests.browser.harness import find_chromium


def succeeds(*command):
    return subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}).returncode == 0


def from_the_system():
    """As root on Debian, the system's package brings the libraries and fonts that Playwright's build lacks."""
    if not (shutil.which("apt-get") and os.geteuid() == 0):
        return False
    succeeds("apt-get", "update", "-qq")
    return succeeds("apt-get", "install", "-y", "-qq", "chromium", "fonts-dejavu-core") and find_chromium()


def from_playwright():
    return succeeds(sys.executable, "-m", "playwright", "install", "chromium")


if __name__ == "__main__" and not (find_chromium() or from_the_system() or from_playwright()):
    sys.exit("No Chromium was found or could be installed. Put one on PATH, or name it in RELIA_CHROMIUM.")
