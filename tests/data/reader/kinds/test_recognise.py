"""Recognising the kind of data, whatever the file holds and however long it is."""

import random

from relia_core.data import Source, interpret
from relia_core.data.reader.options import KINDS
from tests.data.reader.kinds.files import read
from tests.data.reader.kinds.test_missing_survivors import CLAIMS, TIED
from tests.data.reader.kinds.test_not_life_data import DESTRUCTIVE, RUNS, SAME_READINGS, SENSORS
from tests.data.reader.kinds.test_repair_history import HISTORIES, WORK_ORDERS
from tests.data.reader.test_fuzz import SEEDS, mutated, some_options

TEXTS = [
    *(case[0] for case in HISTORIES),
    *SAME_READINGS,
    WORK_ORDERS,
    DESTRUCTIVE,
    RUNS,
    SENSORS,
    CLAIMS,
    TIED,
]


def test_a_damaged_file_of_any_kind_gives_exactly_one_outcome():
    for seed in SEEDS:
        chance = random.Random(seed)
        for _ in range(600):
            text = mutated(chance.choice(TEXTS).replace(" / ", "\n"), chance)
            options = some_options(chance) if chance.random() < 0.3 else {}
            options["treat_as"] = chance.choice([None, None, "repairs", *KINDS])
            if options["treat_as"] == "readings":
                options["threshold"] = chance.choice([2, 0.7, 80])
            reading = interpret(Source.from_text(text), **options)
            outcomes = [
                reading.data,
                reading.history,
                reading.question,
                reading.bad_rows or None,
                reading.refusal,
            ]
            assert sum(outcome is not None for outcome in outcomes) == 1, (text, options)


def test_a_long_history_is_counted_in_full():
    rows = [f"M{machine},{100 * event + machine % 7}" for machine in range(1500) for event in (1, 2, 4)]
    (caution,) = read(" / ".join(["Asset ID,hours", *rows])).data.cautions
    assert "4,500 failures of 1,500 machines" in caution.text
