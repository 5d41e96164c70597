import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, Polygon, box

import advisor
from advisor.export.job.punch_drawing import punch_drawing
from advisor.export.job.stack_drawing import stack_drawing
from advisor.language.voice import Voice
from advisor.model import shapes
from advisor.model.advice import Punch

PLAIN = dict.fromkeys(Punch.model_fields) | {
    "style": "shoulder",
    "steel": "SKD11",
    "shape": "round",
    "tip_mm": 2.8,
    "tip_length_mm": 8,
    "shank_mm": 6,
    "length_mm": 50,
    "head_mm": 9,
    "head_thickness_mm": 5,
    "pin_hole_mm": 0,
    "screw_mm": 0,
    "verified": False,
}


def drawn(**changes):
    return punch_drawing(Punch(**PLAIN | changes), Voice())


def test_the_profile_is_head_shank_and_tip():
    drawing = drawn()
    assert Polygon(drawing.profile).area == pytest.approx(9 * 5 + 6 * 37 + 2.8 * 8)
    sizes = {each.label.text: math.dist(each.start, each.end) for each in drawing.dimensions}
    assert sizes == pytest.approx({"L 50": 50, "B 8": 8, "T 5": 5, "H Ø9": 9, "D Ø6": 6, "P Ø2.8": 2.8})
    assert (drawing.marks["shoulder"], drawing.marks["tip"]) == ((5, 3), (46, 1.4))


def test_a_straight_punch_is_a_plain_bar():
    drawing = drawn(style="straight", shank_mm=2.8, tip_length_mm=30, head_mm=None, head_thickness_mm=None)
    assert Polygon(drawing.profile).equals(box(0, -1.4, 50, 1.4))
    assert set(drawing.marks) == {"tip", "buckling"}


def test_an_ejectors_bores_are_drawn_and_named():
    drawing = drawn(style="ejector", pin_hole_mm=0.7, screw_mm=3)
    assert [Polygon(bore).area for bore in drawing.bores[:2]] == pytest.approx([3 * 42, 0.7 * 8])
    assert [label.text for label in drawing.callouts] == ["d₁ Ø0.7", "M3"]


@given(st.sampled_from(list(shapes.Shape)[1:]), st.floats(1, 5), st.floats(0.1, 1), st.floats(0.05, 0.5))
def test_the_section_has_the_area_that_the_checks_use(shape, tip, aspect, rounding):
    width = tip * aspect
    radius = width * rounding if shape == shapes.Shape.ROUNDED else None
    drawing = drawn(shape=shape.word, tip_mm=tip, tip_width_mm=width, radius_mm=radius)
    area = float(shapes.area(shape, tip, width, radius or 0))
    assert Polygon(drawing.section).area == pytest.approx(area, rel=0.005)  # arcs are drawn as chords
    assert box(*drawing.bounds).contains(Polygon(drawing.section).envelope)
    assert all(Polygon(drawing.profile).distance(Point(mark)) < 1e-9 for mark in drawing.marks.values())


def test_the_section_through_the_die_is_to_scale_and_nothing_overlaps():
    job = {"plate": 20, "stripper_thickness": 16, "tunnel_height": 8, "die_entry": 2, "die_thickness": 22}
    drawing = stack_drawing(advisor.select(material="SPCC", thickness=1, hole=5, **job), Voice())
    solids = [Polygon(plate.outline) for plate in drawing.plates]
    depths = {(-solid.bounds[3], -solid.bounds[1]) for solid in solids}
    # L 60 leaves a gap of 14: plate 0 to 20, stripper 34 to 50, a tunnel to 58, and the die below it.
    assert depths == {(-8, 0), (0, 20), (34, 50), (57, 58), (58, 80)}
    assert Polygon(drawing.profile).bounds[1] == -60
    assert all(solid.intersection(Polygon(drawing.profile)).area < 1e-9 for solid in solids)
    assert {"L 60", "P Ø5", "Gap 14", "Button die 22"} <= {label.text for label in drawing.labels}
