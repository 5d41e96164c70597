"""A shape is judged against the precision that it was written with."""

import cmath
import math

import numpy as np
import pytest
import shapely
from ezdxf.math import fit_points_to_cad_cv
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from advisor.die.contours import offset
from advisor.intake.die.dxf.geometry.curves import trace
from advisor.model.shapes import Shape
from advisor.model.tip import Contour


def draw(sketch, points, places=9):
    sketch.space.add_lwpolyline([(round(z.real, places), round(z.imag, places)) for z in points], close=True)


def regular(count, diameter, centre=0j):
    return [centre + cmath.rect(diameter / 2, math.tau * at / count) for at in range(count)]


@pytest.mark.parametrize("places", [9, 3, 2])
@pytest.mark.parametrize("side", [0, 5, 19])
def test_a_point_on_a_facet_leaves_the_hole_round(plate, places, side):
    points = regular(20, 8)
    points.insert(side + 1, 0.3 * points[side] + 0.7 * points[(side + 1) % 20])
    draw(plate, points, places)
    assert plate.holes() == [("round", 8, 8, 0, 0)]


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.integers(18, 72), st.floats(0.15, 0.6), st.floats(0, 0.1))
def test_circles_rounded_to_a_thousandth_of_an_inch(new_sketch, count, diameter, shift):
    sketch = new_sketch(units=1)
    sketch.box(0, 0, 4, 2)
    for at in (1, 2, 3):
        draw(sketch, regular(count, diameter, at * (1 + shift) + 1j * (1 + at * shift)), 3)
    ((shape, width),) = {(hole.shape, hole.width) for hole in sketch.read().holes}
    assert (shape, width) == (Shape.ROUND, approx(25.4 * diameter, abs=0.02))


def test_six_slots_rounded_to_a_thousandth_of_an_inch_are_one_size(new_sketch):
    sketch = new_sketch(units=1)
    sketch.box(-2, -2, 2, 2)
    for at in range(6):
        turn = cmath.rect(1, math.tau * at / 6 + 0.2)
        ends = [
            (z * turn, bulge) for z, bulge in ((1.4 - 0.1j, 1), (1.4 + 0.1j, 0), (1 + 0.1j, 1), (1 - 0.1j, 0))
        ]
        vertices = [(round(z.real, 3), round(z.imag, 3), bulge) for z, bulge in ends]
        sketch.space.add_lwpolyline(vertices, "xyb", close=True)
    ((shape, *sizes),) = {(hole.shape, hole.length, hole.width) for hole in sketch.read().holes}
    assert (shape, sizes) == (Shape.OBLONG, approx([15.24, 5.08], abs=0.04))


@pytest.mark.parametrize(("more", "punches"), [(0.012, 1), (0.1, 2)])
def test_free_form_holes_that_differ_by_noise_are_one(plate, more, punches):
    for x, turn, wider in ((-60, 1j, more), (0, 1, 0), (60, -1, 0)):
        draw(plate, [x + z * turn for z in (0, 11 + wider, 9 + wider + 12j, 1 + 12j)])
    first, *others = (Contour(hole.contour, hole.width) for hole in plate.read().holes)
    assert all(map(first.same_punch_as, others)) == (punches == 1) == ("made_alike" in plate.doubts)


@pytest.mark.parametrize("tangents", [None, [(0, 1, 0), (1, -1, 0)]])
def test_a_spline_through_fit_points_is_the_one_that_ezdxf_makes(sketch, tangents):
    points = [(0, 0, 0), (4, 6, 0), (9, 3, 0), (15, 8, 0), (20, 0, 0)]
    spline = sketch.space.add_spline(points)
    if tangents:
        spline.dxf.start_tangent, spline.dxf.end_tangent = tangents
    theirs = shapely.LineString(
        [each.vec2 for each in fit_points_to_cad_cv(points, tangents).approximate(2000)]
    )
    ours = trace(spline)
    assert shapely.distance(theirs, shapely.points(ours.real, ours.imag)).max() < 1e-3


@pytest.mark.parametrize("distance", [0.2, -0.2])
def test_a_jagged_line_is_offset_in_pieces_to_the_same_line(distance):
    radii = 8 + np.random.default_rng(1).uniform(-0.03, 0.03, 900)
    ring = radii * np.exp(1j * np.linspace(0, math.tau, 900, endpoint=False))
    contour = np.column_stack([ring.real, ring.imag])
    gaps = shapely.distance(shapely.LinearRing(contour), shapely.points(offset(contour, distance)))
    assert gaps == approx(0.2, abs=0.003)
