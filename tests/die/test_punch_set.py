"""The set against a search of every combination, on small dies with small catalogs of their own."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.die.loads import second_level
from advisor.intake.shop.catalogs import read_catalogs
from advisor.intake.table import Upload
from advisor.shop.shop import Shop
from advisor.workflows.die import open_die
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup

HEADER = "code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length,head,head_thickness,price,source\n"
# So soft and thin that every punch passes, which leaves the choice to sizes and prices.
FOIL = {"shear": "50 MPa", "thickness": 0.5}


def design(holes, series=None, rules=(), **job):
    """`holes` are (x, y, size), and `series` are (shank, lengths, price) with a head of shank + 3."""
    shop = Shop()
    if series:
        rows = "".join(
            f"{'ABCD'[at]},shoulder,SKD11,round,{shank},{' '.join(map(str, lengths))},"
            f"1,{shank - 0.01},8,{shank + 3},5,{price or ''},test\n"
            for at, (shank, lengths, price) in enumerate(series)
        )
        shop = Shop(catalog=read_catalogs([Upload("catalog.csv", (HEADER + rows).encode())], shop.steels, []))
    shop = replace(shop, rules=shop.rules.but(dict(rules), "test"))
    table = "x,y,size\n" + "".join(f"{x},{y},{size}\n" for x, y, size in holes)
    return open_die(Upload("holes.csv", table.encode()), Inputs(Setup(shop), job or FOIL)).die


def costs(picked, length):
    """(punches with no price, price, cost index), with one more punch for each part number."""
    charged = [*picked, *set(picked)]
    return (
        sum(price is None for _, _, _, price in picked),
        sum(price or 0 for _, _, _, price in charged),
        round(sum((3 + shank) * (0.75 + length / 200) for _, _, shank, price in charged if price is None), 4),
    )


def clashing(holes, across):
    return [
        (a, b)
        for a, b in itertools.combinations(range(len(holes)), 2)
        if math.dist(holes[a][:2], holes[b][:2]) < (across[a] + across[b]) / 2 + 0.5 - 1e-6
    ]


def brute_force(holes, series):
    scores, count = [], len(holes)
    for length in (50, 60):
        options = [
            [
                (size, at, d, price)
                for at, (d, lengths, price) in enumerate(series)
                if length in lengths and size < d
            ]
            or [None]
            for _, _, size in holes
        ]
        unmade = len({hole[2] for hole, own in zip(holes, options, strict=True) if own == [None]})
        for picked in itertools.product(*options):
            pairs = clashing(
                holes, [p[2] + 3 if p else hole[2] for p, hole in zip(picked, holes, strict=True)]
            )
            moved = next(
                n
                for n in range(count)
                for away in itertools.combinations(range(count), n)
                if all(a in away or b in away for a, b in pairs)
            )
            scores.append((unmade, moved, *costs([p for p in picked if p], length)))
    return min(scores)


# Centres on this grid never put a gap within the error of a hole's chords.
HOLES = st.lists(
    st.tuples(
        st.integers(0, 6).map(lambda n: 4.15 * n), st.sampled_from([0, 8.3]), st.sampled_from([2, 3, 5])
    ),
    min_size=2,
    max_size=5,
    unique_by=lambda hole: hole[:2],
)
SERIES = st.lists(
    st.tuples(
        st.sampled_from([4, 5, 6, 8]),
        st.sampled_from([(50,), (60,), (50, 60)]),
        st.sampled_from([None, 100, 110, 150, 240]),
    ),
    min_size=2,
    max_size=4,
)


@settings(max_examples=50)
@given(HOLES, SERIES)
def test_the_set_matches_brute_force(holes, series):
    chosen = design(holes, series).chosen
    p = chosen.punches
    picked = [
        (holes[at][2], p.row[at], p.shank[at], None if np.isnan(p.price[at]) else p.price[at])
        for at in np.flatnonzero(p.present)
    ]
    unmade = len({holes[at][2] for at in np.flatnonzero(~p.present)})
    assert (unmade, (chosen.station > 1).sum(), *costs(picked, chosen.length)) == brute_force(holes, series)
    assert chosen.proved
    assert set(p.length[p.present]) <= {chosen.length}
    across = np.where(p.present, p.head, [hole[2] for hole in holes])
    assert all(chosen.station[a] != chosen.station[b] for a, b in clashing(holes, across))


@pytest.mark.parametrize(("free", "shanks"), [(1, [4, 4, 4]), (6, [4, 4, 6, 6, 6, 6, 6, 6])])
def test_a_second_part_number_must_earn_its_spare(free, shanks):
    # Each free hole saves 30 on the large shank, and its spare costs 100.
    holes = [(0, 0, 3), (7.5, 0, 3), *((50 * n, 50, 3) for n in range(free))]
    assert design(holes, [(4, [50], 130), (6, [50], 100)]).chosen.punches.shank.tolist() == shanks


def test_a_hole_with_only_a_longer_punch_sets_the_length():
    die = design([(0, 0, 3), (40, 0, 7)], [(4, [50, 60], 100), (8, [60], 100)])
    assert die.chosen.punches.part_number.tolist() == ["A4-60-P3.00", "B8-60-P7.00"]


def test_holes_with_no_punch_do_not_spoil_the_others():
    die = design([(0, 0, 3), (40, 0, 5), (80, 0, 7)], [(4, [50], 100), (8, [60], 100)], **FOIL, max_shank=6)
    assert die.faults == ["holes_without_punch"]
    assert die.chosen.punches.part_number.tolist() == ["A4-50-P3.00", None, None]


def test_the_middle_of_three_in_a_row_is_the_one_to_move():
    die = design([(0, 0, 3), (6, 0, 3), (12, 0, 3)], material="SPCC", thickness=1.2)
    assert (die.chosen.station.tolist(), die.faults) == ([1, 2, 1], ["heads_clash"])


def test_out_of_time_the_set_is_sound_and_not_called_the_best():
    die = design(
        [(0, 0, 3), (7.5, 0, 3), (12, 0, 3)], [(4, [50], 130), (6, [50], 100)], {"solver_seconds": 0}
    )
    assert (die.chosen.proved, die.chosen.timed_out) == (False, True)
    # The middle hole leaves, and the outer two have room for the cheaper Ø9 heads.
    assert (die.chosen.punches.shank.tolist(), die.chosen.station.tolist()) == ([6, 6, 6], [1, 2, 1])


@given(st.lists(st.floats(1, 1e5), min_size=2, max_size=12))
def test_staggering_sends_the_small_punches_second_and_comes_near_half(forces):
    force = np.array(forces)
    later = second_level(force)
    assert force[later].max() <= force[~later].min()
    assert abs(force[later].sum() - force[~later].sum()) <= force.max() * (1 + 1e-9)
