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
    advice = advisor.select(material="SPCC", thickness=1, hole=5, ejector=True)
    assert not advice.punch.verified
    assert "Confirm it with the supplier before you order" in notes(advice)["unverified"]
    assert "unverified" not in notes(advisor.select(material="SPCC", thickness=1, hole=5))


@pytest.mark.parametrize(
    ("code", "doubtful", "plausible"),
    [
        # SPCC's usual range is its family's 5 to 10 % a side, and its ordinary finish's 12 %.
        ("odd_clearance", {"clearance": "2.4%"}, {"clearance": "2.5%"}),
        ("odd_clearance", {"clearance": "25%"}, {"clearance": "24%"}),
        ("strengths_disagree", {"shear": 450, "tensile": 400}, {"shear": 320, "tensile": 400}),
        ("strengths_disagree", {"shear": 300, "tensile": 900}, {"shear": 540, "tensile": 900}),
        ("thin_plate", {"length": 70, "plate": 20}, {"length": 70, "plate": 21}),
        ("little_stand_out", {"length": 50, "plate": 35}, {"length": 50, "plate": 34}),
        # A Ø1.5 × 13 SKH51 tip, free at its end, buckles under 0.25 π² E I / B² = 783 N.
        (
            "relies_on_sheet",
            {"hole": 1.5, "thickness": 0.5, "tip_length": 13, "steel": "SKH51"},  # 811 N
            {"hole": 1.5, "thickness": 0.3, "tip_length": 13, "steel": "SKH51"},  # 486 N
        ),
    ],
)
def test_a_caution_starts_where_its_rule_says(code, doubtful, plausible):
    job = {"material": "SPCC", "thickness": 1, "hole": 6}
    assert code in notes(advisor.select(**job | doubtful))
    assert code not in notes(advisor.select(**job | plausible))


@pytest.mark.parametrize(
    ("material", "coatings"),
    [("A5052", {"CrN", "DLC"}), ("DP980", {"TiCN"}), ("SUS304", {"CrN", "DLC", "TiCN"}), ("SPCC", set())],
)
def test_the_coating_that_suits_the_sheet_is_named(material, coatings):
    said = " ".join(notes(advisor.select(material=material, thickness=1, hole=8)).values())
    assert {name for name in ("CrN", "DLC", "TiCN") if name in said} == coatings


def test_a_hole_that_meets_the_shop_rule_and_fails_is_told_what_the_rule_buys():
    # 4 × 344 MPa = 140 kgf/mm², just over SKH51's 138 at 10,000 shots and far over SKD11's 117 at 5,000.
    said = notes(advisor.select(material="SPCC", thickness=3, hole=3, guided=True))["rule_of_thumb"]
    assert "about 9,000 shots in SKH51 and under 1,000 in SKD11" in said
    for thickness, hole in ((3, 2.9), (1, 6)):  # under the rule; and a pass
        assert "rule_of_thumb" not in notes(advisor.select(material="SPCC", thickness=thickness, hole=hole))
