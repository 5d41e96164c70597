"""ISO fits and `hole_tolerance`. The limits are ISO 286-2's, and a tip aims at 70 % of its band."""

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import advisor
from advisor.intake.values.holes import read_hole
from advisor.intake.values.numbers import Notation
from advisor.language.errors import InputError
from advisor.shop.fits import GRADES, grade_width
from advisor.workbench.units import with_unit

SHEET = {"material": "SPCC", "thickness": 1}
FLAGS = ("--material", "SPCC", "--thickness", "1", "--json")


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("6H11", 6, 6.075),
        ("10H7", 10, 10.015),
        ("Ø8 H12 THRU", 8, 8.15),
        ("20H13", 20, 20.33),
        ("8E9", 8.025, 8.061),
        ("4-φ8E9", 8.025, 8.061),
        ("6D10", 6.03, 6.078),
        ("45 C11", 45.13, 45.29),
        ("6G7", 6.004, 6.016),
        ("12F8", 12.016, 12.043),
        ("10JS12", 9.925, 10.075),
        ("0.25 in H11", 6.35, 6.44),
        ("6H5", 6, 6),
    ],
)
def test_a_fit_is_its_limits(text, low, high):
    hole = read_hole(text, Notation())
    assert (hole.length, hole.length + hole.band) == pytest.approx((low, high))


def test_each_side_of_a_slot_has_its_own_deviation():
    assert read_hole("20x6 E9", Notation())[:4] == pytest.approx((20.04, 6.02, 2, 0.03))


@pytest.mark.parametrize("cell", ["6h7", "8e9", "6P7", "6E5", "600E9", 8e9])
def test_a_class_that_is_not_listed_is_refused(cell):
    with pytest.raises(InputError, match="fit"):
        read_hole(cell, Notation())


@given(st.floats(3.01, 500), st.sampled_from(GRADES))
def test_the_table_follows_the_standard_s_formula(size, grade):
    steps = [3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500]
    at = next(at for at, step in enumerate(steps) if size <= step + 1e-9)
    mean = (steps[at - 1] * steps[at]) ** 0.5
    units = [10, 16, 25, 40, 64, 100, 160, 250, 400, 640, 1000][grade - 6]
    microns = units * (0.45 * mean ** (1 / 3) + 0.001 * mean)
    assert 1000 * grade_width(grade, size) == pytest.approx(microns, rel=0.1)  # the table is rounded


@pytest.mark.parametrize(
    ("hole", "tolerance", "tip", "too_fine"),
    [
        ("6H11", None, 6.05, False),
        (6, "H11", 6.05, False),
        (6, "+0.1/0", 6.07, False),
        (6, "±0.1", 6.04, False),
        (6, "E9", 6.04, False),
        ("6H11", "±0.1", 6.05, False),
        ("0.25 in", "+0.004/0", 6.42, False),
        (10, "H7", 10.01, True),
        (6, "none", 6, False),
    ],
)
def test_the_tip_is_inside_the_band(hole, tolerance, tip, too_fine):
    answer = advisor.select(hole=hole, hole_tolerance=tolerance, **SHEET)
    assert answer.punch.tip_mm == pytest.approx(tip)
    assert ("tight_tolerance" in [note.code for note in answer.notes]) == too_fine


@pytest.mark.parametrize("tolerance", ["0.1", "tight", "H3", "±5"])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError):
        advisor.select(hole=6, hole_tolerance=tolerance, **SHEET)


def test_a_tolerance_keeps_its_size_when_the_units_change():
    assert with_unit("hole_tolerance", "+0.1/0", None, "inch") == "+0.1/0 mm"


def test_an_unreadable_cell_is_a_notice(punch, tmp_path):
    (tmp_path / "jobs.csv").write_text("hole,Hole tol\n6,H11\n6,0.05\n0.25 in,+0.004/0\n")
    answer = punch("batch", "jobs.csv", *FLAGS).json
    assert [each["punch"]["tip_mm"] for each in answer["results"]] == [6.05, 6, 6.42]
    assert "was not read in these rows: 3" in str(answer)


def tips(answer):
    return [float(each["part_number"].rpartition("P")[2]) for each in answer["die"]["layout"]]


def test_one_hole_of_a_die_has_its_own(punch, tmp_path):
    (tmp_path / "holes.csv").write_text(
        "x,y,hole,hole_tolerance\n0,0,6,\n30,0,6,\n60,0,6,+0.1/0\n90,0,6E9,\n"
    )
    own = ("--hole-tolerance", "H11", "--override", "3:hole_tolerance=±0.1")
    assert tips(punch("die", "holes.csv", *own, *FLAGS).json) == [6.05, 6.04, 6.07, 6.04]


def test_a_fit_in_a_drawing_s_dimension(punch, tmp_path):
    drawing = ezdxf.new(units=4)
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (100, 0), (100, 40), (0, 40)], close=True)
    for x, size in ((20, 6), (50, 8), (80, 10)):
        space.add_circle((x, 20), size / 2)
    space.add_diameter_dim((20, 20), radius=3, angle=45, text="%%c6 H11").render()
    space.add_text("Ø8E9", height=2).set_placement((50, 30))
    drawing.saveas(tmp_path / "part.dxf")
    assert tips(punch("die", "part.dxf", "--hole-tolerance", "+0.1/0", *FLAGS).json) == [6.05, 8.05, 10.07]
