"""The uploads, downloads and disconnected sessions that Streamlit holds in memory.

It has no public way to count them or to let them go. It keeps an upload until its session ends, and ends an expired
session only when another visitor leaves.
"""

from typing import Any

from starlette.formparsers import MultiPartParser
from streamlit import runtime

UPLOAD_ROUTE = "/_stcore/upload_file/"  # followed by the session's id and the file's


def keep_uploads_off_the_disk() -> None:
    """Starlette moves an upload to a temporary file once it passes this size. Zero means never."""
    MultiPartParser.spool_max_size = 0


def uploads() -> list[tuple[str, str]]:
    """List the session's id and the file's id of each upload."""
    sessions = _runtime()._uploaded_file_mgr.file_storage.copy()
    return [(session, file) for session, files in sessions.items() for file in files.copy()]


def drop_upload(session: str, file: str) -> None:
    if manager := _upload_manager():
        manager.remove_file(session, file)


def drop_old_downloads() -> None:
    """The first call marks each download that no button points to, and the next deletes it."""
    _runtime().media_file_mgr.remove_orphaned_files()


def bytes_held() -> int:
    if (manager := _upload_manager()) is None:
        return 0
    downloads = _runtime().media_file_mgr._storage._files_by_id.copy().values()
    return int(manager._total_bytes) + sum(len(file.content) for file in downloads)


def end_expired_sessions() -> set[str]:
    """End the sessions that have been disconnected for too long, and give the others. Call it on the server's loop."""
    sessions = _runtime()._session_mgr
    for _, expired in sessions._session_storage._cache.expire():
        expired.session.shutdown()
        _empty(expired.session)
    return {each.session.id for each in sessions.list_sessions()}


def end_if_disconnected(session: str) -> None:
    """Call it on the server's loop."""
    found = _runtime()._session_mgr.get_session_info(session)
    if found and not _runtime().is_active_session(session):
        _runtime().close_session(session)
        _empty(found.session)


def _empty(session: Any) -> None:
    """The runtime's loop refers to the last session that it served, and so would keep its data alive."""
    session.session_state.clear()
    session.session_state._new_widget_state.widget_metadata.clear()  # callbacks and their arguments
    session._fragment_storage.clear()


def _upload_manager() -> Any:
    """There is none without a server, as under AppTest."""
    return getattr(_runtime(), "_uploaded_file_mgr", None) if runtime.exists() else None


def _runtime() -> Any:
    return runtime.get_instance()
