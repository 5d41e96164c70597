"""The fit of a punch to its button die, against polygons."""

from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor
from advisor.model.shapes import Shape, gaps_round

SHEET = ("--material", "SPCC", "--thickness", "1.2")  # 7.5 %: a clearance of 0.09 mm per side
ROUNDED = "SPRS10-50-P8.00-W5.00-R0.30"
LETTERS = {Shape.OBLONG: "E", Shape.RECTANGLE: "D", Shape.ROUNDED: "R", Shape.FLATTED: "G"}


def polygon(shape, length, width, radius):
    if shape == Shape.FLATTED:
        return shapely.Point(0, 0).buffer(length / 2, 256) & shapely.box(-99, -width / 2, 99, width / 2)
    r = {Shape.RECTANGLE: 0, Shape.ROUNDED: radius}.get(shape, width / 2)
    centres = [(x * (length / 2 - r), y * (width / 2 - r)) for x in (-1, 1) for y in (-1, 1)]
    return shapely.MultiPoint(centres).convex_hull.buffer(r, 256)


def least_gap(tip, opening):
    tip, opening = polygon(*tip), polygon(*opening)
    outside = shapely.distance(shapely.points(tip.exterior.coords), opening).max()
    return -outside if outside else tip.distance(opening.exterior)


@st.composite
def outlines(draw):
    shape, width = draw(st.sampled_from(Shape)), draw(st.floats(4, 6))
    length = width if shape == Shape.ROUND else width + draw(st.floats(0.1, 3))
    return shape, length, width, draw(st.floats(0.2, 1.9))


@settings(max_examples=150)
@given(outlines(), outlines())
def test_the_gaps_are_those_between_the_polygons(tip, opening):
    (least,), (most,) = gaps_round(np.c_[list(tip)], np.c_[list(opening)])
    assert least == pytest.approx(least_gap(tip, opening), abs=0.001)
    assert -most == pytest.approx(least_gap(opening, tip), abs=0.001)


@settings(max_examples=40)
@given(st.sampled_from(list(LETTERS)), st.sampled_from([0.002, 0.003, 0.0049, 0.006, 0.011, 0.09]))
def test_a_button_that_we_choose_clears_its_punch(shape, gap):
    hole = {"hole": "8x5", "shape": shape.word, "radius": 1 if shape == Shape.ROUNDED else None}
    button = advisor.select(material="SPCC", thickness=0.3, clearance=f"{gap} mm", **hole).ordering.button_die
    assert (button is None) == (gap < 0.0025)  # twice that is rounded away, on a step of 0.01
    if button:
        length, width, radius, *_ = *(float(size[1:]) for size in button.split("-")[2:]), 0
        assert least_gap((shape, 8, 5, 1), (shape, length, width, radius)) > 0


@pytest.fixture
def order(punch):
    def run(*numbers, sheet=SHEET):
        Path("list.csv").write_text("part_number\n" + "\n".join(numbers))
        return punch("order", "list.csv", *sheet, "--json").json

    return run


def statuses(reply):
    return [result["status"] for result in reply["results"]]


@pytest.mark.parametrize("sheet", [SHEET, ()])
@pytest.mark.parametrize(
    ("punch_number", "button", "says"),
    [
        # Along the diagonal: (3.7 + 2.2) / √2 + 0.3 against (2.09 + 0.59) / √2 + 2.
        (ROUNDED, "HDR16-25-P8.18-W5.18-R2.00", "by 0.577 mm"),
        ("SPAS8-50-P5.00", "MHD10-25-P4.90", "no larger"),
        ("SPAS8-50-P5.00", "MHD10-25-P5.00", "no larger"),
        (ROUNDED, "HDR16-25-P8.18-W4.90-R0.39", "no larger"),
    ],
)
def test_a_pair_that_collides_fails_and_is_not_ordered(order, sheet, punch_number, button, says):
    reply = order(punch_number, button, sheet=sheet)
    assert (statuses(reply), reply["order"]) == (["fails", "fails"], [])
    assert all(says in each["problems"][0]["text"] and not each["remedies"] for each in reply["results"])


def test_a_clearance_taken_off_a_small_tip_fails(order):
    assert statuses(order("SPAS5-50-P2.50", "MHD8-25-P2.32")) == ["fails", "fails"]


def test_a_small_button_beside_the_right_one_is_only_doubted(order):
    reply = order("SPAS8-50-P5.00", "MHD10-25-P5.18", "MHD10-25-P4.90")
    assert statuses(reply) == ["ok"] * 3
    assert reply["results"][2]["notes"][0]["code"] == "pair_no_gap"


def test_buttons_that_differ_only_in_radius_go_to_their_own_punches(order):
    buttons = ("HDR16-25-P8.18-W5.18-R0.39", "HDR16-25-P8.18-W5.18-R2.09")
    reply = order(ROUNDED, "SPRS10-50-P8.00-W5.00-R2.00", *buttons[::-1])
    assert tuple(each["ordering"]["button_die"] for each in reply["results"][:2]) == buttons
    assert not [note for each in reply["results"] for note in each["notes"] if "corners" in note["code"]]


@pytest.mark.parametrize("tip_shape", LETTERS)
@pytest.mark.parametrize("die_shape", LETTERS)
def test_any_two_shapes_fail_just_where_their_polygons_meet(order, tip_shape, die_shape):
    tip, opening = (tip_shape, 8, 5, 1), (die_shape, 8.18, 5.18, 1.09)
    reply = order(
        f"SP{LETTERS[tip_shape]}S10-50-P8.00-W5.00" + "-R1.00" * (tip_shape == Shape.ROUNDED),
        f"HD{LETTERS[die_shape]}16-25-P8.18-W5.18" + "-R1.09" * (die_shape == Shape.ROUNDED),
    )
    clears = least_gap(tip, opening) > 0
    assert statuses(reply) == ["ok" if clears else "fails"] * 2
    doubted = "pair_corners" in [note["code"] for note in reply["results"][1]["notes"]]
    assert doubted == (clears and tip_shape != die_shape)
