"""Drawings whose first reading would lose a hole, or cut the wrong line."""

import math
from pathlib import Path

import pytest
import shapely
from pytest import approx

PINS = [("round", 6, 6, 20, 20), ("round", 6, 6, 80, 20)]


def pins(sketch):
    for *_, x, y in PINS:
        sketch.circle(x, y, 6)


def ruled_box(sketch, left, bottom, right, top):
    sketch.lines((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))


def perimeters(sketch):
    return [round(outline.perimeter) for outline in sketch.read().outlines]


@pytest.fixture
def die(punch):
    def run(sketch, *flags):
        Path("part.dxf").write_bytes(sketch.data())
        return punch("die", "part.dxf", "--shear", "300MPa", "--thickness", 1, *flags)

    return run


@pytest.mark.parametrize(("size", "open_outline"), [(16, False), (16, True), (70, True)])
def test_a_nested_hole_is_not_the_part(sketch, size, open_outline):
    pins(sketch)
    sketch.circle(50, 70, size)
    sketch.circle(50, 71, 6)
    if open_outline:
        sketch.lines((0, 0), (120, 0), (120, 120), (0, 120), (0, 0.05))
    assert sketch.holes() == [("round", size, size, 50, 70), *PINS]
    assert perimeters(sketch) == []


def test_a_small_part_beside_a_balloon_is_still_the_part(sketch):
    sketch.box(10, 10, 40, 30)
    sketch.circle(20, 20, 6)
    sketch.circle(60, 40, 10)
    sketch.space.add_text("1").set_placement((60, 40))
    assert (sketch.holes(), perimeters(sketch)) == (PINS[:1], [100])


@pytest.mark.parametrize("inner", [(10, 10, 90, 40), (2, 2, 118, 78), None])
def test_a_plate_with_an_emboss_is_blanked_whole(sketch, die, inner):
    sketch.box(0, -20 if inner is None else 0, 120, 60 if inner is None else 80)
    sketch.box(*inner) if inner else sketch.circle(50, 20, 76)
    pins(sketch)
    ran = die(sketch, "--blank", "--json")
    assert ran.json["die"]["force_n"] == approx((400 + 12 * math.pi) * 300)
    assert (ran.status, ran.json["die"]["notes"][0]["code"]) == (0, "emboss")


@pytest.mark.parametrize("gaps", ["arc", "corners", "side"])
def test_a_hole_that_nearly_closes_stops_the_die(plate, die, gaps):
    pins(plate)
    if gaps == "arc":
        plate.space.add_arc((0, 0), 4, 0, 358)
    elif gaps == "side":
        plate.lines((0, 0), (20, 0), (20, 5), (0, 5))
    else:
        for line in [((0, 0), (9.9, 0)), ((10, 0), (10, 9.9)), ((10, 10), (0.1, 10)), ((0, 10), (0, 0.1))]:
            plate.lines(*line)
    ran = die(plate, "--json")
    assert (ran.status, ran.json["die"]["faults"]) == (1, ["holes_lost"])


def test_threads_bends_and_views_raise_no_doubt(plate, die):
    pins(plate)
    plate.space.add_arc((20, 20), 3.5, 0, 330)
    plate.lines((0, -50), (0, 50))
    plate.box(-100, -70, 100, -69)
    plate.space.add_arc((200, 0), 4, 0, 358)
    ran = die(plate, "--json")
    assert (ran.status, ran.json["die"]["notes"]) == (0, [])


@pytest.mark.parametrize("overshoot", [0, 2])
def test_a_window_tied_to_the_outline_is_recovered(sketch, overshoot):
    ruled_box(sketch, 0, 0, 120, 80)
    sketch.lines((50, 30), (70, 30), (70, 40), (50, 40), (50, 30 - overshoot))
    sketch.lines((120, 0), (70, 30))
    sketch.lines((50, 40), (0, 80))
    assert (sketch.holes(), perimeters(sketch)) == ([("rectangle", 20, 10, 60, 35)], [400])
    assert "recovered" in sketch.notes


@pytest.mark.parametrize("bends", ["grid", "mitred"])
def test_a_panel_between_bend_lines_is_no_window(sketch, die, bends):
    ruled_box(sketch, 0, 0, 120, 80)
    pins(sketch)
    if bends == "mitred":
        ruled_box(sketch, 10, 10, 110, 70)
        sketch.lines((0, 0), (10, 10))
        sketch.lines((120, 80), (110, 70))
    else:
        for x, y in [(40, 40), (60, 60)]:
            sketch.lines((x, 0), (x, 80))
            sketch.lines((0, y), (120, y))
    assert (sketch.holes(), perimeters(sketch), die(sketch, "--json").status) == (PINS, [400], 0)


def test_windows_merged_by_bend_lines_stop_the_die(plate, die):
    ruled_box(plate, 0, 0, 10, 6)
    ruled_box(plate, 50, 0, 60, 6)
    for y in (0, 6):
        plate.lines((10, y), (50, y))
    assert "holes_lost" in die(plate, "--json").json["die"]["faults"]


@pytest.mark.parametrize("outline", [True, False])
@pytest.mark.parametrize("border", [False, True])
def test_a_frame_and_title_block_of_lines(sketch, die, outline, border):
    pins(sketch)
    ruled_box(sketch, -50, -80, 247, 130)
    ruled_box(sketch, 127, -80, 247, -50)
    sketch.lines((127, -65), (247, -65))
    sketch.lines((187, -80), (187, -50))
    sketch.space.add_text("TITLE").set_placement((130, -60))
    if border:
        ruled_box(sketch, -60, -90, 257, 140)
    if outline:
        sketch.box(0, 0, 100, 60)
        sketch.circle(140, 80, 10)
    assert (sketch.holes(), perimeters(sketch)) == (PINS, [320] if outline else [])
    assert "frame_and_title" in sketch.notes
    assert die(sketch, "--json").status == 0


@pytest.mark.parametrize("outline", [True, False])
@pytest.mark.parametrize("pitch", ["circle", "rectangle"])
def test_a_pitch_line_is_not_pierced(sketch, pitch, outline):
    centres = [(-20, 15), (20, 15), (-20, -15), (20, -15)]
    for centre in centres:
        sketch.circle(*centre, 6)
    sketch.circle(0, 0, 50) if pitch == "circle" else ruled_box(sketch, -20, -15, 20, 15)
    if outline:
        sketch.circle(0, 0, 100)
        sketch.circle(0, 0, 6)
        centres.insert(2, (0, 0))
    assert sketch.holes() == [("round", 6, 6, *centre) for centre in centres]
    assert "pitch_lines" in sketch.notes
    assert "overlapping" not in sketch.notes


def test_an_outline_through_its_notches_is_no_pitch_line(plate):
    pins(plate)
    for x in (-30, 0, 30):
        plate.circle(x, 50, 8)
    assert (plate.holes(), perimeters(plate)) == (PINS, [600])


@pytest.mark.parametrize("layer", ["MARK", "Score", "Markierung"])
def test_a_marking_layer_is_not_cut(plate, layer):
    pins(plate)
    plate.circle(-40, 0, 8, layer=layer)
    assert (plate.holes(), plate.doubts) == (PINS, {"ignored_holes"})


@pytest.mark.parametrize("numbered", [True, False])
@pytest.mark.parametrize("evidence", ["paper", "edge view"])
def test_a_revision_mark_does_not_make_the_frame_the_outline(sketch, evidence, numbered):
    sketch.box(0, 0, 100, 60)
    pins(sketch)
    sketch.box(-50, -50, *((370, 247) if evidence == "paper" else (203, 111)))
    if evidence == "edge view":
        sketch.box(0, -20, 100, -19)
    sketch.lines((120, 20), (128, 20), (124, 27), (120, 20))
    if numbered:
        sketch.space.add_text("2").set_placement((123, 21))
    assert (sketch.holes(), perimeters(sketch)) == (PINS, [320])


def test_a_plate_of_paper_size_with_an_emboss_and_a_hole_is_no_frame(sketch):
    sketch.box(-50, -50, 247, 160)
    sketch.box(0, 0, 150, 80)
    pins(sketch)
    sketch.circle(200, 0, 9)
    assert (len(sketch.holes()), perimeters(sketch)) == (3, [1014])


@pytest.mark.parametrize("holes", [1, 2])
def test_bend_marks_on_the_edge_leave_the_outline(sketch, holes):
    sketch.box(0, 0, 100, 40)
    for *_, x, y in PINS[:holes]:
        sketch.circle(x, y, 6)
    for y in (0, 40):
        sketch.circle(50, y, 1.5)
    assert (sketch.holes(), perimeters(sketch)) == (PINS[:holes], [280])
    assert "beside_part" in sketch.doubts


@pytest.mark.parametrize("pen", [0.05, 0.25])
def test_the_two_edges_of_a_stroke_are_one_line(sketch, pen):
    for side in (pen / 2, -pen / 2):
        edge = shapely.box(0, 0, 100, 60).buffer(side)
        sketch.space.add_lwpolyline(edge.exterior.coords, close=True)
        for *_, x, y in PINS:
            sketch.circle(x, y, 6 + 2 * side)
    assert (sketch.holes(), perimeters(sketch), sketch.doubts) == (PINS, [320], {"stroke_edges"})


def test_a_small_chamfer_is_no_stroke(plate):
    pins(plate)
    plate.circle(20, 20, 6.4)
    assert (plate.holes(), plate.doubts) == (PINS, set())


def test_exploded_figures_are_no_holes(plate):
    pins(plate)
    plate.lines((0, 0), (0, 3), layer="7")
    plate.box(0.8, 0, 1.1, 0.3, layer="7")
    plate.space.add_ellipse((3, 1.5), (0, 1.5), 0.6, dxfattribs={"layer": "7"})
    assert (plate.holes(), plate.doubts) == (PINS, {"figures"})
    assert len(plate.holes(layers=["0", "7"])) == 4


def test_small_windows_with_centre_marks_are_no_figures(plate):
    for x in (0, 6):
        plate.box(x, 0, x + 3, 4, layer="7")
        plate.lines((x + 1.5, -1), (x + 1.5, 5), layer="7")
    assert len(plate.holes()) == 2


@pytest.mark.parametrize(("more", "outlines"), [(None, [57, 57]), ("hole", []), ("open outline", [])])
def test_washers_side_by_side_are_parts(sketch, more, outlines):
    pins(sketch)
    for *_, x, y in PINS:
        sketch.circle(x, y, 18)
    if more == "hole":
        sketch.circle(50, 0, 4)
    elif more:
        sketch.lines((0, 0), (100, 0), (100, 40), (0, 40), (0, 1))
    assert (sketch.holes()[:2], perimeters(sketch)) == (PINS, outlines)
