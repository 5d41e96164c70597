"""Flat patterns of bent parts: bend zones, flanges and panels."""

import pytest

PIN = ("round", 6, 6, 20, 10)
BEND = {"layer": "BEND"}


def two_halves(sketch, width):
    """An outline of `width` × 70 that is open from y = 30 to 34 on both sides."""
    sketch.lines((0, 30), (0, 0), (width, 0), (width, 30))
    sketch.lines((0, 34), (0, 70), (width, 70), (width, 34))


@pytest.mark.parametrize("layers", [(), ["0"]])
@pytest.mark.parametrize("zone", ["lines", "halves", "rectangle", "dashed"])
def test_an_outline_goes_on_through_a_bend_zone(sketch, zone, layers):
    two_halves(sketch, 100)
    sketch.circle(20, 10, 6)
    pen = {"linetype": "DASHED"} if zone == "dashed" else BEND
    if zone == "rectangle":
        sketch.box(0, 30, 100, 34, **pen)
    else:
        for x in (0, 100):
            sketch.lines(*((x, y) for y in ((30, 32, 34) if zone == "halves" else (30, 34))), **pen)
        for y in (30, 32, 34):
            sketch.lines((0, y), (100, y), **pen)
    assert (sketch.holes(layers=layers), sketch.perimeters(layers=layers)) == ([PIN], [340])
    assert sketch.doubts == {"bridged"}


def test_a_strip_narrower_than_its_bend_zone(sketch):
    two_halves(sketch, 3)
    sketch.circle(1.5, 10, 1)
    sketch.box(0, 30, 3, 34, **BEND)
    assert sketch.perimeters() == [146]


def test_a_window_across_a_bend_zone(sketch):
    two_halves(sketch, 10)
    sketch.box(-20, -20, 60, 90)
    sketch.box(0, 30, 10, 34, **BEND)
    assert sketch.holes() == [("rectangle", 70, 10, 5, 35)]


def test_the_bend_line_of_lanced_tabs_makes_no_hole(plate):
    for x in (0, 12):
        plate.lines((x, 0), (x, 10), (x + 8, 10), (x + 8, 0))
    plate.lines((0, 0), (20, 0), **BEND)
    assert plate.holes() == []
    assert "bridged" not in plate.notes


@pytest.mark.parametrize("gap", [0, 0.01, -0.005])
def test_abutting_flanges_are_one_part(sketch, gap):
    sketch.box(0, 0, 100, 60)
    sketch.box(100 + gap, 10, 103, 50)
    sketch.box(103, 10, 130, 50)
    sketch.circle(20, 10, 6)
    sketch.circle(101, 30, 8)
    assert (sketch.holes(), sketch.perimeters()) == ([("round", 8, 8, 101, 30), PIN], [380])
    assert sketch.doubts == {"abutting"}


def test_notches_that_face_each_other_across_a_fold_are_a_window(sketch):
    for y in (1, -1):
        half = [(0, 0), (40, 0), (40, 5 * y), (60, 5 * y), (60, 0), (100, 0), (100, 40 * y), (0, 40 * y)]
        sketch.space.add_lwpolyline(half, close=True)
    assert (sketch.holes(), sketch.perimeters()) == ([("rectangle", 20, 10, 50, 0)], [360])


def test_cut_outs_that_share_an_edge_are_one_hole(plate):
    plate.box(0, 0, 10, 6)
    plate.box(10, 0, 16, 6)
    assert plate.holes() == [("rectangle", 16, 6, 8, 3)]


def test_parts_that_stand_apart_or_meet_at_a_corner_stay_apart(sketch):
    for x, y in [(0, 0), (51, 0), (101, 40)]:
        sketch.box(x, y, x + 50, y + 40)
        sketch.circle(x + 20, y + 10, 6)
    assert (sketch.perimeters(), sketch.doubts) == ([180] * 3, {"several_parts"})


def tray(sketch):
    """A base of 100 × 60 with four flanges of 20, and a hole in one flange."""
    sketch.lines(
        (0, 0), (0, -20), (100, -20), (100, 0), (120, 0), (120, 60), (100, 60), (100, 80), (0, 80), (0, 60),
        (-20, 60), (-20, 0), (0, 0),
    )  # fmt: skip
    sketch.circle(50, -10, 4)


@pytest.mark.parametrize("holed", [False, True])
@pytest.mark.parametrize(("inset", "polyline"), [(0, False), (0, True), (1.5, False), (3, True)])
def test_solid_bend_lines_round_a_panel_are_no_window(sketch, inset, polyline, holed):
    tray(sketch)
    left, bottom, right, top = inset, inset, 100 - inset, 60 - inset
    if polyline:
        sketch.box(left, bottom, right, top)
    else:
        sketch.lines((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))
    if holed:
        sketch.circle(20, 10, 6)
    assert sketch.holes() == [PIN] * holed + [("round", 4, 4, 50, -10)]
    assert sketch.perimeters() == [480]
    assert sketch.doubts & {"panels", "branching"}


@pytest.mark.parametrize(("top", "short"), [(80, 0), (25, 0), (80, 2), (80, -3)])
def test_bend_lines_that_end_on_each_other(sketch, top, short):
    sketch.box(0, 0, 160, 100)
    sketch.circle(20, 10, 6)
    for x, y in [(30, 20), (130, top)]:
        sketch.lines((x, short), (x, 100 - short))
        sketch.lines((30, y), (130, y))
    assert (sketch.holes(), sketch.doubts) == ([PIN], {"panels"})


def test_a_small_window_on_a_solid_bend_line_is_still_a_window(plate):
    plate.lines((0, 0), (10, 0), (10, 6), (0, 6), (0, 0))
    plate.lines((-100, 0), (0, 0))
    plate.lines((10, 0), (100, 0))
    assert plate.holes() == [("rectangle", 10, 6, 5, 3)]


def test_a_panel_with_holes_inside_and_outside_it(plate):
    plate.box(-60, -30, 60, 30)
    plate.circle(20, 10, 6)
    plate.circle(80, 0, 4)
    assert (plate.holes(), plate.doubts) == ([PIN, ("round", 4, 4, 80, 0)], {"emboss"})


def test_a_flange_beyond_a_bend_zone_is_not_passed_off_as_a_view(plate):
    plate.circle(20, 10, 6)
    plate.box(-100, 52, 100, 80)
    assert (plate.holes(), plate.doubts) == ([PIN], {"beside_part"})


def test_an_empty_panel_with_mitred_corners(sketch):
    sketch.lines((0, 0), (120, 0), (120, 80), (0, 80), (0, 0))
    sketch.lines((10, 10), (110, 10), (110, 70), (10, 70), (10, 10))
    sketch.lines((0, 0), (10, 10))
    sketch.lines((120, 80), (110, 70))
    assert sketch.holes() == []


@pytest.mark.parametrize("part", ["tray", "bezel", "disc"])
def test_a_large_window_is_still_a_window(sketch, part):
    {"tray": tray, "bezel": lambda s: s.box(8, 8, 92, 52), "disc": lambda s: s.circle(50, 30, 94)}[part](
        sketch
    )
    sketch.box(10, 10, 90, 50)
    assert ("rectangle", 80, 40, 50, 30) in sketch.holes()
