"""Keeping Streamlit from asking a web service for this machine's address.

It does so whenever a WebSocket comes from an origin that it does not know, and no setting prevents that.
"""

from streamlit import net_util


def never_look_up_external_address() -> None:
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
