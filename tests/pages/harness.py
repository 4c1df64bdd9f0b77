"""Running a page without a browser, through the real router."""

import json
import re
from unittest.mock import patch

from streamlit.testing.v1 import AppTest

from relia_ui.paths import ROOT
from relia_ui.shell.server import ROUTER

# The search of every installed package for components takes far longer than a page. Relia needs none.
_SCAN = "streamlit.components.v2.manifest_scanner.scan_component_manifests"
_BROKEN_NUMBER = re.compile(r"(?<![\w\"'-])(nan|NaN|-?inf|Infinity|None)(?![\w\"'])")


def open_page(route, **query):
    with patch(_SCAN, return_value=[]):
        app = AppTest.from_file(ROUTER, default_timeout=120).run()
    app.switch_page(str(ROOT / "pages" / f"{route or 'home'}.py"))
    return follow_link(app, **query)


def follow_link(app, **query):
    """Another link to the same page, in the same session."""
    app.query_params.clear()
    app.query_params.update({name: str(value) for name, value in query.items()})
    return app.run()


def views(app):
    """What each live view on the page was given."""
    return components(app, "live")


def components(app, name):
    """What each component with this script was given."""
    found = (element.proto for element in app.get("bidi_component"))
    return [json.loads(proto.json)[0] for proto in found if proto.component_name == f"relia_{name}"]


def alerts(app):
    """The messages on the page, a live view's refusal among them."""
    shown = [
        element.value.replace("\\", "") for element in (*app.error, *app.warning, *app.info, *app.success)
    ]
    return shown + [view["refusal"] for view in views(app) if "refusal" in view]


def words(app):
    """All that the page says."""
    said = [
        *alerts(app),
        *(element.value for element in (*app.markdown, *app.caption, *app.latex, *app.text)),
    ]
    said += [
        re.sub("<[^>]*>", " ", html.proto.body)
        for html in app.get("html")
        if "<style>" not in html.proto.body
    ]
    for scene in (view["scene"] for view in views(app) if "scene" in view):
        said += [
            scene["headline"],
            re.sub("<[^>]*>", " ", scene["picture"]),
            *map(" ".join, scene["readouts"]),
        ]
        said += [chart["title"] for chart in scene["charts"]]
    return "\n".join(said)


def assert_sound(app):
    """No traceback, and no NaN on screen."""
    assert not app.exception, (app.query_params, app.exception[0].value, app.exception[0].stack_trace[-2:])
    said = words(app)
    assert not (found := _BROKEN_NUMBER.search(said)), (
        app.query_params,
        said[found.start() - 80 : found.end() + 20],
    )
