"""The child that runs nginx, which cannot itself notice that Relia has gone, and then clears up after it."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from relia_ui.serving.lifeline import end_at_once, when_released
from relia_ui.serving.nginx import nginx_command


def run_nginx(program: str, folder: Path, settings: str) -> None:
    folder.mkdir(mode=0o700)
    try:
        (folder / "nginx.conf").write_text(settings, encoding="utf-8")
        command = nginx_command(program, folder)
        nginx = subprocess.Popen(command, stdin=subprocess.DEVNULL)

        def stop(*_: object) -> None:
            if sys.platform == "win32":  # where ending the first process would leave the second
                subprocess.run([*command, "-s", "stop"])
            nginx.terminate()

        signal.signal(signal.SIGTERM, stop)
        when_released(stop)
        nginx.wait()
    finally:
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    run_nginx(sys.argv[1], Path(sys.argv[2]), os.environ["RELIA_NGINX_SETTINGS"])
    end_at_once()
