import numpy as np
import pytest

import advisor
from advisor.catalog.button_dies import button_dies, button_objections, button_series
from advisor.model.shapes import Shape
from tests.catalog import printed_tables as printed

# A clearance of 0.1 mm per side makes each opening 0.2 mm larger than its hole.
JOB = {"material": "A5052", "thickness": 0.3, "clearance": "0.1 mm", "guided": True}


@pytest.mark.parametrize(
    ("fields", "button"),
    [
        ({"hole": 2.8}, "MHD6-25-P3.00"),
        ({"hole": 2.81}, "MHD8-25-P3.01"),
        ({"hole": 0.7}, "MHD5-25-P0.90"),
        ({"hole": 40}, "MHD56-25-P40.20"),
        ({"hole": 2, "die_thickness": 40}, "MHD8-40-P2.20"),
        ({"hole": 2, "button_type": "straight"}, "MSD6-25-P2.20"),
        ({"hole": 2, "button_type": "dowel"}, "KSD10-25-P2.20"),
        ({"hole": "2.5x1.5", "shape": "oblong"}, "HDE6-25-P2.70-W1.70"),
        ({"hole": "2.5x1.5", "shape": "oblong", "button_type": "straight"}, "SDE8-25-P2.70-W1.70"),
        # 7.2 × 5.2 is 8.88 across its corners, which is past D13's 8.
        ({"hole": "7x5", "shape": "rectangle"}, "HDD16-25-P7.20-W5.20"),
        ({"hole": "7x5 R1", "button_type": "dowel"}, "KDR16-25-P7.20-W5.20-R1.10"),
        ({"hole": "7x5", "shape": "flatted"}, "HDG13-25-P7.20-W5.20"),
    ],
)
def test_an_answer_has_its_button(fields, button):
    assert advisor.select(**JOB, **fields).ordering.button_die == button


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"hole": 44.9}, "45.1"),
        ({"hole": 1, "button_type": "dowel"}, "1.2"),
        ({"hole": 5, "die_thickness": 24}, "16, 20, 22, 25"),
        ({"hole": 5, "die_thickness": 40, "button_type": "straight"}, "5.2"),
    ],
)
def test_with_no_listed_button_the_opening_is_given(fields, said):
    advice = advisor.select(**JOB, **fields)
    assert advice.ordering.button_die is None
    assert said in next(note.text for note in advice.notes if note.code == "no_button")


def test_no_button_is_given_or_missed_where_none_is_wanted():
    advice = advisor.select(**JOB, hole=5, button_type="none")
    assert (advice.ordering.button_die, "no_button" in [note.code for note in advice.notes]) == (None, False)


def test_a_small_button_is_taken_only_where_no_usual_one_has_the_hole():
    hole = np.array([1.5, 0.8, 0.4])
    found = button_dies(np.full(3, Shape.ROUND), hole, hole, np.zeros(3), 20)
    assert found.diameter.tolist() == [6, 5, 3]
    assert found.steel.tolist() == ["SKD11", "SKH51", "SKH51"]


def test_the_headed_buttons_are_the_printed_ones():
    found = {size.diameter: (size.least, size.most, set(size.lengths)) for size in button_series("MHD").sizes}
    assert found == {
        d: (least, most, printed.button_lengths(d)) for d, (least, most, _) in printed.BUTTONS.items()
    }
    widths = {size.diameter: size.least for size in button_series("HDE").sizes}
    assert widths == {d: width for d, (_, _, width) in printed.BUTTONS.items() if width}


@pytest.mark.parametrize(
    ("button", "objections"),
    [
        (("EKSD", 20, 20, 8.24), []),
        (("GBPR", 13, 30, 7), []),
        (("ELDE", 16, 40, 8, 3), []),
        (("PMHD", 22, 25, 10), ["button_diameter"]),
        (("EMHD", 5, 25, 1), ["button_diameter"]),
        (("PMSD", 13, 28, 7), ["length"]),
        (("MHD", 8, 25, 5), ["button_hole", "button_that_holds"]),
        (("HDD", 13, 25, 7, 5), ["button_shaped_hole", "button_that_holds"]),
        (("HDR", 13, 25, 6, 4, 0.1), ["radius_range"]),
        (("HDE", 13, 25, 6), ["button_sizes"]),
    ],
)
def test_a_named_button_is_held_against_its_table(button, objections):
    assert [each.code for each in button_objections(*button)] == objections
