"""Made-to-order punches in a die: what limits them, and when one from an earlier revision may stay."""

import pytest

import advisor

TRIANGLE = [(40, 20), (52, 20), (46, 30)]


def special(ran):
    return ran.json["results"][0]


@pytest.mark.parametrize(("shear", "stays"), [(320, True), (1400, False)])
def test_a_kept_made_to_order_punch_is_rated_again(die, shear, stays):
    """The 35.3 mm line takes 49 kN at 1,400 MPa: 824 MPa on the 60 mm² tip, and SKD11 bears 814."""
    first = die("--made-to-order", "--save", "a.die.json", polygons=[TRIANGLE])
    assert (first.status, special(first)["punch"]["steel"]) == (0, "SKD11")
    again = die("--against", "a.die.json", "--shear", f"{shear}MPa", polygons=[TRIANGLE])
    assert (again.status, special(again)["punch"]["steel"] == "SKD11") == (0, stays)


@pytest.mark.parametrize(("max_shank", "status"), [(70, "ok"), (60, "no_fit")])
def test_a_made_to_order_punch_keeps_to_the_largest_shank(max_shank, status):
    """No catalog punch has a Ø62 tip, and its shank must be larger than that."""
    job = {"material": "SPCC", "thickness": 1, "hole": 62, "made_to_order": True, "max_shank": max_shank}
    assert advisor.select(**job).status == status
