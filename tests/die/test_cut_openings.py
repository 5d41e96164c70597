"""Every hole and blank has a button die or an opening on the order, at its true size."""

import re
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.die.contours import offset
from advisor.model.arcs import round_diameter, with_arcs
from advisor.model.part import free_form_hole, standard_contour
from advisor.model.shapes import Shape

ELL = [(40, 20), (52, 20), (52, 24), (44, 24), (44, 28), (40, 28)]
GAP = ("--clearance", "0.1mm")
PROGRESSIVE = ("--made-to-order", "--blank", "--pitch", 104, *GAP)


def order_sheet(file="die.xlsx"):
    rows = openpyxl.load_workbook(file)["Order"].iter_rows(values_only=True)
    return "\n".join(str(cell) for row in rows for cell in row if cell)


def openings(record):
    return {tuple(each["holes"]): each["text"] for each in record["openings"]}


def test_a_free_form_hole_and_the_blank_have_their_openings(die):
    ran = die(*PROGRESSIVE, "-o", "die.xlsx", polygons=[ELL], circles=[(15, 45, 5)])
    found = openings(ran.json["die"])
    assert list(found) == [("2",), ("outline",)]  # hole 1 has a button die
    assert "12.2 × 8.2 mm, cut in the die plate" in found["2",]
    assert "100 × 60 mm" in found["outline",]
    assert all(text in order_sheet() for text in found.values())


@pytest.mark.parametrize(("x", "heads_clash"), [(27, True), (60, False)])
def test_the_order_sheet_says_above_its_lines_that_the_die_is_not_ready(die, x, heads_clash):
    die("-o", "die.xlsx", circles=[(20, 20, 5), (x, 20, 5)])
    assert ("NOT READY" in order_sheet().partition("Part number")[0]) == heads_clash


def test_a_blank_has_its_opening_even_where_its_punch_is_not_ordered(die):
    assert list(openings(die("--blank", "--pitch", 104, circles=[(15, 45, 5)]).json["die"])) == [("outline",)]


def test_openings_in_an_insert_have_their_size(die):
    # The Ø7 heads clear each other, but even straight buttons are Ø8.
    ran = die(*GAP, "-o", "die.xlsx", circles=[(20, 20, 3.9), (27.6, 20, 3.9)])
    assert list(openings(ran.json["die"])) == [("1", "2")]
    assert "round Ø4.1 mm, cut in an insert. Quantity: 2." in order_sheet()


def test_a_compound_die_s_openings_are_in_the_blanking_punch_and_on_its_drawing(die):
    ran = die("--made-to-order", "--blank", *GAP, "--wire-dxf", "wire", circles=[(15, 45, 5)])
    hole, blank = ran.json["die"]["openings"]
    assert "round Ø5.2 mm, cut in the blanking punch" in hole["text"]
    assert hole["drawing"] == blank["drawing"]
    (circle,) = ezdxf.readfile(f"wire/{hole['drawing']}").modelspace().query('*[layer=="OPENING_IN_PUNCH"]')
    assert (*circle.dxf.center, circle.dxf.radius) == pytest.approx((15 - 50, 45 - 30, 0, 2.6), abs=1e-4)


@pytest.mark.parametrize(("flags", "count"), [((), 0), (("--wire-dxf", "wire"), 2)])
def test_only_drawings_that_were_written_are_cited(die, flags, count):
    ran = die(*PROGRESSIVE, "-o", "die.xlsx", *flags, polygons=[ELL])
    written = {each.name for each in Path().glob("wire/*.dxf")}
    assert len(written) == count
    assert set(re.findall(r"P\d+\.dxf", order_sheet())) == written
    assert {each["drawing"] for each in ran.json["die"]["openings"]} - {None} == written
    assert ("--wire-dxf" in order_sheet()) == (not written)


HOLES = [(15, 45, 5), (80, 45, 6)]


@pytest.mark.parametrize(
    ("flags", "circles", "wanted"),
    [
        ((), HOLES, []),
        ((), [HOLES[0], (80, 45, 7)], [("2",)]),
        ((), [HOLES[0], (70, 45, 6)], [("4",)]),  # the old punch serves, but not the old opening
        (("--clearance", "0.12mm"), HOLES, [("1",), ("2",), ("3",)]),  # the blank's die is to size
        (("--pitch", 110), HOLES, [("outline",)]),  # the holes stay at the first station
    ],
)
def test_a_revision_lists_only_the_openings_that_changed(die, flags, circles, wanted):
    die(*PROGRESSIVE, "--button-type", "none", "--save", "a.die.json", polygons=[ELL], circles=HOLES)
    ran = die("--against", "a.die.json", "-o", "die.xlsx", *flags, polygons=[ELL], circles=circles)
    assert list(openings(ran.json["revision"])) == wanted
    assert order_sheet().count("Quantity:") == len(wanted)


def test_a_compound_die_s_new_blanking_punch_needs_every_opening_again(die):
    die("--made-to-order", "--blank", "--save", "a.die.json", circles=HOLES)
    assert not die("--against", "a.die.json", circles=HOLES).json["revision"]["openings"]
    ran = die("--against", "a.die.json", circles=HOLES, outline=[(0, 0), (110, 0), (110, 60), (0, 60)])
    assert list(openings(ran.json["revision"])) == [("1",), ("2",), ("outline",)]


def test_a_round_blanking_punch_has_one_size(punch):
    document = ezdxf.new(units=ezdxf.units.MM)
    for diameter in (120, 8):
        document.modelspace().add_circle((3, 7), diameter / 2)
    document.saveas("disc.dxf")
    flags = ("--blank", "--made-to-order", "--pitch", 124, "--clearance", "0.032mm", "--wire-dxf", "wire")
    ran = punch(
        "die", "disc.dxf", "--shear", "300MPa", "--thickness", 0.5, *flags, "--json", "-o", "die.xlsx"
    )
    (blank,) = ran.json["die"]["made_to_order"]
    assert "round Ø119.936 mm" in blank["text"]
    assert set(re.findall(r"119\.\d+", order_sheet())) == {"119.936"}
    assert "free-form" not in order_sheet()
    circles = ezdxf.readfile(f"wire/{blank['id']}.dxf").modelspace().query("CIRCLE")
    assert [2 * each.dxf.radius for each in circles] == pytest.approx([119.936, 120], abs=1e-4)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    shape=st.sampled_from([Shape.ROUND, Shape.OBLONG, Shape.ROUNDED]),
    width=st.floats(20, 400),
    angle=st.floats(0, 180),
    gap=st.floats(0.01, 0.6),
    side=st.sampled_from([-1, 1]),
)
def test_an_offset_line_keeps_its_arcs_and_is_measured_over_them(shape, width, angle, gap, side):
    length = width if shape == Shape.ROUND else 1.5 * width
    line = offset(standard_contour(shape, length, width, width / 5, (70, -30), angle), side * gap)
    measured, grown = free_form_hole(line), np.array([length, width]) + 2 * side * gap
    assert [measured.length, measured.width] == pytest.approx(grown, abs=5e-4)
    assert round_diameter(line) == (pytest.approx(grown[0], abs=5e-4) if shape == Shape.ROUND else None)
    assert len(with_arcs(line)) <= 12
