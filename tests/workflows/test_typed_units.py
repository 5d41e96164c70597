"""A figure that was typed keeps its size when the page changes its units."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.die.project import DIE_OPTIONS
from advisor.language.voice import Voice
from advisor.model.fields import FIELDS, kind_of
from advisor.workbench.units import as_shown, calculator_value, job_value, with_unit


@pytest.mark.parametrize(
    ("name", "typed", "old", "new", "shown"),
    [
        ("thickness", "25.4", None, "inch", "1"),
        ("thickness", "1,27", None, "inch", "1,27 mm"),
        ("thickness", "0.05", "inch", "kgf", "1.27"),
        ("thickness", "16 ga", None, "inch", "16 ga"),
        ("thickness", "thin", None, "inch", "thin"),
        ("hole", "2.54..5.08", None, "inch", "0.1..0.2"),
        ("hole", "6.35 +0.254/0", None, "inch", "0.25 +0.01/0"),
        ("hole", ".5x.25 R.1", "inch", None, "12.7x6.35 R2.54"),
        ("hole", "4-φ5", None, "inch", "4-φ5 mm"),
        ("hole", "5 H7", None, "inch", "5 mm H7"),
        ("hole", "1/4", "inch", None, "1/4"),
        ("tensile", "60", "kgf", None, "588.4 MPa"),
        ("tensile", "85000", "inch", None, "85000 psi"),
        ("clearance", "8", None, "inch", "8"),
        ("clearance", "0.05", "inch", None, "1.27 mm"),
        ("press", "60", "kgf", "inch", "60 t"),
        ("spring_deflection", "12.7", None, "inch", "0.5"),
        ("hole", "25.4 x 12.7 R2.54", None, "inch", "1 x 0.5 R0.1"),
        ("hole", "1/4 x 10", None, "inch", "1/4 in x 10 mm"),
        ("id", "5 mm", None, "inch", "5 mm"),
        ("default_plate_mm", "25 mm", None, "inch", "25 mm"),
        ("shank", "any", None, "inch", "any"),
        ("shots", "5000", None, "inch", "5000"),
    ],
)
def test_what_the_field_shows(name, typed, old, new, shown):
    assert as_shown(name, with_unit(name, typed, old, new), Voice(units=new or "si")).shown == shown


@pytest.mark.parametrize(
    ("name", "typed", "exact"), [("torque", "20", "20 kgf·m"), ("axial", "5", "5 kgf"), ("rpm", "9", "9")]
)
def test_a_calculators_figures(name, typed, exact):
    assert with_unit(name, typed, "kgf", "inch", calculator_value) == exact


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    st.sampled_from([name for name in (*FIELDS, *DIE_OPTIONS) if kind_of(name) == "length"]),
    st.integers(50, 3000).map(lambda count: count / 1000),
    st.lists(st.sampled_from([None, "si", "kgf", "inch"]), min_size=2, max_size=5),
)
def test_no_number_of_switches_moves_a_size(name, figure, systems):
    text = str(figure)
    for old, new in pairwise(systems):
        text = with_unit(name, text, old, new)
    value = job_value(name, text, systems[-1])
    assert getattr(value, "length", value) == pytest.approx(figure * (25.4 if systems[0] == "inch" else 1))


def test_every_option_of_a_die_has_a_kind():
    assert all(map(kind_of, DIE_OPTIONS))


@pytest.mark.parametrize("units", [None, "si", "inch"])
@pytest.mark.parametrize(
    ("typed", "mm"),
    [
        ("20 x 6 R1.5 mm", (20, 6, 1.5)),
        ("1 x .5 R.1 in", (25.4, 12.7, 2.54)),
        ("1 in x .5 in R2 mm", (25.4, 12.7, 2)),
        ("1/2 x 1/4 R1 mm", (12.7, 6.35, 1)),
    ],
)
def test_a_unit_after_the_radius_holds_for_the_sides(typed, mm, units):
    hole = job_value("hole", typed, units)
    assert (hole.length, hole.width, hole.radius) == pytest.approx(mm)
