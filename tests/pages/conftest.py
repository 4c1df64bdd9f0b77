import pytest

from relia_ui.fit.data_input import sources


@pytest.fixture(autouse=True)
def no_results_from_other_tests():
    """Sessions share what has been worked out of the examples."""
    sources.shared_example.cache_clear()
