"""Each lesson's problems, solved from only what a student is shown, and without Relia's mathematics.

A solver takes the problem, for its table, plot or diagram, and then the numbers printed in its question.
"""

import re
from itertools import combinations, count, product
from math import ceil, exp, factorial, hypot, log, prod, sqrt

import numpy as np
from pytest import approx
from scipy import integrate, optimize, special


def printed(text):
    return [float(n.replace(",", "")) for n in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)]


def cells(problem):
    return [printed(" ".join(row)) for row in problem.table.rows]


def looked_up(problem, x, function):
    """Read a table whose halves stand side by side, and check the entry."""
    entries = {row[at]: row[at + 1] for row in cells(problem) for at in (0, 2)}
    assert entries[round(x, 6)] == approx(function(x), abs=5e-5)
    return function(x)


def curve(problem):
    line = problem.plot.chart.marks[0]
    return np.asarray(line.x, dtype=float), np.asarray(line.y, dtype=float)


def height(problem, x):
    return np.interp(x, *curve(problem))


def age_at(problem, reliability):
    x, y = curve(problem)
    return np.interp(-reliability, -y, x)


def on_paper(problem, percent):
    """Read the age at which the line crosses the grid line that bears this label."""
    level = next(place for place, label in problem.plot.chart.y.ticks if label == f"{percent:g}")
    x, y = curve(problem)
    return exp(np.interp(level, y, np.log(x)))


def slope(few, first, many, last):
    return log(log(1 - many / 100) / log(1 - few / 100)) / log(last / first)


def at_most(k, mean):
    return sum(exp(-mean) * mean**j / factorial(j) for j in range(int(k) + 1))


def redistributed(units, age):
    """Kaplan-Meier by Efron's rule: a censored unit hands its mass to those on its right."""
    mass, units = [1 / len(units)] * len(units), sorted(units)
    for at, (_, failed) in enumerate(units):
        if not failed:
            mass[at:] = [0, *(each + mass[at] / (len(units) - at - 1) for each in mass[at + 1 :])]
    return sum(each for each, (t, _) in zip(mass, units, strict=True) if t > age)


def tabled(problem):
    return [(printed(age)[0], status == "Failed") for age, status in problem.table.rows]


def timelines(problem, age):
    named = [mark for mark in problem.plot.chart.marks if mark.name]
    return redistributed([(t, mark.name == "Failed") for mark in named for t in mark.x], age)


def weibull_scale(problem, beta):
    def score(eta):
        return sum((t / eta) ** beta - failed for t, failed in tabled(problem))

    return optimize.brentq(score, 10, 1e5)


def upper_end(problem, level, drop):
    assert drop == approx(special.ndtri((1 + level / 100) / 2) ** 2 / 2, abs=0.005)
    x, y = curve(problem)
    return np.interp(drop, -y[y.argmax() :], x[y.argmax() :])


PATHS = {
    "series(A, parallel(series(B, C), D))": ["ABC", "AD"],
    "series(A, parallel(B, C), parallel(D, E))": ["ABD", "ABE", "ACD", "ACE"],
    "series(A, parallel(series(B, C), series(D, E)))": ["ABC", "ADE"],
    "network(in -> x: A, in -> y: B, x -- y: C, x -> out: D, y -> out: E)": ["AD", "BE", "ACE", "BCD"],
}


def blocks(problem):
    given = dict(line.split(" = ") for line in problem.diagram.model.split("\n"))
    paths = PATHS[given.pop("system")]
    return paths, {name: float(r) for name, r in given.items()}


def enumerated(problem, **held):
    paths, r = blocks(problem)
    r |= held
    states = (dict(zip(r, state, strict=True)) for state in product((0, 1), repeat=len(r)))
    working = (up for up in states if any(all(up[name] for name in path) for path in paths))
    return sum(prod(r[name] if up[name] else 1 - r[name] for name in r) for up in working)


def cut_sum(problem):
    paths, r = blocks(problem)
    cuts = [
        set(cut) for n in (1, 2, 3) for cut in combinations(r, n) if all(set(cut) & set(p) for p in paths)
    ]
    return sum(prod(1 - r[name] for name in cut) for cut in cuts if not any(other < cut for other in cuts))


def birnbaum(problem):
    name = problem.question[-2]
    return enumerated(problem, **{name: 1}) - enumerated(problem, **{name: 0})


def life_table(problem, units, start, end):
    rows = cells(problem)
    lost = next(n for a, b, n in rows if (a, b) == (start, end))
    return lost / (units - sum(n for _, b, n in rows if b <= start)) / (end - start)


def downtime(problem, year):
    valve, pump = (up / (up + down) for up, down in cells(problem))
    return year * (1 - valve * (2 * pump - pump**2))


def replacement_cost(_, eta, beta, age, planned, failure, shown):
    cycle = integrate.quad(lambda t: exp(-((t / eta) ** beta)), 0, age)[0]
    assert shown == approx(cycle, abs=0.5)
    return (failure - (failure - planned) * exp(-((age / eta) ** beta))) / cycle


def spares(problem, units, mttf, level, hours):
    mean = units * hours / mttf
    column = problem.table.columns.index(f"m = {mean:g}")
    assert all(row[column] == approx(at_most(row[0], mean), abs=5e-5) for row in cells(problem))
    assert cells(problem)[0][column] < level / 100
    return next(row[0] for row in cells(problem) if row[column] >= level / 100)


def mcf(problem, age):
    rows = cells(problem)
    return sum(1 / sum(other[-1] >= t for other in rows) for row in rows for t in row[:-1] if t <= age)


def mcf_slope(problem, first, last, per):
    x, y = curve(problem)
    return per * (y[x <= last][-1] - y[x <= first][-1]) / (last - first)


def laplace(_, end, *rest):
    times = rest[:-2]
    return sum(t - end / 2 for t in times) / sqrt(len(times) * end**2 / 12)


def carried(volts, lives, use):
    return exp(np.polyval(np.polyfit(np.log(volts), np.log(lives), 1), log(use)))


def time_on_test(problem, mttf, level, allowed, units):
    expected = optimize.brentq(lambda m: at_most(allowed, m) - (1 - level / 100), 0, 50)
    row = next(row for row in cells(problem) if row[0] == 2 * allowed + 2)
    assert row[problem.table.columns.index(f"{level:g}%")] == approx(2 * expected, abs=5e-4)
    return expected * mttf / units


def lognormal(_, mu, sigma, percent, z):
    assert -z == approx(special.ndtri(percent / 100), abs=5e-4)
    return exp(mu + sigma * special.ndtri(percent / 100))


def normal(problem, mu, sigma, t):
    tail = looked_up(problem, abs(t - mu) / sigma, special.ndtr)
    return tail if t < mu else 1 - tail


def common_cause(_, mean, percent, t):
    return 1 - (2 * exp(-t / mean) - exp(-(2 - percent / 100) * t / mean))


SOLVERS = {
    "life_table": life_table,
    "survival_curve": lambda p, a, b: height(p, a) - height(p, b),
    "hazard_curve": lambda p, end: (
        exp(-integrate.trapezoid(curve(p)[1], curve(p)[0])) * (curve(p)[0][-1] == end)
    ),
    "exponential_curve": lambda p: age_at(p, exp(-1)),
    "poisson": lambda _, mean, most, hours: at_most(most, hours / mean),
    "remaining_life": lambda _, mean, age: age + mean,
    "used_table": lambda p, now, later: dict(cells(p))[later] / dict(cells(p))[now],
    "used_curve": lambda p, now, later: height(p, later) / height(p, now),
    "guaranteed_median": lambda _, start, mean: start + log(2) * (mean - start),
    "guaranteed_curve": lambda p: 1 / (age_at(p, exp(-1)) - curve(p)[0][curve(p)[1] == 1][-1]),
    "weibull": lambda _, eta, beta, t: exp(-((t / eta) ** beta)),
    "weibull_mttf": lambda p, eta, beta: eta * looked_up(p, 1 + 1 / beta, special.gamma),
    "burn_in": lambda _, eta, beta, b, t: 1 - exp((b / eta) ** beta - ((b + t) / eta) ** beta),
    "bathtub": lambda p, age, more: exp(-more * height(p, np.linspace(age, age + more, 50)).mean()),
    "normal": normal,
    "lognormal": lognormal,
    "gamma": lambda _, scale, shape, t: at_most(shape - 1, t / scale),
    "interference": lambda p, a, s, b, t: 1 - looked_up(p, (b - a) / hypot(s, t), special.ndtr),
    "kaplan_meier": lambda p, age: redistributed(tabled(p), age),
    "km_timelines": timelines,
    "km_plot": lambda p, percent: curve(p)[0][curve(p)[1] <= 1 - percent / 100][0],
    "paper_scale": lambda p: on_paper(p, 63.2),
    "paper_life": lambda p, percent, _: on_paper(p, percent),
    "two_points": lambda _, *points: slope(*points),
    "paper_shape": lambda p: slope(20, on_paper(p, 20), 80, on_paper(p, 80)),
    "log_likelihood": lambda _, *n: log(
        prod(n[5] * exp(-n[5] * t) for t in n[:3]) * exp(-n[5] * sum(n[3:5]))
    ),
    "weibull_scale": weibull_scale,
    "likelihood_curve": upper_end,
    "diagram": enumerated,
    "redundancy": lambda _, r, target: next(n for n in count(1) if 1 - (1 - r) ** n >= target),
    "standby": lambda _, units, mean, t: at_most(units - 1, t / mean),
    "cut_sets": cut_sum,
    "importance": birnbaum,
    "bridge": enumerated,
    "common_cause": common_cause,
    "availability": lambda p: sum(up for up, _ in cells(p)) / np.sum(cells(p)),
    "downtime": downtime,
    "replacement_cost": replacement_cost,
    "replacement_curve": lambda p, mean, failure, per: per * failure / mean - curve(p)[1].min(),
    "spares": spares,
    "mcf": mcf,
    "mcf_plot": mcf_slope,
    "trend": laplace,
    "growth_shape": lambda _, end, *times: len(times) / log(end ** len(times) / prod(times)),
    "growth_mtbf": lambda _, n, end, beta: 1 / (n / end**beta * beta * end ** (beta - 1)),
    "arrhenius": lambda _, energy, use, test, k, __, zero: (
        exp(energy * (test - use) / (use + zero) / (test + zero) / (1.380649e-23 / 1.602176634e-19))
        * (k == approx(8.617e-5))
    ),
    "power_law": lambda _, long, low, short, high, use: carried([low, high], [long, short], use),
    "life_stress": lambda p, use: carried(*curve(p), use),
    "success_run": lambda _, r, level: ceil(log(1 - level / 100, r)),
    "test_time": time_on_test,
}
