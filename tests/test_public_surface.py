"""What programs, links and saved models rely on. The record may grow, but nothing may leave it."""

import json
import math

from pytest import approx

from relia_core import System
from relia_ui.cli import main
from tests.surface import merged, recorded, surface

# Every part of the language, as a user may have saved it.
SAVED_MODEL = """
# a comment
"main supply" = 0.99   # a name in quotes
rare  = fixed(unreliability=1e-18)
a = exponential(rate=0.001)
b = exponential(mean=1000, location=0)
c = weibull(eta=1000, beta=1)
d = weibull(rate=0.001, beta=1)
e = weibull(coefficient=0.001, beta=1)
f = gamma(shape=1, scale=1000)
g = hazard("0.001 + 0*t")
halves = parallel(lognormal(mu=6.907755278982137, sigma=1), loglogistic(mu=6.907755278982137, sigma=1),
                  normal(mu=1000, sigma=1), laplace(mu=1000, sigma=1), beta(a=1, b=1, scale=2000))
spares = standby(2 * a, switch=0.5, dormancy=0)
vote = k_of_n(2, 3 * b)
net = network(in -> x: c, x -- y, y -> out: d, in -> out: e)
system = series("main supply", rare, halves, spares, vote, net, f, parallel(f, g))
"""


def test_nothing_recorded_is_gone_and_nothing_new_is_unrecorded():
    now, record = surface(), recorded()
    assert merged(record | now) == now, (
        "a released name, argument, flag, link parameter or default has changed"
    )
    assert now == record, "run `python -m tests.surface` to record what is new"


def test_a_saved_model_keeps_its_meaning():
    r = math.exp(-1)
    stages = [0.99, 1 - 0.5**5, 1.5 * r, 3 * r**2 - 2 * r**3, 1 - (1 - r * r) * (1 - r), r]
    assert System.parse(SAVED_MODEL).reliability(1000) == approx(math.prod(stages), rel=1e-9)


def test_json_keeps_its_keys(tmp_path, capsys):
    (tmp_path / "times.csv").write_text("hours\n10\n20\n30\n")
    (tmp_path / "plant.rbd").write_text(SAVED_MODEL)
    assert main(["fit", str(tmp_path / "times.csv"), "--json"]) == 0
    fitted = json.loads(capsys.readouterr().out)
    assert fitted.keys() >= {
        "counts",
        "distribution",
        "params",
        "log_likelihood",
        "bounds",
        "reading",
        "verdict",
    }
    assert fitted["counts"] == {"failures": 3, "right_censored": 0, "left_censored": 0, "interval": 0}
    assert main(["system", str(tmp_path / "plant.rbd"), "--time", "1000", "--json"]) == 0
    assert json.loads(capsys.readouterr().out).keys() >= {
        "reliability",
        "unreliability",
        "mttf",
        "importance",
    }
