"""Each shape, however it is drawn."""

import cmath
import math

import pytest
import shapely
from ezdxf import path
from ezdxf.math import ConstructionEllipse, Matrix44, bulge_to_arc
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from advisor.model.part import cut_line, standard_contour
from advisor.model.shapes import Shape


def corners(shape, length, width, radius):
    """A hole at the origin as (x, y, bulge), worked out apart from the product's own contours."""
    a, b, r, quarter = length / 2, width / 2, radius, math.tan(math.pi / 8)
    if shape == Shape.ROUND:
        half = [(a, 0, 1)]
    elif shape == Shape.OBLONG:
        half = [(a - b, -b, 1), (a - b, b, 0)]
    elif shape == Shape.RECTANGLE:
        half = [(a, -b, 0), (a, b, 0)]
    elif shape == Shape.ROUNDED:
        half = [(a - r, -b, quarter), (a, r - b, 0), (a, b - r, quarter), (a - r, b, 0)]
    else:
        x = math.sqrt(a * a - b * b)
        half = [(x, -b, math.tan(math.asin(b / a) / 2)), (x, b, 0)]
    return half + [(-x, -y, bulge) for x, y, bulge in half]


def sides(vertices):
    return [(v[:2], w[:2], v[2]) for v, w in zip(vertices, vertices[1:] + vertices[:1], strict=True)]


def polyline(space, vertices):
    space.add_lwpolyline(vertices, "xyb", close=True)


def old_polyline(space, vertices):
    space.add_polyline2d(vertices, "xyb", close=True)


def lines_and_arcs(space, vertices, arc=lambda entity: entity):
    for start, end, bulge in sides(vertices)[::2] + sides(vertices)[1::2]:
        if bulge:
            centre, first, last, radius = bulge_to_arc(start, end, bulge)
            arc(space.add_arc(centre, radius, math.degrees(first), math.degrees(last)))
        else:
            space.add_line(end, start)


def ellipses(space, vertices):
    lines_and_arcs(space, vertices, lambda arc: arc.to_ellipse())


def rational_splines(space, vertices):
    lines_and_arcs(space, vertices, lambda arc: arc.to_spline())


def bezier_splines(space, vertices):
    source = space.add_lwpolyline(vertices, "xyb", close=True)
    path.render_splines_and_polylines(space, [path.make_path(source)])
    space.delete_entity(source)


def facets(space, vertices):
    points = []
    for start, end, bulge in sides(vertices):
        points.append(start)
        if bulge:
            centre, first, _, radius = bulge_to_arc(start, end, bulge)
            sweep = 4 * math.atan(bulge)
            count = max(3, math.ceil(sweep / math.radians(14)))
            points += [centre + centre.from_angle(first + sweep * i / count, radius) for i in range(1, count)]
    for start, end in zip(points, points[1:] + points[:1], strict=True):
        space.add_line(start, end)


WAYS = [polyline, old_polyline, lines_and_arcs, ellipses, rational_splines, bezier_splines, facets]


def read_one(sketch, way, sizes, angle, mirrored=False, in_block=False, at=(30, -10)):
    if in_block:
        way(sketch.doc.blocks.new("HOLE"), corners(*sizes))
        sketch.space.add_blockref("HOLE", at, {"rotation": angle, "xscale": -1 if mirrored else 1})
    else:
        way(sketch.space, corners(*sizes))
        move = Matrix44.scale(-1 if mirrored else 1, 1, 1) @ Matrix44.z_rotate(math.radians(angle))
        for entity in sketch.space:
            entity.transform(move @ Matrix44.translate(*at, 0))
    sketch.box(at[0] - 100, at[1] - 90, at[0] + 120, at[1] + 100)
    (hole,) = sketch.read().holes
    return hole


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("sizes", "perimeter"),
    [
        ((Shape.ROUND, 10, 10, 0), 31.416),  # 10π
        ((Shape.OBLONG, 12, 4, 0), 28.566),  # 16 + 4π
        ((Shape.RECTANGLE, 12, 5, 0), 34),
        ((Shape.ROUNDED, 12, 8, 2), 36.566),  # 24 + 4π
        ((Shape.FLATTED, 10, 6, 0), 28.870),  # two flats of 8, and two arcs of 73.74° on R5
    ],
)
def test_every_shape_drawn_every_way(sketch, way, sizes, perimeter):
    hole = read_one(sketch, way, sizes, 30, mirrored=True)
    assert hole.shape == sizes[0]
    assert (hole.length, hole.width, hole.radius) == approx(sizes[1:], abs=0.004)
    assert hole.centre == hole.centroid == approx((30, -10), abs=0.002)
    assert hole.angle == approx(0 if hole.shape == Shape.ROUND else 30, abs=0.01)
    assert hole.perimeter == approx(perimeter, abs=0.01)
    assert cut_line(hole.contour)[0] == approx(perimeter, abs=0.01)


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(
    shape=st.sampled_from(Shape),
    way=st.sampled_from(WAYS),
    width=st.floats(1, 20),
    aspect=st.floats(1.1, 4),
    corner=st.floats(0.1, 0.45),
    angle=st.floats(0, 360),
    mirrored=st.booleans(),
    in_block=st.booleans(),
    at=st.tuples(st.floats(-5000, 5000), st.floats(-5000, 5000)),
)
def test_any_shape_angle_and_mirror(
    new_sketch, shape, way, width, aspect, corner, angle, mirrored, in_block, at
):
    length = width if shape == Shape.ROUND else width * aspect
    sizes = (shape, length, width, corner * width if shape == Shape.ROUNDED else 0)
    hole = read_one(new_sketch(), way, sizes, angle, mirrored, in_block, at)
    assert hole.shape == shape
    assert (hole.length, hole.width, hole.radius) == approx(sizes[1:], abs=0.015)
    assert hole.centre == approx(at, abs=0.01)
    if shape != Shape.ROUND:
        assert (hole.angle - angle + 90) % 180 == approx(90, abs=0.05)


def regular(count, diameter):
    return [(z.real, z.imag) for z in (cmath.rect(diameter / 2, math.tau * i / count) for i in range(count))]


@pytest.mark.parametrize("count", [3, 6, 8, 12])
def test_a_true_polygon_is_a_special(plate, count):
    plate.space.add_lwpolyline(regular(count, 10), close=True)
    (hole,) = plate.read().holes
    assert hole.shape is None
    assert hole.perimeter == approx(count * 10 * math.sin(math.pi / count), abs=1e-3)
    assert "specials" in plate.notes


@pytest.mark.parametrize("count", [16, 25, 48])
def test_many_facets_are_a_circle_and_that_is_said(plate, count):
    plate.space.add_lwpolyline(regular(count, 10), close=True)
    assert plate.holes() == [("round", 10, 10, 0, 0)]
    assert "faceted" in plate.notes


def test_facets_shorter_than_a_gap(plate):
    points = regular(360, 1)
    plate.lines(*points, points[0])
    assert plate.holes() == [("round", 1, 1, 0, 0)]


def test_a_true_ellipse_is_a_special(plate):
    plate.space.add_ellipse((0, 0), (0, 5), 0.6)
    (hole,) = plate.read().holes
    assert hole.shape is None
    assert hole.perimeter == approx(25.527, abs=0.005)  # Ramanujan: π(24 − √252)


def test_a_closed_spline_through_points_on_a_circle(plate):
    plate.space.add_spline(regular(12, 6)).closed = True
    assert plate.holes() == [("round", 6, 6, 0, 0)]


def test_a_periodic_spline(plate):
    # A uniform cubic passes through (P₋ + 4P + P₊)/6.
    points = regular(16, 6 * 3 / (2 + math.cos(math.tau / 16)))
    plate.space.add_spline().set_closed([(x, y, 0) for x, y in points])
    assert plate.holes() == [("round", 6, 6, 0, 0)]


def test_a_whole_ellipse_of_ratio_one(plate):
    plate.space.add_ellipse((0, 0)).apply_construction_tool(ConstructionEllipse((5, 5), (3, 0), ratio=1))
    assert plate.holes() == [("round", 6, 6, 5, 5)]


@pytest.mark.parametrize("depth", [0.05, 1])
def test_a_d_hole_is_a_special_however_small_its_flat(plate, depth):
    half = math.acos(1 - depth / 5)
    plate.space.add_arc((0, 0), 5, math.degrees(half), -math.degrees(half))
    plate.lines((5 - depth, 5 * math.sin(half)), (5 - depth, -5 * math.sin(half)))
    (hole,) = plate.read().holes
    assert hole.shape is None
    assert hole.perimeter == approx(10 * (math.pi - half + math.sin(half)), rel=1e-4)


@pytest.mark.parametrize(
    ("sizes", "word"),
    [
        ((Shape.OBLONG, 10.05, 10, 0), "oblong"),
        ((Shape.FLATTED, 10, 9.9, 0), "flatted"),
        ((Shape.FLATTED, 20, 2, 0), "flatted"),
        ((Shape.RECTANGLE, 20, 1, 0), "rectangle"),
        ((Shape.ROUNDED, 10, 10, 0.05), "rounded"),
        ((Shape.ROUNDED, 10, 10, 4.8), "rounded"),
    ],
)
def test_shapes_that_are_nearly_another(sketch, sizes, word):
    hole = read_one(sketch, polyline, sizes, 17)
    assert hole.shape.word == word
    assert (hole.length, hole.width, hole.radius) == approx(sizes[1:], abs=0.01)


def test_chamfers_are_not_corner_radii(plate):
    half = [(5, -2.5), (5, 2.5), (4.5, 3), (-4.5, 3)]
    plate.space.add_lwpolyline(half + [(-x, -y) for x, y in half], close=True)
    assert plate.holes() == [("special", 10, 6, 0, 0)]


def test_a_special_has_the_centroid_of_its_cut_line(plate):
    plate.lines((0, 0), (0, 9), (12, 0), (0, 0))
    (hole,) = plate.read().holes
    assert (hole.perimeter, *hole.centre, *hole.centroid) == approx((36, 4, 3, 4.5, 3))
    assert shapely.LinearRing(hole.contour).is_ccw


def test_a_standard_contour_is_turned_about_its_centre():
    polygon = shapely.Polygon(standard_contour(Shape.OBLONG, 12, 4, centre=(10, 20), angle=90))
    assert polygon.is_valid
    assert polygon.bounds == approx((8, 14, 12, 26))
