"""Streamlit's static/index.html, and the settings that its script reads from `window.__streamlit`."""

from playwright.sync_api import expect

from relia_ui.internals.index_page import index_page
from tests.browser.harness import settle


def test_the_settings_find_their_place_in_the_page():
    assert index_page().count("window.__streamlit = ") == 1


def test_backend_base_url_spares_a_deep_link_its_404s_and_nothing_leaves_the_server(browser, server):
    with browser.new_context() as context:
        page, replies, asked = context.new_page(), [], []
        page.on("response", lambda reply: replies.append((reply.url, reply.status)))
        page.on("request", lambda request: asked.append(request.url))
        page.goto(f"{server.url}/glossary")
        settle(page)
        expect(page.get_by_role("heading", name="Glossary")).to_be_visible()
        assert not [reply for reply in replies if reply[1] >= 400]
        assert not [url for url in asked if url.startswith("http") and not url.startswith(server.url)]
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)


def test_block_error_dialogs_keeps_streamlits_dialogs_away(browser, server):
    """Streamlit is made to meet a page that does not exist, for which it would open a dialog."""
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script("history.replaceState(null, '', '/nowhere')")
        page.goto(server.url)
        settle(page)
        expect(page.get_by_role("dialog")).to_have_count(0)
