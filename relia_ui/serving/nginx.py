"""Finding nginx, and writing its settings."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from string import Template

from relia_core import ReliaError
from relia_ui.serving.address import LOOPBACK, Address

_OFF_THE_PATH = ("/usr/sbin", "/usr/local/sbin", "/opt/homebrew/bin")
_HOW_TO_INSTALL = {
    "darwin": "Install it with “brew install nginx”",
    "win32": "Unpack it from https://nginx.org/en/download.html",
}
_ON_LINUX = "Install it with “sudo apt install nginx” or “sudo dnf install nginx”"


class _Settings(Template):
    delimiter = "@"  # the dollar sign is nginx's own


def find_nginx() -> str | None:
    """The one named in RELIA_NGINX, or one on PATH or where packages put it."""
    folders = os.pathsep.join([os.environ.get("PATH", ""), *_OFF_THE_PATH])
    found = shutil.which(os.environ.get("RELIA_NGINX") or "nginx", path=folders)
    return found and os.path.abspath(found)


def require_nginx() -> str:
    if found := find_nginx():
        return found
    if named := os.environ.get("RELIA_NGINX"):
        raise ReliaError(f"RELIA_NGINX names '{named}', which is not a program. Give the full path of nginx.")
    raise ReliaError(
        "--workers needs nginx to share the class among the workers, and nginx was not found. "
        f"{_HOW_TO_INSTALL.get(sys.platform, _ON_LINUX)}. If it is not on PATH, give its full path in the "
        "environment variable RELIA_NGINX. Without --workers, Relia runs as one process and needs no nginx."
    )


def nginx_command(program: str, folder: Path) -> list[str]:
    """Run on the nginx.conf in the folder, and touch nothing of a system-wide nginx."""
    usage = subprocess.run([program, "-h"], capture_output=True, text=True).stderr
    early_log = ["-e", "stderr"] if "-e filename" in usage else []  # from version 1.19.5
    return [program, "-p", f"{folder.as_posix()}/", "-c", "nginx.conf", *early_log]


def nginx_settings(public: Address, ports: Mapping[str, int], open_files: int) -> str:
    """`ports` has each worker's port on loopback, by its name."""
    servers = {name: f"server {LOOPBACK}:{port} max_fails=0" for name, port in ports.items()}
    everyone = list(servers.values())
    groups = {"any": everyone, "emptiest": ["least_conn", *everyone], "votes": everyone[:1]}
    for name, own in servers.items():  # while a worker is down, its browsers start again on the others
        groups[name] = [own, *(f"{other} backup" for other in everyone if other != own)]
    # A worker closes a connection that has been idle for 5 s, so nginx must give it up sooner.
    reuse = ["keepalive 32", "keepalive_timeout 3s", "keepalive_requests 100000"]
    return _Settings(Path(__file__).with_name("nginx.conf").read_text(encoding="utf-8")).substitute(
        user=_user_line(),
        connections=open_files,
        upstreams="\n".join(
            f"    upstream {name} {{ {'; '.join([*lines, *reuse])}; }}" for name, lines in groups.items()
        ),
        names="|".join(ports),
        listen=f"{public} ipv6only=off" if public.host == "::" else public,
    )


def _user_line() -> str:
    """Started by root, nginx would become a user who cannot enter its own private folder."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return ""
    import grp

    return f"user root {grp.getgrgid(0).gr_name};"
