import pandas as pd
import pytest

import advisor

EASY = {"material": "SPCC", "thickness": 1, "hole": 8}


@pytest.mark.parametrize(
    ("fields", "life"),
    [
        ({"hits_per_grind": 40_000}, 440_000),  # new, and ten grinds of 0.2 mm
        ({"hits_per_grind": "10k", "grind_depth": 0.3}, 70_000),
        ({"hits_per_grind": 10_000, "regrind_stock": 0.6}, 40_000),  # 0.6 / 0.2 is 2.9999… in floats
        ({"hits_per_grind": 10_000, "regrind_stock": 0}, 10_000),
        ({"hits_per_grind": 40_000, "wear_life": 90_000}, 90_000),
    ],
)
def test_the_wear_life_comes_from_the_grinds(fields, life):
    assert advisor.select(**EASY, **fields).ordering.change_every_shots == life


def test_spares_follow_the_interval_that_the_remedy_gives():
    job = {"material": "SUS304", "thickness": 2, "hole": 3}
    remedy = next(each for each in advisor.select(**job).remedies if each.code == "fewer_shots")
    every = remedy.change["shots"]
    ordering = advisor.check(remedy.punch.part_number, **job, shots=every, production=10 * every).ordering
    assert (ordering.change_every_shots, ordering.spares) == (every, 9)


def order(*rows, **fields):
    lines = pd.DataFrame(rows, columns=["part_number", "quantity", "wear_life"])
    found = advisor.check_order(lines, material="SPCC", thickness=1, production="1M", **fields).order
    return [(line.kind, line.spares) for line in found]


@pytest.mark.parametrize(
    ("button", "spares"),
    [((), 2 * 9), (("MHD10-25-P5.15", 2, None), 2 * 9), (("MHD10-25-P5.15", 2, 250_000), 2 * 3)],
    ids=["added", "listed", "with its own life"],
)
def test_a_button_die_lasts_twice_its_punch(button, spares):
    found = order(("SPAS8-50-P5.00", 2, 50_000), *filter(None, [button]))
    assert found == [("punch", 2 * 19), ("button_die", spares)]


def test_a_dowel_is_not_reground():
    assert order(("MS8-40", 4, None), hits_per_grind=10_000) == [("other", 0)]
