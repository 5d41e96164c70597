"""The stepped column against a beam finite-element model, and against the values that pin the method."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh

from advisor.strength.buckling import SteppedColumn, carries, euler_load, stepped_column_load


def column(modulus, shank, shank_length, tip, tip_length):
    sizes = (modulus, math.pi * shank**4 / 64, shank_length, math.pi * tip**4 / 64, tip_length)
    return SteppedColumn(*(np.array([size], float) for size in sizes))


def finite_element_load(c, per_section=10):
    """Cubic beam elements; the base is clamped, and the tip may sway but not turn."""
    sections = [(c.shank_moment[0], c.shank_length[0]), (c.tip_moment[0], c.tip_length[0])]
    size = 2 * (2 * per_section + 1)
    elastic, geometric = np.zeros((2, size, size))
    for element in range(2 * per_section):
        moment, h = sections[element // per_section][0], sections[element // per_section][1] / per_section
        scale = np.outer([1, h, 1, h], [1, h, 1, h])
        at = slice(2 * element, 2 * element + 4)
        bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        sway = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
        elastic[at, at] += c.modulus[0] * moment / h**3 * bending * scale
        geometric[at, at] += sway * scale / (30 * h)
    return 1 / eigh(geometric[2:-1, 2:-1], elastic[2:-1, 2:-1], eigvals_only=True)[-1]


@pytest.mark.parametrize(
    ("sizes", "whole", "tip_only"),
    [
        ((22000, 5, 20, 2, 20), 403.6, 426.3),
        ((21000, 6, 22, 2.8, 8), 5242.6, 9771),
        ((21000, 3, 72, 2.8, 8), 121.3, 9771),
        ((21000, 8, 0, 8, 262), 607.1, 607.1),
    ],
)
def test_pinned_values(sizes, whole, tip_only):
    c = column(*sizes)
    assert stepped_column_load(c)[0] == pytest.approx(whole, rel=5e-4)
    assert euler_load(c.modulus, c.tip_moment, c.tip_length)[0] == pytest.approx(tip_only, rel=1e-3)


@given(st.floats(3, 25), st.floats(5, 80), st.floats(0.2, 1.1), st.floats(5, 40))
def test_the_root_agrees_with_finite_elements(shank, shank_length, ratio, tip_length):
    c = column(206_000, shank, shank_length, shank * ratio, tip_length)
    assert stepped_column_load(c)[0] == pytest.approx(finite_element_load(c), rel=2e-4)


@given(st.floats(3, 25), st.floats(5, 80), st.floats(0.2, 1.1), st.floats(5, 40), st.floats(1.001, 1e4))
def test_the_sign_test_is_right_however_far_from_the_root(shank, shank_length, ratio, tip_length, factor):
    c = column(206_000, shank, shank_length, shank * ratio, tip_length)
    load = finite_element_load(c)
    assert carries(load / factor, c)[0]
    assert not carries(load * factor, c)[0]
