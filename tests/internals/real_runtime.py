"""Streamlit's real runtime with no server or browser, for tests of how it holds and ends sessions."""

import asyncio
import threading
from contextlib import asynccontextmanager
from unittest.mock import patch

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.runtime import Runtime, RuntimeConfig
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

from tests.pages.harness import _SCAN


class Tab:
    client_context = None

    def __init__(self, runtime):
        self.runtime, self.messages = runtime, []
        self.session = runtime.connect_session(self, {})

    def write_forward_msg(self, message):
        self.messages.append(message)

    def rerun(self, fragment=""):
        message = BackMsg()
        message.rerun_script.fragment_id = fragment
        self.runtime.handle_backmsg(self.session, message)

    async def run(self):
        self.messages.clear()
        self.rerun()
        await until(lambda: any(message.HasField("script_finished") for message in self.messages))
        await until(
            lambda: not any(thread.name == "ScriptRunner.scriptThread" for thread in threading.enumerate())
        )
        await asyncio.sleep(0)  # for the loop to take the thread's last event

    def close(self):
        self.runtime.disconnect_session(self.session)


async def until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.005)


@asynccontextmanager
async def running(folder, script):
    (path := folder / "script.py").write_text(script)
    files = MemoryMediaFileStorage("/media"), MemoryUploadedFileManager("/_stcore/upload_file")
    with patch.object(Runtime, "_instance", None), patch(_SCAN, return_value=[]):
        runtime = Runtime(
            RuntimeConfig(str(path), media_file_storage=files[0], uploaded_file_manager=files[1])
        )
        await runtime.start()
        try:
            yield runtime
        finally:
            runtime.stop()
            await runtime.stopped
