"""A die's answer says what to order, what to decide and what to tell the toolroom, and little else."""

from pathlib import Path

import pytest

import advisor

EXAMPLE = Path(__file__).parents[3] / "examples/switch-plate.dxf"
SPCC = ("--material", "SPCC", "--thickness", 1.2)


@pytest.fixture
def said(punch, tmp_path):
    def run(holes, *flags):
        (table := tmp_path / "holes.csv").write_text("x,y,hole\n" + holes)
        return " ".join(punch("die", table, *flags).out.split())

    return run


def test_the_example_takes_about_500_words(punch):
    shown = punch("die", EXAMPLE, *SPCC, "--blank", "--made-to-order", "--pitch", 64, "-o", "die.xlsx").out
    assert len(shown.split()) < 520
    assert "Holes 1, 2, 3, 4, 6 (P1)" in shown
    assert shown.count("tonnes") == 1


@pytest.mark.parametrize(("press", "verdict"), [("100kN", "pass"), ("25kN", "FAIL")])
def test_the_stagger_is_offered_only_where_the_press_is_short(said, press, verdict):
    # π × 20 mm × 1.2 mm × 344 MPa = 25.9 kN; with 20 % to strip and a margin of 25 %, 38.9 kN.
    shown = said("0,0,10\n40,0,10\n", *SPCC, "--press", press)
    assert "Press, at least 38.9 kN (3.97 tonnes), with a margin of 25 %" in shown
    assert f"tonnes): {verdict}" in shown
    assert ("staggered" in shown) == (verdict == "FAIL")


def test_the_same_advice_is_given_once(said):
    shown = said("0,0,8\n40,0,9\n80,0,10\n", "--material", "SUS304", "--thickness", 1)
    assert shown.count("wears and chips less") == 1


def test_a_steel_that_was_asked_for_keeps_its_caution(said):
    assert "tends to wear" in said("0,0,8\n", "--material", "SUS304", "--thickness", 1, "--steel", "SKD11")


def test_an_endless_breakage_life_is_not_shown_as_a_tool_life(punch):
    shown = punch("select", *SPCC, "--hole", 10).out
    assert "not the limit" in shown
    assert "10,000,000" not in shown


def test_a_rounding_too_small_to_show_is_not_mentioned():
    notes = advisor.select(material="SPCC", thickness=1, hole="10.311 mm", units="inch").notes
    assert "tip_rounded" not in [note.code for note in notes]


def test_an_opening_for_several_holes_says_holes(said):
    assert "For holes 2, 3: round" in said("0,0,8\n40,0,8\n", *SPCC, "--button-type", "none")  # by row
