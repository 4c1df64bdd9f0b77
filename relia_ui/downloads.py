"""Downloads that are made when their button is pressed. Each is a request of its own, with its own budget."""

from collections.abc import Callable

from relia_core import ReliaError
from relia_core.budget import Budget, OverBudget
from relia_ui import progress, uploads
from relia_ui.internals.interruptions import is_connected, session_id


def on_demand(make: Callable[[], str | bytes]) -> Callable[[], str | bytes]:
    """Wrap the function that `st.download_button` is given.

    Streamlit can say only that a download failed, so a refusal is downloaded in the place of the file.
    """
    session = session_id()

    def watch(budget: Budget) -> None:
        if session and not is_connected(session):
            raise progress.Abandoned

    def content() -> str | bytes:
        try:
            with Budget(progress.REQUEST_SECONDS, watch):
                made = make()
            uploads.require_room(len(made))
        except (OverBudget, ReliaError) as refusal:
            return f"This file could not be made. {refusal}".replace("<", "‹")  # it may be opened as HTML
        except progress.Abandoned:
            return "This file was not finished, because the connection was lost. Ask for it again."
        return made

    return content
