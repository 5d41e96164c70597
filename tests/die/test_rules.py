"""The rules on the finished die. Every gap is worked out by hand from the drawing."""

from dataclasses import replace
from pathlib import Path

import ezdxf
import numpy as np
import pytest

from advisor.die import design
from advisor.die.rules import DIE_RULES
from advisor.language.labels import area_labels

COMPOUND = ("--blank", "--made-to-order", "--clearance", "0.1mm")


def found(ran, rule):
    return [
        (each["severity"], each["holes"], each["gap_mm"] and pytest.approx(each["gap_mm"], abs=0.003))
        for each in ran.json["die"]["findings"]
        if each["rule"] == rule
    ]


def buttons(ran):
    return {each["button_die"] for each in ran.json["die"]["layout"]}


@pytest.fixture
def spoil(monkeypatch):
    """Changes the set that the search returns, as a mistake in the search would."""
    search = design.choose_set

    def use(change):
        monkeypatch.setattr(design, "choose_set", lambda *given: change(search(*given)))

    return use


def at_first_station(chosen, count=1):
    return replace(
        chosen, stations=replace(chosen.stations, of_hole=np.ones_like(chosen.station), count=count)
    )


def test_every_fault_has_a_headline():
    assert {f"fault_{each.name}" for each in DIE_RULES if each.severity == "fault"} <= {
        *area_labels("en", "die")
    }


# The wall is the hole's distance from the edge, less 0.1 for its opening and 0.1 for the blanking punch.
@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (4.6, [("fault", ["1"], 1.4)]),
        (4.7, [("caution", ["1"], 1.5)]),
        (5.1, [("caution", ["1"], 1.9)]),
        (5.2, []),
    ],
)
def test_the_wall_from_an_opening_to_the_blanking_punch_s_edge(die, x, expected):
    ran = die(*COMPOUND, circles=[(x, 30, 6)])
    assert found(ran, "blank_wall") == expected
    assert (ran.status, ran.json["die"]["faults"]) == ((1, ["blank_wall"]) if x == 4.6 else (0, []))


def test_in_thin_sheet_the_wall_is_still_0_7_mm(die):
    ran = die(*COMPOUND, "--thickness", 0.3, "--clearance", "0.02mm", circles=[(3.7, 30, 6)])
    assert found(ran, "blank_wall") == [("fault", ["1"], 0.66)]


def test_the_wall_between_two_openings_in_the_blanking_punch(die):
    ran = die(*COMPOUND, "--thickness", 3, circles=[(40, 30, 9), (53.6, 30, 9)])
    assert found(ran, "blank_wall") == [("fault", ["1", "2"], 13.6 - 9.2)]


def test_a_compound_die_has_its_openings_in_the_blanking_punch(die):
    ran = die(*COMPOUND, "--wire-dxf", "wire", circles=[(20, 30, 6), (70, 20, 8)])
    assert (ran.status, ran.json["die"]["type"], buttons(ran)) == (0, "compound", {None})
    (drawing,) = Path("wire").iterdir()
    circles = ezdxf.readfile(drawing).query("CIRCLE[layer=='OPENING_IN_PUNCH']")
    drawn = sorted((*each.dxf.center.vec2, 2 * each.dxf.radius) for each in circles)
    assert np.allclose(drawn, [(-30, 0, 6.2), (20, -10, 8.2)], atol=0.002)  # from the middle of the plate


def test_blanks_of_one_shape_each_get_their_own_openings(die):
    twin = [(120, 0), (220, 0), (220, 60), (120, 60)]
    die(*COMPOUND, "--wire-dxf", "wire", circles=[(20, 30, 6), (170, 20, 8)], polygons=[twin])
    drawings = [ezdxf.readfile(each).query("*[layer=='OPENING_IN_PUNCH']") for each in Path("wire").iterdir()]
    assert sorted([round(2 * each.dxf.radius, 2) for each in own] for own in drawings) == [[6.2], [8.2]]


def test_a_blank_that_is_not_ordered_keeps_its_buttons_with_a_caution(die):
    ran = die("--blank", circles=[(4.6, 30, 6)])
    assert (ran.status, ran.json["die"]["type"], found(ran, "blank_wall")) == (0, "single", [])
    assert None not in buttons(ran)
    assert found(ran, "buttons_in_blank") == [("caution", ["1"], None)]


def test_a_pitch_makes_the_die_progressive(die, punch):
    ran = die(*COMPOUND, "--pitch", 105, circles=[(4.6, 30, 6)])
    assert (ran.status, ran.json["die"]["type"], found(ran, "blank_wall")) == (0, "progressive", [])
    sheet = ("--material", "SPCC", "--thickness", 1)
    assert "This progressive die" in punch("die", "part.dxf", *sheet, "--pitch", 105).out
    assert "This compound die" in punch("die", "part.dxf", *sheet, *COMPOUND).out


@pytest.mark.parametrize(
    ("second", "overlaps"), [("10,10,6", True), ("15.9,10,6", True), ("10,11,2", True), ("16,10,6", False)]
)
def test_holes_that_coincide_or_overlap_are_a_fault(punch, second, overlaps):
    Path("holes.csv").write_text(f"id,x,y,size\nA,10,10,6\nB,{second}\n")
    ran = punch("die", "holes.csv", "--material", "SPCC", "--thickness", 1.2, "--pitch", 40, "--json")
    assert (ran.status, ran.json["die"]["faults"]) == ((1, ["holes_overlap"]) if overlaps else (0, []))
    assert found(ran, "holes_overlap") == [("fault", ["A", "B"], None)] * overlaps


def test_a_die_wall_is_the_web_less_two_clearances(die):
    ran = die(
        "--thickness",
        2,
        "--clearance",
        "0.3mm",
        "--button-type",
        "none",
        circles=[(40, 30, 9), (53.5, 30, 9)],
    )
    assert found(ran, "thin_walls") == [("caution", ["1", "2"], 13.5 - 9 - 0.6)]
    assert found(ran, "thin_webs") == []


def test_a_head_that_meets_the_blanking_punch_is_a_clash(die, spoil):
    spoil(lambda chosen: at_first_station(chosen, count=2))
    ran = die(*COMPOUND, "--pitch", 101.5, "--shank", 10, "--button-type", "none", circles=[(95.45, 30, 5.9)])
    assert found(ran, "heads_clash") == [("fault", ["1", "outline"], 101.5 - 95.45 - 13 / 2)]
    assert ran.status == 1


def test_heads_and_buttons_are_measured_again_after_the_search(die, spoil):
    spoil(at_first_station)
    ran = die("--pitch", 105, "--shank", 8, circles=[(40, 30, 5), (50, 30, 5)])
    assert ran.json["die"]["faults"] == ["heads_clash", "buttons_overlap"]
    assert found(ran, "heads_clash") == [("fault", ["1", "2"], 10 - 11)]


def test_heads_clash_from_one_station_to_the_next(die, spoil):
    spoil(
        lambda chosen: replace(chosen, stations=replace(chosen.stations, of_hole=np.array([2, 1]), count=2))
    )
    ran = die("--pitch", 102, "--shank", 8, "--button-type", "none", circles=[(4, 30, 5), (96, 30, 5)])
    assert found(ran, "heads_clash") == [("fault", ["1", "2"], 4 + 102 - 96 - 11)]


@pytest.mark.parametrize("change", [{"length": 60}, {"tip_length": 0.5}, {"tip": 4, "tip_width": 4}])
def test_a_punch_that_does_not_suit_its_hole_is_not_ok(die, spoil, change):
    spoil(lambda chosen: replace(chosen, punches=chosen.punches.but(**change)))
    ran = die(circles=[(40, 30, 5)])
    assert (ran.json["results"][0]["status"], ran.json["die"]["faults"]) == ("fails", ["holes_without_punch"])


def test_a_punch_that_would_buckle_is_not_ok(die, spoil):
    """Euler: a free Ø1 tip 28 mm long bears π² × 206,000 × 0.049 / 56² = 32 N, and the cut takes 942 N."""
    spoil(lambda chosen: replace(chosen, punches=chosen.punches.but(tip_length=28)))
    ran = die("--shots", 1000, circles=[(40, 30, 1)])
    (result,) = ran.json["results"]
    assert (result["status"], result["checks"]["buckling"]["verdict"], ran.status) == ("fails", "fail", 1)


def test_a_block_punch_has_no_shank_to_be_too_large(die):
    ran = die("--made-to-order", "--max-shank", 10, polygons=[[(20, 15), (60, 15), (60, 45), (20, 45)]])
    assert (ran.status, [each["status"] for each in ran.json["results"]]) == (0, ["ok"])
