"""What a process knows of its place among the workers of `relia --workers`."""

import json
import os
from dataclasses import asdict, dataclass

from relia_ui.serving.address import Address

_VARIABLE = "RELIA_WORKER"


@dataclass(frozen=True)
class Role:
    """A worker's name, such as w1, and the address at which the proxy serves it."""

    name: str
    public: Address

    def as_environment(self) -> dict[str, str]:
        return {_VARIABLE: json.dumps(asdict(self))}


def own_role() -> Role | None:
    """None in a process that serves the dashboard alone."""
    if not (text := os.environ.get(_VARIABLE)):
        return None
    fields = json.loads(text)
    return Role(fields["name"], Address(**fields["public"]))


def addressed(token: str) -> str:
    """The token, after this worker's name and a full stop. A request with `?worker=<name>` comes back here."""
    return f"{role.name}.{token}" if (role := own_role()) else token
