"""The lines are measured here by ezdxf's own arcs and shapely's distances."""

import math

import numpy as np
import pytest
import shapely
from ezdxf.math import ConstructionArc, bulge_to_arc
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.die.tool_lines import tool_line
from advisor.model.arcs import as_chords

D_HOLE = [(3, -4, 0), (3, 4, 0.618034), (-5, 0, 0.618034)]
ELL = [(0, 0, 0), (12, 0, 0), (12, 4, 0), (5, 4, 0), (5, 9, 0), (0, 9, 0)]
KEYWAY = [(3, math.sqrt(2016), 0), (3, 48, 0), (-3, 48, 0), (-3, math.sqrt(2016), 0.96718), (0, -45, 0.96718)]
NOTCHED = [(0, 0, 0), (9, 0, 0), (9, 6, 0), (4.05, 6, 0), (4.05, 3, 0), (3.95, 3, 0), (3.95, 6, 0), (0, 6, 0)]
SHALLOW = [(0, 0, 0.015), (60, 0, 0), (60, 9, 0), (30, 9.5, 0), (0, 9, 0)]


def elements(vertices):
    for (*start, bulge), (*end, _) in zip(vertices, np.roll(vertices, -1, axis=0), strict=True):
        if abs(bulge) < 1e-9:
            yield shapely.LineString(np.linspace(start, end, 5))
        else:
            centre, first, last, radius = bulge_to_arc(start, end, bulge)
            arc = ConstructionArc(centre, radius, math.degrees(first), math.degrees(last))
            yield shapely.LineString([tuple(each) for each in arc.flattening(2e-5)])


def gaps(line, beside):
    tree = shapely.STRtree(
        shapely.linestrings([pair for e in beside for pair in zip(e.coords, e.coords[1:], strict=False)])
    )
    points = shapely.points(shapely.get_coordinates(list(line)))
    return tree.query_nearest(points, return_distance=True, all_matches=False)[1]


def assert_cuttable(contour, distance):
    moved = list(elements(tool_line(contour, distance)))
    assert gaps(moved, elements(tool_line(contour))) == pytest.approx(abs(distance), abs=0.002)
    assert min(each.length for each in moved) >= 0.02
    return moved


@pytest.mark.parametrize(
    ("drawn", "distance", "count"),
    [
        (D_HOLE, 0.09, 5),  # two corners get an arc
        (D_HOLE, -0.09, 3),
        (ELL, 0.09, 11),
        (ELL, -0.09, 7),
        (ELL, 0.01, 11),  # a corner's own arc would be 0.016 long
        (ELL, 0.004, 6),
        (KEYWAY, 0.6, 7),
        (KEYWAY, -0.6, 7),
        (NOTCHED, 0.09, 11),  # the notch closes, and leaves the arcs at its mouth
        (SHALLOW, 0.09, 9),
    ],
)
def test_lines_stay_lines_and_arcs_stay_arcs(drawn, distance, count):
    contour = as_chords(np.array(drawn, float))
    assert len(tool_line(contour)) == len(drawn)
    assert gaps(elements(tool_line(contour)), elements(np.array(drawn, float))).max() < 3e-4
    assert len(assert_cuttable(contour, distance)) == count


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    long=st.floats(4, 30),
    share=st.floats(0.4, 0.9),
    wave=st.sampled_from([0, 0.05, 0.15]),
    gap=st.floats(0.02, 0.4),
    side=st.sampled_from([-1, 1]),
)
def test_a_curve_becomes_few_arcs_at_a_constant_gap(long, share, wave, gap, side):
    def curve(count):
        angle = np.linspace(0, math.tau, count, endpoint=False)
        swell = 1 + wave * np.cos(3 * angle)
        return np.column_stack([long * np.cos(angle) * swell, long * share * np.sin(angle) * swell])

    fitted = list(elements(tool_line(curve(600))))
    assert len(fitted) < 60
    assert gaps(fitted, [shapely.LinearRing(curve(6000))]).max() < 0.002
    assert_cuttable(curve(600), side * gap)


def test_a_polygon_keeps_its_corners():
    corners = 10 * np.exp(1j * np.linspace(0, math.tau, 24, endpoint=False))
    assert tool_line(np.column_stack([corners.real, corners.imag]))[:, 2].tolist() == [0] * 24


def test_a_traced_line_keeps_its_gap_where_stubs_cannot_go():
    ring = (3 + np.random.default_rng(2).uniform(-0.03, 0.03, 300)) * np.exp(
        1j * np.arange(300) * math.tau / 300
    )
    contour = np.column_stack([ring.real, ring.imag])
    assert gaps(elements(tool_line(contour, 0.2)), elements(tool_line(contour))) == pytest.approx(
        0.2, abs=0.003
    )
