"""What the search must not depend on: the clock, how the part lies, and a pin that fails."""

import cmath
import itertools
import math
import random
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from advisor.die import milp, punch_set
from advisor.die.stations import Conflicts, Stations, Strip
from advisor.shop.shop import Shop

SPCC = ("--material", "SPCC", "--thickness", 1.2)


@pytest.fixture
def table(punch):
    def run(holes, *flags):
        rows = "".join(f"{name},{x:.9f},{y:.9f},{size}\n" for name, x, y, size in holes)
        Path("holes.csv").write_text("id,x,y,size\n" + rows)
        return punch("die", "holes.csv", *flags, "--json").json

    return run


def ordered(answer):
    return sorted((line["part_number"], line["to_order"]) for line in answer["order"])


def honeycomb(rows, columns):
    """Ø3 holes, each 5 mm from six others."""
    cells = itertools.product(range(rows), range(columns))
    return [(f"h{j}-{i}", 5 * i + 2.5 * (j % 2), 2.5 * math.sqrt(3) * j, 3) for j, i in cells]


@pytest.mark.parametrize(("pitch", "head"), [(61.5, 11), (63, 13)])
def test_a_head_keeps_clear_of_the_blanking_punch(punch, pitch, head):
    """The blank starts pitch − 55.45 from the hole's axis: 6.05 mm holds a Ø11 head and 0.5 mm, not a Ø13."""
    import ezdxf

    document = ezdxf.new(units=ezdxf.units.MM)
    document.modelspace().add_lwpolyline([(0, 0), (60, 0), (60, 40), (0, 40)], close=True)
    document.modelspace().add_circle((55.45, 20), 5.9 / 2)
    document.saveas("part.dxf")
    job = ("--material", "SUS304", "--thickness", 1, "--shots", "3M", "--button-type", "none")
    found = punch("die", "part.dxf", *job, "--blank", "--made-to-order", "--pitch", pitch, "--json").json
    assert (found["die"]["ok"], found["die"]["stations"], found["die"]["optimum_proved"]) == (True, 2, True)
    assert found["results"][0]["punch"]["shank_mm"] == head - 3


def test_a_perforated_sheet_gets_plain_punches_in_the_fewest_stations(table):
    """Ø11 button heads need 11.5 mm, so a hole and its six neighbours take seven stations."""
    found = table(honeycomb(12, 12), *SPCC, "--pitch", 100)
    assert ordered(found) == [("MHD8-25-P3.18", 144), ("SPAS5-50-P3.00", 144)]
    assert (found["die"]["stations"], found["die"]["optimum_proved"]) == (7, True)
    cut = [complex(*hole["die_centre_mm"]) for hole in found["die"]["layout"]]
    assert min(abs(a - b) for a, b in itertools.combinations(cut, 2)) >= 11.5


def scattered(seed, count=9):
    chance, holes = random.Random(seed), []
    while len(holes) < count:
        x, y = chance.randrange(400) / 10, chance.randrange(250) / 10
        if all(math.dist((x, y), hole[1:3]) > 6 for hole in holes):
            holes.append((f"h{len(holes)}", x, y, chance.choice([2.5, 3, 4.5])))
    return holes


def test_a_slow_computer_gets_the_same_answer(table, monkeypatch):
    holes = scattered(1, 16)
    quick = table(holes, *SPCC, "--pitch", 60)
    ticks = itertools.count(step=0.5)
    monkeypatch.setattr(milp, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    assert table(holes, *SPCC, "--pitch", 60)["die"] == quick["die"]
    assert next(ticks) > 0


@pytest.mark.parametrize(("seconds", "stopped"), [(0, True), (10, False)])
def test_the_answer_says_when_the_clock_stopped_the_search(table, monkeypatch, seconds, stopped):
    real = milp.Solver
    monkeypatch.setattr(
        punch_set, "Solver", lambda rules: real(rules.but({"solver_seconds": seconds}, "test"))
    )
    found = table(scattered(1), *SPCC, "--pitch", 60)["die"]
    assert (found["ok"], found["search_timed_out"]) == (True, stopped)
    assert any("time limit" in note["text"] for note in found["notes"]) == stopped


def test_smaller_heads_never_get_more_stations_than_larger_ones(monkeypatch):
    """Two holes that clash only with the larger heads; the search is made to miss the smaller's best."""
    free = [set(), set()]
    small, large = (Conflicts(rivals, free, free) for rivals in (free, [{(1, 0)}, {(0, 0)}]))
    found = iter([Stations(np.array([1, 3]), 3, proved=False), Stations(np.array([1, 2]), 2)])
    monkeypatch.setattr(Strip, "_conflicts", lambda self, tools, known: tools)
    monkeypatch.setattr(Strip, "_fewest_stations", lambda *_: next(found))
    layouts = Strip(50, 2, [0, 0], Shop().rules).layouts([small, large], None)
    assert [(each.count, each.proved) for each in layouts] == [(2, False), (2, True)]


@pytest.mark.parametrize("flags", [(), ("--pitch", 90)])
@pytest.mark.parametrize("seed", range(3))
def test_a_part_gets_one_answer_however_it_is_turned_mirrored_or_listed(table, seed, flags):
    def answer(holes):
        found = table(holes, *SPCC, *flags)
        layout = found["die"]["layout"]
        return ordered(found), {h["id"]: (h["station"], h["part_number"], h["button_die"]) for h in layout}

    holes = scattered(seed)
    expected = answer(holes)
    assert max(station for station, *_ in expected[1].values()) > 1
    for degrees, mirror in ((180, 1), (0, -1), (37, 1)):
        turn = cmath.rect(1, math.radians(degrees))
        moved = [(name, complex(x, mirror * y) * turn + 70, size) for name, x, y, size in holes]
        random.Random(degrees).shuffle(moved)
        assert answer([(name, z.real, z.imag, size) for name, z, size in moved]) == expected


def test_of_two_clashing_holes_the_one_that_frees_a_button_moves(table):
    """a and b clash. b's Ø11 button head also reaches c's, so b leaves and all three keep headed buttons."""
    for side in (1, -1):
        found = table([("a", 0, 0, 3), ("b", side * 7, 0, 3), ("c", side * 16, 0, 3)], *SPCC)
        assert [hole["station"] for hole in found["die"]["layout"]] == [1, 2, 1]
        assert ("MHD8-25-P3.18", 3) in ordered(found)


@pytest.mark.parametrize(
    ("pin", "length"), [("SPAS8-100-P5.50", 50), ("SPAS8-40-P5.50", 50), ("SPAS8-70-P4.50", 70)]
)
def test_only_a_pin_that_passes_sets_the_length(table, pin, length):
    found = table([("a", 0, 0, 4.5), ("b", 40, 0, 3)], *SPCC, "--pin", f"a={pin}")["die"]
    assert (found["length_mm"], "pin_fails" in found["faults"]) == (length, "5.50" in pin)


def test_a_pinned_punch_is_not_explained_as_the_searchs_choice(table):
    holes, pin = [("a", 0, 0, 4.504)], ("--punch-coating", "TiCN", "--pin", "a=SPAS8-50-P5.50")
    assert "was rounded to a tip" in str(table(holes, *SPCC))
    said = str(table(holes, *SPCC, *pin))
    assert not any(each in said for each in ("was rounded", "within your tolerance", "no code is known"))
