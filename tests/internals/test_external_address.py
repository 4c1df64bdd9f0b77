import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from relia_ui.internals.external_address import never_look_up_external_address


def test_an_unknown_origin_is_checked_through_net_util_get_external_ip(monkeypatch):
    monkeypatch.setattr(
        net_util, "_make_blocking_http_get", lambda *_, **__: pytest.fail("It asked the web.")
    )
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "192.0.2.1")
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "192.0.2.2")
    assert is_url_from_allowed_origins("http://192.0.2.2")
    never_look_up_external_address()
    assert not is_url_from_allowed_origins("http://192.0.2.2")
