"""Hole to hole, to the edge and to a bend, in 1 mm sheet on a 100 × 60 part."""

from pathlib import Path

import ezdxf
import pytest


def gaps(run, rule):
    return [(each["holes"], each["gap_mm"]) for each in run.json["die"]["findings"] if each["rule"] == rule]


def slot(length, x, y):
    return [(x, y), (x + length, y), (x + length, y + 4), (x, y + 4)]


@pytest.mark.parametrize(("gap", "warned"), [(1.9, True), (2, False)])
def test_a_hole_needs_two_sheets_to_the_edge(die, gap, warned):
    assert gaps(die(circles=[(gap + 2, 30, 4)]), "near_edge") == [(["1"], gap)] * warned


@pytest.mark.parametrize(("length", "gap", "warned"), [(10, 3, False), (10.5, 3, True), (10.5, 4, False)])
def test_a_long_slot_needs_four(die, length, gap, warned):
    run = die(polygons=[slot(length, 40, gap)], circles=[(45, gap + 4 + gap + 2, 4)])
    assert gaps(run, "near_edge") == [(["2"], gap)] * warned
    assert gaps(run, "thin_webs") == [(["1", "2"], gap)] * warned


@pytest.fixture
def bent(die, punch):
    def run(x, *flags, layer="BEND"):
        die(circles=[(x, 30, 4)])
        document = ezdxf.readfile("part.dxf")
        document.modelspace().add_line((50, 0), (50, 60), dxfattribs={"layer": layer})
        for edge in (48.5, 51.5):
            document.modelspace().add_line((edge, 0), (edge, 60), dxfattribs={"layer": "BEND_EXTENT"})
        document.saveas("part.dxf")
        return punch("die", "part.dxf", "--shear", "300MPa", "--thickness", 1, "--json", *flags)

    return run


# 2.5 sheets and a radius of one sheet make 3.5 mm.
@pytest.mark.parametrize(("x", "expected"), [(50, [(["1"], 0)]), (55.4, [(["1"], 3.4)]), (55.5, [])])
def test_a_hole_near_a_bend_line(bent, x, expected):
    run = bent(x)
    assert (gaps(run, "near_bend"), run.json["die"]["source"]["bends"]) == (expected, 1)


def test_a_bend_turns_with_the_part_is_saved_and_is_marked(bent, punch):
    bent(55, "--turn", 30, "--save", "a.die.json", layer="曲げ線")
    assert gaps(punch("die", "a.die.json", "--json", "-o", "plan.svg"), "near_bend") == [(["1"], 3)]
    assert "Near a bend" in Path("plan.svg").read_text(encoding="utf-8")


def test_the_solid_lines_round_a_panel_are_bends_too(die, punch):
    die(circles=[(25, 30, 4), (50, 30, 4)])
    document = ezdxf.readfile("part.dxf")
    for x, y in ((20, 10), (80, 50)):
        document.modelspace().add_line((x, 0), (x, 60))
        document.modelspace().add_line((20, y), (80, y))
    document.saveas("part.dxf")
    run = punch("die", "part.dxf", "--shear", "300MPa", "--thickness", 1, "--json")
    assert (gaps(run, "near_bend"), run.json["die"]["source"]["bends"]) == ([(["1"], 3)], 4)
