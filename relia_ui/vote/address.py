"""The address at which phones can reach the vote, worked out without sending any traffic."""

import re
import socket
from dataclasses import dataclass
from http import HTTPStatus
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import SplitResult, urlsplit

from relia_ui.serving.address import own_addresses
from relia_ui.vote.refusal import VoteRefusal

LONGEST_ADDRESS = 200  # characters; past that, the QR code is too fine to scan across a room
_HOST = re.compile(r"[\w-]+(\.[\w-]+)*\.?|[\da-f:.]+")

_LOOPBACK_ONLY = (
    "Phones cannot reach this server, because it listens only to this computer. Stop it, and start it again "
    "with “relia --host 0.0.0.0”. If a proxy already serves it to the class, give the proxy's address instead."
)
_UNKNOWN = (
    "Phones cannot use the address “{host}”, and Relia could not find this computer's own. Connect it to the "
    "class's network, or look up its address in the network settings and give that."
)
_TYPED_LOOPBACK = (
    "Phones cannot use “{host}”, which to each of them means the phone itself. Give this computer's address on "
    "the class's network instead."
)


@dataclass(frozen=True)
class Listener:
    """Where the server listens, and whether the presenter sits at that machine."""

    host: str
    port: int
    presenter_is_local: bool


@dataclass(frozen=True)
class PhoneAddress:
    """The address of the phones' page, with a `problem` if they cannot use it, or else perhaps a `note`."""

    url: str
    problem: str = ""
    note: str = ""
    others: tuple[str, ...] = ()


def phone_address(page: str, typed: str, listener: Listener) -> PhoneAddress:
    """`page` is the phones' page as the presenter's browser reaches it, and `typed` is any correction."""
    seen = _split(page)
    host = seen.hostname or ""
    own = [f"{each}:{listener.port}" for each in _reachable_hosts(listener)]
    if typed.strip():
        return _corrected(typed.strip(), seen, listener, tuple(own))
    if own and (is_loopback(host) or _is_own_short_name(host)):
        note = f"Phones cannot use “{host}”, so this is the computer's own address."
        return PhoneAddress(seen._replace(netloc=own[0]).geturl(), note=note, others=tuple(own))
    if not is_loopback(host):
        return PhoneAddress(seen.geturl(), others=tuple(own))
    return PhoneAddress(
        seen.geturl(), _LOOPBACK_ONLY if _is_shut_in(listener) else _UNKNOWN.format(host=host)
    )


def _corrected(typed: str, seen: SplitResult, listener: Listener, own: tuple[str, ...]) -> PhoneAddress:
    """A bare host keeps the page's scheme, port and path. A whole address is taken as it stands."""
    is_whole = "://" in typed
    given = _split(typed if is_whole else f"{seen.scheme}://{typed}")
    if not is_whole and given.port is None and seen.port:
        given = given._replace(netloc=f"{given.netloc.rstrip(':')}:{seen.port}")
    folder = given.path.rstrip("/").removesuffix("/vote")
    url = given._replace(path=f"{folder}/vote" if is_whole or given.path.strip("/") else seen.path).geturl()
    host = given.hostname or ""
    if is_loopback(host):
        return PhoneAddress(url, _TYPED_LOOPBACK.format(host=host), others=own)
    if _is_shut_in(listener) and given.port == listener.port and host in own_addresses():
        return PhoneAddress(url, _LOOPBACK_ONLY)
    return PhoneAddress(url, others=own)


def _split(address: str) -> SplitResult:
    try:
        parts = urlsplit(address)
        is_sound = parts.scheme in ("http", "https") and parts.port != 0 and "@" not in parts.netloc
        is_plain = address.isprintable() and not re.search(r"[\s\\]", address)
        if is_sound and is_plain and _HOST.fullmatch(parts.hostname or ""):
            parts = parts._replace(query="", fragment="")
            if len(parts.geturl()) <= LONGEST_ADDRESS:
                return parts
    except ValueError:
        pass
    raise VoteRefusal(
        HTTPStatus.BAD_REQUEST,
        "That is not an address that a phone can open. Write it like 192.168.1.20:8501 or "
        f"https://example.edu/relia, in at most {LONGEST_ADDRESS} characters.",
    )


def _numeric(host: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(host)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str) -> bool:
    """Whether, in a browser, this host means the device itself.

    >>> [is_loopback(host) for host in ("localhost", "127.0.1.1", "::1", "0.0.0.0", "192.168.1.20")]
    [True, True, True, True, False]
    """
    if address := _numeric(host):
        return address.is_loopback or address.is_unspecified
    return host.rstrip(".").rpartition(".")[2] == "localhost"


def _listens_everywhere(listener: Listener) -> bool:
    return listener.host in ("", "0.0.0.0", "::")


def _is_shut_in(listener: Listener) -> bool:
    return is_loopback(listener.host) and not _listens_everywhere(listener)


def _is_own_short_name(host: str) -> bool:
    """The presenter may have opened the page at the computer's name, which a phone can seldom look up."""
    return host.removesuffix(".local") == socket.gethostname().lower().partition(".")[0]


def _reachable_hosts(listener: Listener) -> list[str]:
    """A visitor from elsewhere is not told the machine's addresses."""
    if _is_shut_in(listener) or not listener.presenter_is_local:
        return []
    if _listens_everywhere(listener):
        return own_addresses()
    return [f"[{listener.host}]" if ":" in listener.host else listener.host]
