"""The strip, its pilots, and holes that share a station. The sheet is 1 mm unless a test says otherwise."""

import json
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import affinity

from advisor.die.strip import least_pitch
from advisor.model.part import Outline, Part, cut_line
from advisor.shop.rules import bundled_rules


def box(length, width):
    return [(0, 0), (length, 0), (length, width), (0, width)]


def record(run):
    return run.json["die"]


def findings(run):
    return {each["rule"]: each for each in record(run)["findings"]}


def stations(run):
    return {hole["id"]: hole["station"] for hole in record(run)["layout"]}


def pitch_of(corners, thickness=1):
    line = np.array(corners, float)
    return least_pitch(Part((), (Outline(line, *cut_line(line)),)), thickness, bundled_rules())


def test_the_published_strip(die):
    # MSME Tool Room, Mumbai, Press Tools, chapter 6: 10 × 27 mm in 1.5 mm sheet.
    strip = record(die("--pitch", "auto", "--thickness", 1.5, outline=box(10, 27), circles=[(5, 9, 3)]))[
        "strip"
    ]
    assert (strip["bridge_mm"], strip["pitch_mm"], strip["width_mm"]) == (1.875, 11.875, 30.75)
    assert strip["utilisation"] == pytest.approx(0.739, abs=5e-4)


@pytest.mark.parametrize(("length", "thickness", "pitch"), [(20, 0.3, 21.3), (61, 2, 63.5), (62, 2, 65)])
def test_the_bridge_has_a_least_and_grows_at_a_long_pitch(length, thickness, pitch):
    assert pitch_of(box(length, 20), thickness) == pitch


def test_a_chevron_nests():
    # Its arms are 10 wide along x and lie at 45°, so a bridge of 1.3 takes 1.3 × √2 of feed.
    chevron = [(0, 0), (10, 0), (30, 20), (10, 40), (0, 40), (20, 20)]
    assert pitch_of(chevron) == pytest.approx(10 + 1.3 * math.sqrt(2), abs=0.001)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(3, 25), min_size=5, max_size=9), st.integers(-2, 2))
def test_no_shorter_pitch_clears_every_copy(radii, shear):
    points = [r * np.exp(2j * np.pi * at / len(radii)) for at, r in enumerate(radii)]
    corners = [(z.real + shear * z.imag / 2, z.imag) for z in points]
    part, pitch = shapely.Polygon(corners), pitch_of(corners, 0.5)

    def gap(feed):
        return min(part.distance(affinity.translate(part, n * feed)) for n in range(1, 2 + int(80 / feed)))

    assert gap(pitch) == pytest.approx(1.3, abs=0.003)
    assert all(gap(shorter) < 1.3 for shorter in np.linspace(1, pitch - 0.01, 40))


def test_the_best_turn_is_named_and_can_be_taken(die):
    part = {"outline": box(40, 5), "circles": [(10, 2.5, 1.5)]}
    # 41.3 × 7.6 as drawn, and 6.3 × 42.6 across the strip.
    assert record(die("--blank", **part))["strip"]["best_turn_deg"] == 90
    turned = record(die("--pitch", "auto", "--turn", "90°", **part))
    assert turned["strip"] == pytest.approx(
        {
            "pitch_mm": 6.3,
            "width_mm": 42.6,
            "bridge_mm": 1.3,
            "utilisation": 200 / 6.3 / 42.6,
            "best_turn_deg": None,
        }
    )
    assert turned["layout"][0]["centre_mm"] == [-2.5, 10]


def test_a_die_that_neither_feeds_nor_blanks_has_no_strip(die):
    assert record(die(circles=[(20, 20, 5)]))["strip"] is None


# Holes 1 to 4, from the left. The first is too small for a pilot, and the second crowds it.
ROW = [(8, 30, 2), (14, 30, 5), (50, 30, 6), (85, 30, 5)]
PILOTED = ("--pitch", 105, "--pilots", "auto")


def test_pilots_take_the_farthest_holes_and_sit_in_the_blanking_punch(die):
    run = die(*PILOTED, "--blank", "--made-to-order", "--length", 60, circles=ROW)
    # Hole 1 has no room beside the punch of hole 2, nor beside its pilot.
    assert stations(run) == {"1": 3, "2": 1, "3": 1, "4": 1}
    # 5 − 0.04, and 60 + 1 for the sprung stripper + the sheet.
    assert [tuple(each.values())[:6] for each in record(run)["pilots"]] == [
        ("2", 2, 4.96, 62, [119, 30], False),
        ("4", 2, 4.96, 62, [190, 30], False),
        ("2", 4, 4.96, 62, [329, 30], True),
        ("4", 4, 4.96, 62, [400, 30], True),
    ]
    lines = [line for line in run.json["order"] if line["kind"] == "pilot"]
    assert [(line["part_number"], line["to_order"]) for line in lines] == [(None, 2), (None, 2)]
    assert "4.96 mm, length 62 mm" in lines[0]["description"]


def test_station_two_is_added_and_a_fixed_stripper_needs_less_lead(die):
    made = record(die(*PILOTED, "--tunnel-height", 3, "--length", 60, circles=ROW[2:]))
    assert made["stations"] == 2
    assert [(each["station"], each["length_mm"]) for each in made["pilots"]] == [(2, 61), (2, 61)]


def test_with_no_hole_to_pilot_on_the_carrier_needs_some(die):
    assert "carrier" in findings(die(*PILOTED, circles=ROW[:1]))["no_pilots"]["text"]


def test_a_small_or_toleranced_pilot_hole_is_questioned(die, punch, tmp_path):
    (tmp_path / "holes.csv").write_text("id,x,y,hole\nA,0,0,2\nB,30,0,6 +0.1/0\n")
    flags = ("--material", "SPCC", "--thickness", 1, "--pitch", 60, "--pilots", "a,b", "--json")
    found = findings(punch("die", tmp_path / "holes.csv", *flags))
    assert (found["small_pilots"]["holes"], found["pilots_mark"]["holes"]) == (["A"], ["B"])


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--pilots", "auto"), "Give --pitch too"),
        (("--pitch", 105, "--pilots", "1,2"), "tools would clash"),
        (("--pitch", 105, "--pilots", "9"), "no hole"),
        (("--pitch", 105, "--pilots", "5"), "not round"),
        (("--pitch", 105, "--pilots", "3", "--leave-out", "3"), "left out"),
        (("--together", "3"), "only one hole"),
        (("--turn", "nan"), "not an angle"),
    ],
)
def test_what_cannot_be_done_is_refused_by_its_cause(die, flags, said):
    run = die(*flags, circles=ROW, polygons=[[(40, 8), (48, 8), (48, 14), (40, 14)]])
    assert said in json.dumps(run.json)


def test_holes_go_together_or_the_answer_says_why_not(die):
    run = die("--pitch", 105, "--together", "1,3", "--together", "2,4", circles=ROW)
    at = stations(run)
    assert at["1"] == at["3"] != at["2"] == at["4"]
    assert "not_together" not in findings(run)
    parted = findings(die("--pitch", 105, "--together", "1,2", circles=ROW))["not_together"]
    assert parted["holes"] == ["1", "2"]
    assert "heads would clash" in parted["text"]


def test_a_die_plate_is_offered_where_buttons_force_stations(die):
    # 9.5 mm apart: heads of 7 or 8 mm fit, and button heads of 11 mm or more do not.
    pair = [(30, 30, 3), (39.5, 30, 3)]
    said = findings(die("--pitch", 105, circles=pair))["stations_for_buttons"]["text"]
    assert "need 2 stations" in said and "1 would do: use --button-type none" in said
    plate = die("--pitch", 105, "--button-type", "none", circles=pair)
    assert (record(plate)["stations"], findings(plate)) == (1, {})


def test_a_project_keeps_its_strip_and_a_revision_orders_only_new_pilots(die, punch):
    flags = ("--pitch", "auto", "--turn", 90, "--pilots", "2", "--together", "1,3", "--save", "a.die.json")
    first = die(*flags, circles=ROW)
    assert record(punch("die", "a.die.json", "--json")) == record(first)
    had = len(record(first)["pilots"])
    revised = die("--against", "a.die.json", "--pilots", "2,4", circles=ROW).json["revision"]
    assert [(each["kind"], each["quantity"]) for each in revised["to_order"]] == [("pilot", had)]
    assert record(punch("die", "a.die.json", "--json", "--pilots", "none"))["pilots"] == []
