"""Washers from textbooks. They print three or four digits and round π, so forces agree to 0.3 %."""

import ezdxf
import pytest


def kilonewtons(value):
    return pytest.approx(value * 1000, rel=0.003)


def washer(punch, outer, inner, *flags):
    document = ezdxf.new(units=ezdxf.units.MM)
    for diameter in (outer, inner):
        document.modelspace().add_circle((0, 0), diameter / 2)
    document.saveas("washer.dxf")
    return punch("die", "washer.dxf", "--blank", "--json", *flags).json


def test_forces_on_a_washer(punch):
    """P. C. Sharma, A Textbook of Production Engineering, chapter 2, in FOSSEE's Python companion."""
    answer = washer(punch, 50, 24, "--thickness", 4, "--shear", "360MPa", "--clearance", "0.4mm total")
    die, (hole,) = answer["die"], answer["results"]
    assert (die["blank_force_n"], hole["force_n"], die["force_n"]) == tuple(
        map(kilonewtons, (226, 108.573, 334.8))
    )
    assert hole["die_hole_mm"] == pytest.approx(24.4)


def test_staggered_washer(punch):
    """The same chapter. Its third figure is for shear ground on the punch, which is not modelled."""
    die = washer(punch, 25.4, 12.7, "--thickness", 1.5, "--shear", "280MPa")["die"]
    assert (die["force_n"], die["staggered_force_n"]) == (kilonewtons(50.27), kilonewtons(33.5))


def test_clearances_of_a_washer(punch):
    """https://qammunity.org/13345570: the blanking punch is 64.616 mm, so 0.192 mm smaller per side."""
    answer = washer(punch, 65, 30, "--thickness", 3.2, "--material", "SPCC", "--clearance", "6%")
    assert answer["results"][0]["die_hole_mm"] == pytest.approx(30.384)
    assert any("punch is 0.192 mm smaller" in each["text"] for each in answer["die"]["assumptions"])
