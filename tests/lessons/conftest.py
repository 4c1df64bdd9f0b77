import os
from unittest.mock import patch

import pytest

from relia_ui import open_course
from relia_ui.fit.data_input.sources import shared_example


@pytest.fixture(autouse=True)
def only_this_tests_course():
    with patch.dict(os.environ):
        yield
        served = open_course.their_path()
    if served:
        shared_example.cache_clear()


@pytest.fixture
def course(tmp_path):
    """Write a course's files, by their paths, and serve it."""

    def write(files):
        for path, text in ({"course.toml": "relia-course = 1\n"} | files).items():
            (file := tmp_path / "course" / path).parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(text if isinstance(text, bytes) else text.encode())
        os.environ[open_course.VARIABLE] = str(tmp_path / "course")
        return tmp_path / "course"

    return write
