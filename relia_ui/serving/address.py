"""The address on which the dashboard listens."""

import re
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address

import ifaddr

from relia_core import ReliaError

LOOPBACK = "127.0.0.1"
_USUAL_PORTS = range(8501, 8601)
_VIRTUAL = re.compile(r"(?i)^(docker|br-|bridge|veth|virbr|vmnet|vbox|u?tun|tap|wg|zt|tailscale)|virtual|vpn")


@dataclass(frozen=True)
class Address:
    """A host and a port.

    >>> str(Address("::1", 8501)), Address("0.0.0.0", 80).is_everywhere
    ('[::1]:8501', True)
    """

    host: str
    port: int

    @property
    def is_everywhere(self) -> bool:
        return self.host in ("", "0.0.0.0", "::")

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host or '0.0.0.0'}:{self.port}"


def free_address(host: str, port: int | None) -> Address:
    """The address, if it can be listened on. With no port, it has the first free one from 8501."""
    for candidate in [port] if port else _USUAL_PORTS:
        try:
            _listen(host, candidate).close()
            return Address(host, candidate)
        except (OSError, OverflowError, TypeError) as fault:
            reason = fault
    ports = f"port {port}" if port else f"ports {_USUAL_PORTS[0]} to {_USUAL_PORTS[-1]}"
    raise ReliaError(f"Cannot listen on {host}, {ports}: {reason}. Choose another --host or --port.")


def spare_ports(count: int, taken: int) -> list[int]:
    """Different free ports on loopback, of the system's choosing, other than the one that is `taken`."""
    held = [_listen(LOOPBACK, 0) for _ in range(count + 1)]
    ports = [each.getsockname()[1] for each in held]
    for each in held:
        each.close()
    return [port for port in ports if port != taken][:count]


def own_addresses() -> list[str]:
    """The IPv4 addresses in the system's list of interfaces, with those of VPNs and containers last."""
    try:
        adapters = sorted(ifaddr.get_adapters(), key=lambda adapter: bool(_VIRTUAL.search(adapter.nice_name)))
    except OSError:
        return []
    found = (IPv4Address(each.ip) for adapter in adapters for each in adapter.ips if isinstance(each.ip, str))
    return [
        str(each) for each in found if not (each.is_loopback or each.is_unspecified or each.is_link_local)
    ]


def _listen(host: str, port: int) -> socket.socket:
    return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
