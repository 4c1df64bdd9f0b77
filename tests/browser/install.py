"""See that the tests have a Chromium and an nginx: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys

from relia_core import ReliaError
from relia_ui.serving.nginx import find_nginx, require_nginx
from tests.browser.harness import find_chromium


def succeeds(*command):
    return subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}).returncode == 0


def from_apt(*packages):
    return succeeds("apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)


def from_the_system():
    """As root on Debian, the system's packages bring the libraries and fonts that Playwright's build lacks."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        succeeds("apt-get", "update", "-qq")
        for browser in ("chromium-headless-shell", "chromium"):
            if not find_chromium():
                from_apt(browser, "fonts-dejavu-core", "fonts-liberation")
        if not find_nginx():
            from_apt("nginx-light")
    elif shutil.which("brew") and not find_nginx():
        succeeds("brew", "install", "nginx")


def from_playwright():
    return succeeds(sys.executable, "-m", "playwright", "install", "--only-shell", "chromium")


if __name__ == "__main__":
    if not (find_chromium() and find_nginx()):
        from_the_system()
    if not (find_chromium() or from_playwright()):
        sys.exit(
            "No Chromium was found or could be installed. Put one on PATH, or name it in RELIA_CHROMIUM."
        )
    try:
        require_nginx()
    except ReliaError as error:
        sys.exit(f"The tests of --workers cannot run. {error}")
