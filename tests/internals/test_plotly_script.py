from plotly.offline import get_plotlyjs

from relia_ui.internals.plotly_script import plotly_script


def test_package_data_holds_the_script_that_plotly_itself_gives():
    assert plotly_script().splitlines() == get_plotlyjs().splitlines()
