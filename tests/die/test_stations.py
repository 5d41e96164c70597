import itertools
import math
import random

import pytest


def stations(ran):
    return [hole["station"] for hole in ran.json["die"]["layout"]]


def test_a_moved_hole_and_the_blank_count_where_they_are_cut(die):
    flags = ("--pitch", 104, "--blank", "--made-to-order")
    ran = die(*flags, circles=[(40, 30, 4), (46.5, 30, 4)])
    found = ran.json["die"]
    assert (ran.status, found["stations"], sorted(stations(ran))) == (0, 3, [1, 2])
    hole, outline = 4 * math.pi, 320
    centre = (hole * (40 + 46.5 + 104) + outline * (50 + 2 * 104)) / (2 * hole + outline)
    assert found["centre_mm"] == pytest.approx([centre, 30])


@pytest.mark.parametrize("seed", range(8))
def test_no_fewer_stations_keep_the_buttons_apart(die, seed):
    """Against every assignment. Each Ø3 hole takes a headed Ø8 button, whose head is Ø11."""
    rng, pitch = random.Random(seed), 26
    places = rng.sample([(3 + 6 * i, 3 + 6 * j) for i in range(4) for j in range(3)], 6)
    outline = [(0, 0), (24, 0), (24, 18), (0, 18)]
    ran = die("--pitch", pitch, circles=[(x, y, 3) for x, y in places], outline=outline)
    layout = ran.json["die"]["layout"]
    assert {hole["button_die"][:5] for hole in layout} == {"MHD8-"}

    def apart(own):
        cut = [
            (h["centre_mm"][0] + (k - 1) * pitch, h["centre_mm"][1]) for h, k in zip(layout, own, strict=True)
        ]
        return all(math.dist(*pair) >= 11.5 for pair in itertools.combinations(cut, 2))

    count = ran.json["die"]["stations"]
    assert apart(stations(ran))
    assert max(stations(ran)) == count
    assert not any(map(apart, itertools.product(range(1, count), repeat=6)))


def test_with_no_pitch_buttons_that_cannot_fit_leave_the_order(die):
    ran = die(circles=[(40, 30, 4.5), (49.6, 30, 4.5), (80, 30, 4.5)])
    layout = ran.json["die"]["layout"]
    assert [hole["in_insert"] for hole in layout] == [True, True, False]
    assert [line["to_order"] for line in ran.json["order"] if line["is_button"]] == [1]


@pytest.mark.parametrize(("count", "preload", "rate"), [(6, 150, 30), (8, 112.5, 22.5)])
def test_springs_as_in_misumi_s_example(punch, tmp_path, count, preload, rate):
    """900 kgf to strip, which is a fifth of the 4,500 kgf that cuts this 100 mm line."""
    (tmp_path / "holes.csv").write_text(f"x,y,size\n0,0,{50 / math.pi}\n40,0,{50 / math.pi}\n")
    sheet = ("--shear", "45kgf/mm2", "--thickness", 1)
    spring = ("--springs", count, "--spring-travel", 3, "--spring-deflection", 8)
    found, kgf = punch("die", "holes.csv", *sheet, *spring, "--json").json["die"], 9.80665
    springs = [found["springs"][key] / kgf for key in ("preload_each_n", "rate_n_per_mm", "bottom_force_n")]
    assert springs == pytest.approx([preload, rate, 1440], rel=1e-3)
    assert found["press_needed_n"] / kgf == pytest.approx((4500 + 1440) * 1.25, rel=1e-3)
    assert found["energy_j"] == pytest.approx(4500 * kgf * 0.001 * 0.5, rel=1e-3)


def test_a_spring_with_no_room_for_preload_is_refused(die):
    ran = die("--springs", 4, "--spring-travel", 8, "--spring-deflection", 8, circles=[(40, 30, 5)])
    assert (ran.status, "preload" in ran.json["error"]) == (2, True)


def test_only_the_small_punch_beside_a_large_one_is_ground(die):
    found = die(circles=[(30, 30, 16), (48, 30, 3), (85, 30, 3)]).json["die"]
    assert {hole["centre_mm"][0]: hole["grind_mm"] for hole in found["layout"]} == {30: 0, 48: 1, 85: 0}
    assert any("Grind 1 mm off" in note["text"] for note in found["notes"])
