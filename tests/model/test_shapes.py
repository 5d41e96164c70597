import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, box, minimum_bounding_radius

from advisor.model import shapes
from advisor.model.shapes import Shape


def polygon(shape, length, width, radius):
    if shape == Shape.FLATTED:
        return Point(0, 0).buffer(length / 2, 512) & box(-length, -width / 2, length, width / 2)
    r = {Shape.RECTANGLE: 0, Shape.ROUNDED: radius}.get(shape, width / 2 - 1e-7)
    return box(r - length / 2, r - width / 2, length / 2 - r, width / 2 - r).buffer(r, 512)


@given(st.sampled_from(Shape), st.floats(1, 20), st.floats(1, 10), st.floats(0.01, 0.49))
def test_sections_agree_with_a_fine_polygon(shape, width, ratio, corner):
    outline = (shape, width if shape == Shape.ROUND else width * ratio, width, width * corner)
    drawn = polygon(*outline)
    x, y = np.array(drawn.exterior.coords).T
    moment = abs(np.sum((x[:-1] * y[1:] - x[1:] * y[:-1]) * (y[:-1] ** 2 + y[:-1] * y[1:] + y[1:] ** 2))) / 12
    functions = (shapes.perimeter, shapes.area, shapes.least_second_moment, shapes.circumscribed_diameter)
    expected = [drawn.length, drawn.area, moment, 2 * minimum_bounding_radius(drawn)]
    assert [float(function(*outline)) for function in functions] == pytest.approx(expected, rel=1e-4)


def test_a_slot_is_far_weaker_than_the_round_tip_of_equal_perimeter():
    slot = (Shape.RECTANGLE, 20, 2, 0)
    assert shapes.circle_area(shapes.perimeter(*slot) / np.pi) / shapes.area(*slot) == pytest.approx(
        3.85, abs=0.005
    )
