"""MISUMI, Calculation of Punch Strength 1 and 2 (Thai edition, 2010, pages 1209-1212).

It prints three digits and takes π as 3.14, so figures agree within 0.5 %. Its lives are read off a log
chart and agree within 5 %. The fatigue points come from these same examples, so the lives test the
plumbing, not the curves.
"""

import math

import pytest

import advisor

KGF = 9.80665
EXAMPLE_1 = {"tensile": "80 kgf/mm2", "thickness": 1.2}
FIGURE_7 = {"shear": "50 kgf/mm2", "thickness": 4, "hole": "12.8x10.6", "shape": "oblong", "shots": 10_000}


def printed(value, unit=KGF):
    return pytest.approx(value * unit, rel=0.005)


def test_example_1_force():
    advice = advisor.check("SPAS6-50-P2.8", **EXAMPLE_1)
    assert (advice.job.shear_mpa, advice.force_n) == (printed(64), printed(675))


@pytest.mark.parametrize(
    ("number", "stress", "shots"),
    [("SPAS6-50-P2.8", 110, 9000), ("SHAS6-50-P2.8", 110, 40_000), ("SJAS6-50-P2.8", 117, 5000)],
)
def test_example_2_tip_life(number, stress, shots):
    tip = advisor.check(number, **EXAMPLE_1).checks.tip
    assert (tip.stress_mpa, tip.life_shots) == (printed(stress), pytest.approx(shots, rel=0.05))


def test_example_3_smallest_tip():
    found = advisor.limits(material="SPC", thickness=2, steel="SKH51")
    assert found.min_tip_mm == printed(2.144, 1)  # printed as 2.1


@pytest.mark.parametrize(
    ("options", "longest"),
    [
        ({"safety": 1, "located_by": "stripper"}, 262),
        ({"safety_on": "length", "located_by": "stripper"}, 87.4),  # printed as 87
        ({"safety_on": "length"}, 107.4),  # printed as 107
    ],
)
def test_example_4_longest_straight_punch(options, longest):
    job = {
        "tensile": "60 kgf/mm2",
        "thickness": 1,
        "hole": 8,
        "guided": True,
        "style": "straight",
        "steel": "SKD11",
    }
    assert advisor.select(**job).force_n == printed(1206)
    assert advisor.limits(**job, **options).max_length_mm == printed(longest, 1)


def test_example_5_tip_buckling():
    buckling = advisor.check("SHAL5-60-P2.00-BC20", material="SPCC", thickness=0.5).checks.buckling
    assert (buckling.tip_load_n, buckling.tip_load_n / 3) == (printed(426), printed(142))
    # The shank bends too, so we allow less than the handbook's 142.
    assert buckling.allowed_n == printed(403.6 / 3)


@pytest.mark.parametrize(
    ("number", "stress", "weakest"),
    [("SPAS6-50-P2.8", 71.6, "tip"), ("SJAS6-50-P2.8", 159, "shoulder"), ("SJAS8-50-P2.8", 89.6, "tip")],
)
def test_example_6_shoulder(number, stress, weakest):
    advice = advisor.check(number, **EXAMPLE_1, guided=True)  # 89.6 is printed as 90
    assert (advice.checks.shoulder.stress_mpa, advice.weakest) == (printed(stress), weakest)


def test_example_6_shoulder_life():
    life = advisor.check("SJAS8-50-P2.8", **EXAMPLE_1).checks.shoulder.life_shots
    assert life == pytest.approx(50_000, rel=0.05)


@pytest.mark.parametrize("steel", ["SKD11", "SKH51"])
def test_figure_6_tip_endurance(steel):
    """The handbook misprints W as 0.6 in its equal-perimeter line; 10.6 gives its Ø12."""
    advice = advisor.select(**FIGURE_7, steel=steel)
    assert advice.force_n / (4 * 50 * KGF) / math.pi == printed(12, 1)
    assert advice.checks.tip.life_shots >= 100_000


@pytest.mark.parametrize(("style", "least", "shank"), [("shoulder", 14.45, 16), ("heavy", 11.8, 13)])
def test_figure_7_shank(style, least, shank):
    """The chart reads 14.0 for the first. Its readings imply two strengths, and we take the lower."""
    found = advisor.limits(**FIGURE_7, steel="SKH51", style=style)
    assert (found.min_shank_mm, found.punch.shank_mm) == (printed(least, 1), shank)


@pytest.mark.parametrize(
    ("steel", "shots", "strength"), [("SKD11", 1e5, 83.0), ("SKD11", 1e6, 63.4), ("SKH51", 1e6, 70.7)]
)
def test_the_extended_curves(steel, shots, strength):
    """Not printed: these follow by hand from the last two points of each curve."""
    assert advisor.limits(material="SPCC", thickness=1, steel=steel, shots=shots).allowed_mpa == printed(
        strength
    )
