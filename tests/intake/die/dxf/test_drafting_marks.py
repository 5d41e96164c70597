"""Marks that close like holes: arrowheads, threads, counterbores and arcs of no length."""

import cmath
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

PIN = ("round", 6, 6, 20, 10)


def xy(*points):
    return [(point.real, point.imag) for point in points]


def arrowhead(sketch, tip, heading, polyline=False):
    corners = xy(tip, tip - heading * (3 + 0.5j), tip - heading * (3 - 0.5j))
    sketch.space.add_lwpolyline(corners, close=True) if polyline else sketch.lines(*corners, corners[0])


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.floats(0, math.tau), st.booleans(), st.sampled_from(["to tips", "to bases", "outside"]))
def test_an_exploded_dimension_at_any_angle(new_sketch, angle, polyline, style):
    sketch = new_sketch()
    sketch.box(-100, -50, 100, 50)
    sketch.circle(20, 10, 6)
    along = cmath.exp(1j * angle)
    reach = {"to tips": 15, "to bases": 12, "outside": 22}[style]
    sketch.lines(*xy(-40 - reach * along, -40 + reach * along))
    for way in (along, -along):
        tip = -40 + 15 * way
        arrowhead(sketch, tip, -way if style == "outside" else way, polyline)
        sketch.lines(*xy(tip + 2j * along, tip - 9j * along))
    assert (sketch.holes(), sketch.doubts) == ([PIN], {"arrowheads"})


def test_arrowheads_that_touch_a_hole_or_the_outline(sketch):
    sketch.lines((0, 0), (80, 0), (80, 50), (0, 50), (0, 0))
    sketch.circle(20, 10, 6)
    arrowhead(sketch, 23 + 10j, -1)
    sketch.lines((23, 10), (35, 10), (40, 15))
    for x, heading in [(0, -1), (80, 1)]:
        arrowhead(sketch, x + 60j, heading)
        sketch.lines((x, 50), (x, 62))
    sketch.lines((0, 60), (80, 60))
    assert (sketch.holes(), sketch.perimeters()) == ([PIN], [260])


@pytest.mark.parametrize("name", ["_Dot", "*D7"])
def test_a_block_of_a_dimension_is_no_hole(plate, name):
    plate.doc.blocks.new(name).add_circle((0, 0), 0.5)
    plate.space.add_blockref(name, (50, 0))
    assert plate.holes() == []


@pytest.mark.parametrize("centre_line", [False, True])
def test_a_slim_triangular_hole_is_still_a_hole(plate, centre_line):
    arrowhead(plate, 0j, 3)
    if centre_line:
        plate.lines((-14, 0), (4, 0))
    assert [hole[0] for hole in plate.holes()] == ["special"]


@pytest.mark.parametrize(
    ("start", "end", "reach"), [(90, 360, 2.5), (180, 90, 4), (80, 10, 2.5), (90, 360, 30)]
)
def test_a_thread_arc_on_centre_lines(plate, start, end, reach):
    centres = [(-10, 10), (10, 10), (-10, -10), (10, -10)]
    for x, y in centres:
        plate.circle(x, y, 4.2)
        plate.space.add_arc((x, y), 2.5, start, end)
        plate.lines((x - reach, y), (x + reach, y))
        plate.lines((x, y - reach), (x, y + reach))
    assert (plate.holes(), plate.doubts) == ([("round", 4.2, 4.2, *centre) for centre in centres], set())


def test_the_eye_of_a_link_is_no_thread(sketch):
    side = 13 / math.sqrt(2)
    sketch.circle(0, 0, 20)
    sketch.space.add_arc((0, 0), 13, 45, 315)
    sketch.lines((side, side), (60, side), (60, -side), (side, -side))
    assert sketch.perimeters() == [round(1.5 * math.pi * 13 + 120, 1)]


@pytest.mark.parametrize(("outer", "off_centre"), [(11, 0.1), (11, 2), (24, 0.4), (24, 0)])
def test_an_odd_counterbore_is_not_pierced_but_needs_attention(plate, outer, off_centre):
    plate.circle(20, 10, 6)
    plate.circle(20 + off_centre, 10, outer)
    assert (plate.holes(), plate.doubts) == ([PIN], {"odd_counterbore"})


def test_an_arc_with_equal_angles_is_questioned_unless_it_lies_on_a_cut_line(plate):
    plate.circle(20, 10, 6)
    plate.space.add_arc((20, 10), 3, 30, 30)
    plate.space.add_arc((0, 45), 5, 90, 90)
    assert (plate.holes(), plate.doubts) == ([PIN], set())
    plate.space.add_arc((45, 22), 3, 90, 90)
    plate.space.add_ellipse((-45, 0), (4, 0), 0.5, 0, 0)
    assert (plate.holes(), plate.doubts) == ([PIN], {"unswept_arcs"})
    assert "(45 mm, 22 mm)" in plate.notes["unswept_arcs"]
    assert "2 " in plate.notes["unswept_arcs"].split(")", 1)[1]


def slot(sketch, centre, length, width, angle, places):
    turn, half = cmath.exp(1j * math.radians(angle)), complex(length - width, width) / 2
    corners = xy(*(centre + turn * each for each in (half.conjugate(), half, -half.conjugate(), -half)))
    points = [(round(x, places), round(y, places), 1 - i % 2) for i, (x, y) in enumerate(corners)]
    sketch.space.add_lwpolyline(points, "xyb", close=True)


@pytest.mark.parametrize("lengths", [(12.01, 12), (11.99, 12, 12.01), (12, 12, 11.99)])
def test_slots_that_differ_by_rounding_get_one_size(plate, lengths):
    for index, length in enumerate(lengths):
        slot(plate, 20j * index, length, 4, 0, 6)
    assert ({hole[:3] for hole in plate.holes()}, plate.doubts) == ({("oblong", 12, 4)}, {"made_alike"})


@pytest.mark.parametrize("places", [2, 3])
def test_a_ring_of_slots_with_rounded_coordinates_gets_one_punch(plate, places):
    for angle in range(7, 360, 33):
        slot(plate, 35 * cmath.exp(1j * math.radians(angle)), 12, 4, angle, places)
    assert {hole[:3] for hole in plate.holes()} == {("oblong", 12, 4)}


def test_sizes_that_are_meant_stay_apart(plate):
    plate.circle(-40, 0, 5)
    plate.circle(-20, 0, 5.01)
    slot(plate, 0, 12, 4, 0, 6)
    slot(plate, 20, 12.05, 4, 0, 6)
    assert [hole[1] for hole in plate.holes()] == [5, 5.01, 12, 12.05]
