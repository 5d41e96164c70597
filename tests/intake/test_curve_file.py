import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from advisor.intake.shop.curve_file import read_curves
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.shop.shop import Shop

HEAD = "steel,shots,stress (MPa)\n"


def read(text, encoding="utf-8"):
    return read_curves(Upload("curves.csv", text.encode(encoding)), Shop(), [])


def allowed(text, steel, shots):
    return Shop(own_curves=read(text)).curves.strengths(np.array([shots]))[0, Shop().steels.find(steel)]


def test_version_1_as_first_released():
    """Every later release must read this text the same."""
    (curve,) = read(
        "\ufeffversion,steel,shots,stress (MPa),covered_from (MPa),covered_to (MPa),source\r\n"
        "1,SKD11,1482,1564,920,1251,our log\r\n1,SKD11,366000,736,920,1251,our log\r\n"
    )
    assert (curve.steel, curve.shots.tolist(), curve.stress.tolist()) == (
        "SKD11",
        [1482, 366000],
        [1564, 736],
    )
    assert (curve.covered, curve.source, curve.file) == ((920, 1251), "our log", "curves.csv")


def test_a_curve_typed_in_japanese_in_any_order():
    (curve,) = read("鋼種,ショット数,応力 (kgf/mm2)\n超硬,100万,100\n\n〃,1万,150\n", "cp932")
    assert (curve.steel, curve.shots.tolist()) == ("V30", [1e4, 1e6])
    assert curve.covered == pytest.approx((980.665, 1470.9975))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("version,grade,law\n2,V30,weibull\n", "version 2"),
        ("steel,shots\nV30,1000\n", "no column for stress"),
        (HEAD, "no points"),
        (HEAD + "V30,1000,1500\n", "only one point"),
        (HEAD + "V30,1000,1500\nV30,1000,1400\n", "two points at 1,000"),
        (HEAD + "V30,1000,1500\nV30,9000,1600\n", "cell C3 (stress): The stress must fall"),
        (HEAD + "V30,1000,1500\nV30,9000,1500\nV30,90000,1200\n", "Only the end"),
        (HEAD + "V30,1000,1500\nV30,5000,140\n", "too fast"),
        (HEAD + "V30,1000,15000\nV30,9000,1400\n", "outside 10 MPa to 6,000 MPa"),
        (HEAD + "V30,1000,1500\nV30,,1400\n", "cell B3 (shots)"),
        ("steel,shots,stress\nV30,1000,150\nV30,9000,140\n", "Put one in the header"),
        ("steel,shots,stress,covered_to\nV30,1000,1500,900\nV30,9000,1400,900\n", "outside its points"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, said):
    with pytest.raises(InputError) as refused:
        read(text)
    assert said in str(refused.value)


def test_a_curve_is_not_followed_far_above_its_data():
    points = "{0},1000000,600\n{0},10000000,300\n"  # the line gives 4,800 MPa at 1,000 shots
    assert allowed(HEAD + points.format("V30"), "V30", 1000) == pytest.approx(600 * 1.25)
    # For SKD11 the handbook vouches for 110 kgf/mm2 at 9,000 shots.
    assert allowed(HEAD + points.format("SKD11"), "SKD11", 9000) == pytest.approx(110 * 9.80665)


@given(st.sampled_from(["V30", "SKD11", "HAP40"]), st.floats(1001, 1e7), st.floats(100, 4000))
def test_a_stress_is_allowed_exactly_when_its_life_is_enough(steel, shots, stress):
    curves, index = (
        Shop(own_curves=read(f"{HEAD}{steel},200000,700\n{steel},900000,500\n")).curves,
        Shop().steels.find(steel),
    )
    limit, life = (
        curves.strengths(np.array([shots]))[0, index],
        curves.life(np.array([index]), np.array([stress])),
    )
    assert (stress <= limit) == (life[0] >= shots) or stress == pytest.approx(limit)


@pytest.mark.parametrize(
    ("header", "unit", "low", "covered"),
    [
        ("stress (kgf/mm2),covered_from", "", "210", (2059.4, 2353.6)),
        ("stress,covered_from", " kgf/mm2", "210", (2059.4, 2353.6)),
        ("stress (ksi),covered_from", "", "210", (1447.9, 1654.7)),
        ("stress (ksi),covered_from (MPa)", "", "1500", (1500, 1654.7)),
    ],
)
def test_a_bare_covered_range_takes_the_stress_unit(header, unit, low, covered):
    (curve,) = read(f"steel,shots,{header},covered_to\nV30,1e4,250{unit},{low},240\nV30,1e6,200{unit},,\n")
    assert curve.covered == pytest.approx(covered, rel=1e-4)


def test_a_level_end_is_tilted_down_and_said():
    text, notices = HEAD + "V30,1e4,1500\nV30,1e6,1100\nV30,3e6,1100\nV30,1e7,1100\n", []
    (curve,) = read_curves(Upload("curves.csv", text.encode()), Shop(), notices)
    assert [allowed(text, "V30", shots) for shots in (1e4, 1e6, 1e7)] == pytest.approx([1500, 1100, 1089])
    assert curve.covered == pytest.approx((1089, 1500))
    assert "level at 1,100 MPa from 1,000,000 to 10,000,000 shots" in str(notices[-1])


def test_a_level_end_is_not_followed_past_its_last_point():
    text = HEAD + "V30,1e4,1500\nV30,1e5,1200\nV30,1e6,1200\n"
    assert allowed(text, "V30", 1e7) == pytest.approx(1200 * 0.99 * 1200 / 1500)


@given(st.floats(1e3, 1e7), st.booleans())
def test_a_level_end_never_allows_more_than_was_typed(shots, level_only):
    text = HEAD + ("" if level_only else "V30,1e3,1500\n") + "V30,1e6,1100\nV30,1e7,1100\n"
    typed = 1100 if level_only else np.exp(np.interp(np.log10(shots), [3, 6], np.log([1500, 1100])))
    assert typed * 0.9899 <= allowed(text, "V30", shots) <= typed * (1 + 1e-9)
