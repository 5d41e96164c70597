"""Worked examples from Thai lecture notes on strength of materials, run through the command.

A printed figure may be rounded or cut short, so each is held to one unit in its last digit. Where the notes
are wrong, the test holds the corrected figure and records the printed one.
"""

from decimal import Decimal

import pytest

KNM, NM, KW, PERCENT = 1e6, 1e3, 1e3, 0.01


def printed(figure, unit=1.0):
    last_digit = 10.0 ** Decimal(figure).as_tuple().exponent
    return pytest.approx(float(figure) * unit, abs=last_digit * unit)


RIVETS = [
    # Misprint: the notes swap the labels of tearing and bearing.
    (
        "--rivets 2 --thickness 24 --diameter 20 --pitch 80 --shear 450 --tensile 520 --bearing 540",
        {"shear_n": printed("282743"), "tearing_n": printed("748800"), "bearing_n": printed("518400"),
         "efficiency": printed("28.32", PERCENT), "governs": "shear"},
    ),
    (
        "--rivets 2 --thickness 24 --diameter 28 --pitch 58 --shear 357 --tensile 426 --bearing 423",
        {"shear_n": printed("439647"), "bearing_n": printed("568512"), "tearing_n": printed("306720"),
         "efficiency": printed("51.72", PERCENT), "governs": "tearing"},
    ),
    (
        "--planes 2 --rivets 3 --diameter 24 --thickness 25 --width 100 --holes 2 --shear 60 --tensile 125",
        {"shear_n": printed("162860"), "tearing_n": printed("162500"), "bearing_n": None,
         "efficiency": printed("52.00", PERCENT)},
    ),
    (
        "--planes 2 --rivets 2 --diameter 30 --thickness 30 --shear 318 --tensile 412",
        {"best_pitch_mm": printed("102.744")},
    ),
    (
        "--planes 2 --rivets 2 --diameter 25 --thickness 32 --shear 420 --tensile 480",
        {"best_pitch_mm": printed("78.69")},
    ),
    # Misprint: 53.57. By hand, 35 + 2,199,390 / (28 × 423) = 220.70.
    (
        "--planes 2 --rivets 3 --diameter 35 --thickness 28 --shear 381 --tensile 423",
        {"best_pitch_mm": printed("220.70")},
    ),
]  # fmt: skip
SHAFTS = [
    (
        "--diameter 300 --bore 200 --rpm 120 --shear 80 --length 8m --modulus 83GPa",
        {"torque_nmm": printed("340.339", KNM), "power_w": printed("4276.8", KW),
         "twist_deg": printed("2.945")},
    ),
    (
        "--diameter 50 --length 2500 --rpm 145 --twist 0.5 --modulus 95GPa",
        {"torque_nmm": printed("203.47", NM), "power_w": printed("3089.6")},
    ),
    (
        "--diameter 20 --rpm 1000 --shear 50",
        {"torque_nmm": printed("78.54", NM), "power_w": printed("8224.67")},
    ),
    ("--diameter 320 --rpm 125 --shear 45 --peak 1.5", {"power_w": printed("2526.62", KW)}),
    # Misprint: 4,440.71. By hand, 9.72e6 × 1,250 / (383.495e6 × 0.0083776) = 3,782.
    ("--diameter 250 --length 1250 --twist 0.48 --torque 9.72kNm", {"modulus_mpa": printed("3782")}),
]  # fmt: skip
STRESSES = [
    (
        "--sx 50 --sy -10 --txy 40",
        {"s1_mpa": printed("70.00"), "s2_mpa": printed("-30.00"), "angle_deg": printed("26.6"),
         "max_shear_mpa": printed("50.00"), "mean_mpa": printed("20.00")},
    ),
    (
        "--diameter 60 --moment 1kNm --torque 1.5kNm",
        {"s1_mpa": printed("66.085"), "max_shear_mpa": printed("42.507")},
    ),
    (
        "--diameter 55 --moment 1.5kNm --torque 2.4kNm",
        {"s1_mpa": printed("132.553"), "max_shear_mpa": printed("86.636")},
    ),
    (
        "--diameter 50 --axial -1kN --moment 0.6kNm --torque 0.1kNm",
        {"sx_mpa": printed("-49.4"), "txy_mpa": printed("4.07"), "s1_mpa": printed("0.33"),
         "s2_mpa": printed("-49.73"), "max_shear_mpa": printed("25.03")},
    ),
    # Misprint: −79.5, from the wrong force. By hand, −1.26 − 117.37 = −118.6.
    ("--diameter 45 --axial -2kN --moment 1.05kNm --torque 0.135kNm", {"sx_mpa": printed("-118.6")}),
]  # fmt: skip
TABLES = {"rivet": RIVETS, "shaft": SHAFTS, "stress": STRESSES}


@pytest.mark.parametrize(
    ("name", "flags", "expected"), [(name, *row) for name, rows in TABLES.items() for row in rows]
)
def test_worked_example(punch, name, flags, expected):
    answer = punch("calc", name, *flags.split(), "--json").json
    assert {key: answer[key] for key in expected} == expected


def test_both_principal_directions_are_shown(punch):
    shown = punch("calc", "stress", "--sx", 50, "--sy", -10, "--txy", 40).out
    assert "26.57°" in shown and "116.6°" in shown
