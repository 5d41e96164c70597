"""Worked examples by others. Each is printed to three or more digits, so they agree within 0.2 %."""

import pytest

import advisor
from advisor.model.shapes import Shape, least_second_moment
from advisor.strength.buckling import euler_load


def printed(value):
    return pytest.approx(value, rel=0.002)


@pytest.mark.parametrize(
    ("job", "force_kn"),
    [
        # http://vkd-studio.ru/reviewer/mechanics-and-strength-of-materials/solution-to-problem-115-shear-stress
        ({"hole": 20, "thickness": 25, "shear": 350}, 549.8),
        # https://www.roperwhitney.com/reference-charts/tonnage: 11.3 short tons
        ({"hole": "4 in", "material": "SPCC", "thickness": "20 ga", "shear": "50000 psi"}, 11.3 * 8.896),
        # P. C. Sharma, A Textbook of Production Engineering, chapter 2, as worked by FOSSEE
        ({"hole": "25x30", "shape": "rectangle", "thickness": 1.5, "shear": 450}, 74.25),
        ({"hole": 24, "thickness": 4, "shear": 360}, 108.573),
        # http://mail.oocities.com/toolanddiemaking/presstools/bucklingofpunches.html
        ({"hole": "□5", "thickness": 1, "shear": 320}, 6.4),
    ],
)
def test_force(job, force_kn):
    assert advisor.select(**job).force_n == printed(force_kn * 1000)


def test_textbook_limits():
    """http://www.mathalino.com/reviewer/mechanics-and-strength-of-materials/solution-to-problem-116-shear-stress"""
    job = {"shear": 40, "allowed_stress": 50, "units": "inch"}
    assert advisor.limits(**job, hole=2.5).max_thickness_mm == printed(0.781 * 25.4)
    assert advisor.limits(**job, hole=2.5, thickness=0.25).max_thickness_mm == printed(0.781 * 25.4)
    assert advisor.limits(**job, thickness=0.25).min_tip_mm == printed(0.8 * 25.4)


def test_buckling_of_a_square_punch():
    """http://mail.oocities.com/toolanddiemaking/presstools/bucklingofpunches.html"""
    assert euler_load(210_000, least_second_moment(Shape.RECTANGLE, 5, 5, 0), 60) == printed(29_983.5)


@pytest.mark.parametrize(
    ("job", "die_hole"),
    [
        ({"hole": 30, "thickness": 3.2, "clearance": "6%"}, 30.384),  # https://qammunity.org/13345570
        ({"hole": 24, "thickness": 4, "clearance": "0.4 mm total"}, 24.4),  # Sharma, chapter 2
    ],
)
def test_die_hole(job, die_hole):
    assert advisor.select(**job, shear=360).die_hole_mm == pytest.approx(die_hole)
