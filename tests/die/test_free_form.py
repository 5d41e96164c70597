import math

import ezdxf
import ezdxf.path
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from advisor.model.tip import Contour

L_SHAPE = [(0, 0), (12, 0), (12, 2), (2, 2), (2, 8), (0, 8)]


def placed(corners, x, y, degrees=0, mirrored=False):
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    points = [complex(-a if mirrored else a, b) * turn for a, b in corners]
    return [(x + each.real, y + each.imag) for each in points]


def rings(file):
    lines = ezdxf.readfile(file).modelspace().query("LWPOLYLINE")
    return {
        line.dxf.layer: shapely.Polygon([(p.x, p.y) for p in ezdxf.path.make_path(line).flattening(1e-4)])
        for line in lines
    }


def codes(special):
    return [note["code"] for note in special["notes"]]


@pytest.mark.parametrize("degrees", [0, 37, 90])
def test_an_l_is_rated_by_its_least_principal_moment_and_its_bending(die, degrees):
    """By hand from its two rectangles: Ix 172, Iy 492, Ixy -160, so the least is 332 - 160√2."""
    ran = die("--made-to-order", polygons=[placed(L_SHAPE, 40, 20, degrees)])
    (special,) = ran.json["die"]["made_to_order"]
    section = special["section"]
    assert (section["perimeter_mm"], section["area_mm2"]) == pytest.approx((40, 36))
    assert section["least_inertia_mm4"] == pytest.approx(332 - 160 * math.sqrt(2), rel=1e-5)
    assert section["peak_factor"] == pytest.approx(1.30, abs=0.005)
    assert special["checks"]["tip"]["stress_mpa"] == pytest.approx(1.30 * 40 * 300 / 36, rel=0.005)
    assert (ran.status, ran.json["die"]["ok"], ran.json["order"][0]["made_to_order"]) == (0, True, True)


@given(st.floats(2, 30), st.floats(0.1, 1), st.floats(0, 360))
def test_a_rectangle_has_the_handbook_section_however_it_lies(long, share, degrees):
    short = long * share
    corners = placed([(0, 0), (long, 0), (long, short), (0, short)], 5, -3, degrees)
    contour = Contour(shapely.get_coordinates(shapely.points(corners)), short)
    assert contour.section.least_moment[0] == pytest.approx(long * short**3 / 12, rel=1e-6)
    assert contour.section.peak_factor[0] == pytest.approx(1)


def test_a_turned_copy_shares_a_punch_and_a_mirror_image_does_not(die):
    shapes = [placed(L_SHAPE, 10, 10), placed(L_SHAPE, 50, 30, 120), placed(L_SHAPE, 90, 10, mirrored=True)]
    specials = die("--made-to-order", polygons=shapes).json["die"]["made_to_order"]
    assert sorted(len(each["holes"]) for each in specials) == [1, 2]


def test_without_leave_to_order_specials_the_die_is_not_ready(die):
    ran = die(polygons=[placed(L_SHAPE, 40, 20)])
    assert (ran.status, ran.json["die"]["faults"]) == (1, ["holes_without_punch"])
    assert [each["on_order"] for each in ran.json["die"]["made_to_order"]] == [False]


def test_sharp_corners_and_thin_tabs_are_cautions(die):
    thick = [(0, 0), (12, 0), (12, 4), (4, 4), (4, 8), (0, 8)]
    thin = [(0, 0), (12, 0), (12, 1.2), (4, 1.2), (4, 8), (0, 8)]
    ran = die("--made-to-order", polygons=[placed(thick, 10, 20), placed(thin, 60, 20)])
    weak, stout = sorted(ran.json["die"]["made_to_order"], key=lambda each: each["section"]["area_mm2"])
    assert codes(stout) == ["sharp_corners"]
    assert codes(weak) == ["sharp_corners", "narrow_tab", "long_tab"]


def test_the_wire_files_keep_a_hole_s_punch_and_a_blank_s_die_to_size(die):
    flags = ("--made-to-order", "--blank", "--pitch", 104, "--clearance", "0.1mm", "--wire-dxf", "wire")
    ran = die(*flags, polygons=[placed(L_SHAPE, 40, 20)])
    hole, blank = (rings(f"wire/{each['id']}.dxf") for each in ran.json["die"]["made_to_order"])
    assert hole["PUNCH"].area == pytest.approx(36)
    # A band of 0.1 mm, with five quarter circles added and one square counted twice.
    assert hole["DIE_OPENING"].area == pytest.approx(36 + 4 + 1.25 * math.pi * 0.01 - 0.01, abs=1e-3)
    assert blank["DIE_OPENING"].area == pytest.approx(100 * 60)
    assert blank["PUNCH"].area == pytest.approx(99.8 * 59.8)
