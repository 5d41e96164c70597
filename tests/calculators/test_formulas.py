import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from advisor.calculators.mechanics import rivets, shafts, stress

stresses = st.integers(-20000, 20000).map(lambda tenths: tenths / 10)
sizes = st.floats(1, 500)


@given(stresses, stresses, stresses)
def test_mohrs_circle_agrees_with_the_tensors_eigenvalues(sx, sy, txy):
    tensor, circle = np.array([[sx, txy], [txy, sy]]), stress.mohr_circle(sx, sy, txy)
    assert [circle.s2, circle.s1] == approx(np.linalg.eigvalsh(tensor), abs=1e-8)
    direction = np.array([np.cos(np.radians(circle.angle)), np.sin(np.radians(circle.angle))])
    assert tensor @ direction == approx(circle.s1 * direction, abs=1e-8)
    assert -90 < circle.angle <= 90
    assert stress.von_mises(circle.s1, circle.s2) ** 2 == approx(sx**2 - sx * sy + sy**2 + 3 * txy**2)
    in_space = np.linalg.eigvalsh(np.pad(tensor, (0, 1)))
    assert stress.absolute_shear(circle.s1, circle.s2) == approx(np.ptp(in_space) / 2, abs=1e-8)


@given(sizes, st.floats(0, 0.99), st.floats(1, 1e9))
def test_sizing_a_shaft_undoes_rating_it(diameter, ratio, torque):
    polar = shafts.polar_moment(diameter, ratio * diameter)
    shear = shafts.shear_stress(torque, diameter, polar)
    for hollow in ({"ratio": ratio}, {"bore": ratio * diameter}):
        assert shafts.diameter_for_shear(torque, shear, **hollow) == approx(diameter)
        assert shafts.diameter_for_polar(polar, **hollow) == approx(diameter)


@given(sizes, sizes, sizes, st.integers(1, 5))
def test_at_the_best_pitch_tearing_equals_shear(diameter, thickness, tensile, holes):
    shear = rivets.shear_load(holes, 2, diameter, 100)
    pitch = rivets.balanced_pitch(shear, holes, diameter, thickness, tensile)
    assert rivets.tearing_load(holes * pitch, holes, diameter, thickness, tensile) == approx(shear)


def test_formulas_take_arrays():
    assert shafts.diameter_for_shear(np.array([78540, 8 * 78540]), 50) == approx([20, 40], abs=1e-3)
