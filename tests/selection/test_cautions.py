import pytest

import advisor


def notes(advice):
    return {note.code: note.text for note in (*advice.notes, *advice.assumptions)}


def test_a_hole_no_wider_than_the_sheet_needs_a_guide():
    assert "needs_guide" in notes(advisor.select(material="A1100", thickness=3, hole=3))
    assert "needs_guide" not in notes(advisor.select(material="A1100", thickness=3, hole=3.01))


@pytest.mark.parametrize(("thickness", "needed"), [(2.1, False), (2.2, True)])
def test_a_backing_plate_is_needed_over_157_mpa(thickness, needed):
    # A Ø9 head has 63.6 mm², so 157 MPa is 9,988 N: π × 5 × 300 × t passes it at t = 2.12.
    assert (
        "backing_plate" in notes(advisor.check("SHAS6-50-P5.00", shear=300, thickness=thickness))
    ) == needed


@pytest.mark.parametrize("clearance", ["10%", "0.2 mm", "20% total"])
def test_the_die_hole_is_labelled_per_side(clearance):
    advice = advisor.select(material="SPCC", thickness=2, hole=6, clearance=clearance)
    assert advice.die_hole_mm == pytest.approx(6.4)
    assert "0.2 mm per side" in notes(advice)["die_hole"]


def test_defaults_are_shown_and_given_values_are_not_called_assumed():
    defaults = {"shots", "unguided", "length", "tip_length", "plate", "clearance"}
    assert defaults <= notes(advisor.select(material="SPCC", thickness=1, hole=5)).keys()
    stated = advisor.select(
        material="SPCC",
        thickness=1,
        hole=5,
        shots=1e5,
        guided=False,
        length=50,
        tip_length=6,
        plate=20,
        clearance="5%",
    )
    assert not defaults & notes(stated).keys()


@pytest.mark.parametrize(
    ("job", "code"),
    [
        ({"material": "SPCC", "shots": 60}, "few_shots"),
        ({"material": "SPCC", "thickness": 0.06}, "thin_sheet"),
        ({"material": "SPCC", "hole": "2.801..2.804"}, "tip_rounded"),
        ({"material": "SPC"}, "lower_bound"),
        ({"material": "DP600"}, "material_unverified"),
        ({"material": "brass"}, "hard"),
        ({"material": "SPCC", "steel": "HAP40"}, "stand_in"),
        ({"material": "SUS304", "shear": "52 MPa"}, "weaker_than_table"),
        ({"material": "Inconel", "tensile": 900}, "material_unlisted"),
    ],
)
def test_doubtful_figures_are_flagged(job, code):
    assert code in notes(advisor.select(**{"thickness": 1, "hole": 6} | job))


def test_unverified_sizes_reach_the_answer():
    advice = advisor.select(material="SPCC", thickness=1, hole=5)
    assert not advice.punch.verified
    assert "confirm against the maker's catalog before ordering" in notes(advice)["unverified"]
