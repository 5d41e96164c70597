"""Which punches a revision keeps."""

import numpy as np
import pytest

HOLES = [(20, 20, 5), (60, 20, 5)]
ELL = [(40, 40), (52, 40), (52, 44), (44, 44), (44, 50), (40, 50)]


@pytest.fixture
def revised(die):
    """The punches that the same drawing needs once the flags have changed."""

    def run(before, after, **drawing):
        die("--save", "a.die.json", *before, circles=HOLES, **drawing)
        lines = die("--against", "a.die.json", *after, circles=HOLES, **drawing).json["revision"]["to_order"]
        return [line for line in lines if "HD" not in (line["part_number"] or "")]

    return run


def coated(name):
    return ("--punch-coating", name) if name else ()


@pytest.mark.parametrize(
    ("before", "after", "prefix"),
    [(None, "TiCN", "H-"), ("TiCN", "DLC", "N-"), (None, "CrN", "SP"), ("CrN", "AlTiN", "SP")],
)
def test_another_coating_needs_new_punches(revised, before, after, prefix):
    (line,) = revised(coated(before), coated(after))
    assert (line["part_number"][:2], line["quantity"]) == (prefix, 2)


@pytest.mark.parametrize(("before", "after"), [("TiCN", "ticn coated"), ("CrN", "crn"), ("CrN", None)])
def test_the_same_coating_needs_none(revised, before, after):
    assert revised(coated(before), coated(after)) == []


def test_made_to_order_punches_are_ordered_again_with_the_coating(revised):
    lines = revised(("--made-to-order",), coated("TiCN"), polygons=[ELL])
    assert sorted(line["quantity"] for line in lines) == [1, 2]


def test_a_punch_that_is_too_short_for_a_thicker_plate_is_not_kept(die):
    """The plate and the sheet, and 15 mm to stand out: 35 + 1 + 15 is over the old 50."""
    first = die("--save", "a.die.json", circles=HOLES).json
    second = die("--against", "a.die.json", "--plate", 35, circles=HOLES).json
    lengths = [each["results"][0]["punch"]["length_mm"] for each in (first, second)]
    assert lengths[0] == 50 < 51 <= lengths[1]


@pytest.mark.parametrize("drawing", [{}, {"polygons": [ELL]}])
def test_a_tip_that_is_too_short_for_a_thicker_sheet_is_not_kept(die, drawing):
    def tips(*flags):
        results = die(*flags, circles=HOLES, **drawing).json["results"]
        return [each["punch"]["tip_length_mm"] for each in results]

    soft = ("--made-to-order", "--shear", "30MPa", "--length", 60)
    thin = tips("--save", "a.die.json", *soft)
    thick = tips("--against", "a.die.json", "--thickness", 6)
    assert all(np.greater(thick, thin))


@pytest.mark.parametrize(("kept", "stations", "to_cut"), [(2, 3, []), (1, 2, [["outline"]])])
def test_a_blank_with_no_ordered_punch_is_cut_again_where_it_moves(die, kept, stations, to_cut):
    """The Ø13 button head at x = 96 reaches past 102, so the blank waits one station for it."""
    holes = [(30, 30, 5), (96, 30, 5)]
    assert die("--save", "a.die.json", "--blank", "--pitch", 102, circles=holes).json["die"]["stations"] == 3
    second = die("--against", "a.die.json", circles=holes[:kept]).json
    assert second["die"]["stations"] == stations
    assert [each["holes"] for each in second["revision"]["openings"]] == to_cut
