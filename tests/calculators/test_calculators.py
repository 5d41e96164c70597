import contextlib
import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from advisor.calculators import FIELDS, calculate
from advisor.intake.rows import Entries
from advisor.language.errors import InputError
from advisor.language.voice import Voice

# One consistent case for each calculator, so that any part of it can be given.
JOINT = {"diameter": 20, "thickness": 10, "rivets": 5, "planes": 2, "shear": 80, "tensile": 100}
JOINT |= {"bearing": 150, "edge": 40, "holes": 1, "inner_holes": 2, "width": 200}
# By hand: J = 235,619.4 mm⁴.
SHAFT = {"diameter": 40, "bore": 20, "bore_ratio": 0.5, "length": 1000, "torque": 500, "peak": 2}
SHAFT |= {"rpm": 600, "power": 31.415927, "shear": 84.882637, "modulus": 80000, "twist": 3.0396356}
BAR = {"diameter": 50, "axial": -9000, "moment": -600, "torque": -100}
STATE = {"sx": -20, "sy": 35, "txy": -12}


def run(name, values, units=None):
    return calculate(name, Entries(values, units), Voice(units=units or "si"))


def on_a_calculator(numbers):
    swaps = {
        ",": "",
        ";": ",",
        "×": "*",
        "−": "-",
        "²": "**2",
        "³": "**3",
        "⁴": "**4",
        "^": "**",
        "√": "sqrt",
    }
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", numbers.translate(str.maketrans(swaps)))
    return eval(text, {"π": math.pi, "sqrt": math.sqrt, "atan2": lambda y, x: math.degrees(math.atan2(y, x))})


def without(case, names):
    return {name: value for name, value in case.items() if name not in names}


@pytest.mark.parametrize(
    ("name", "case"), [("rivet", JOINT), ("shaft", SHAFT), ("stress", BAR), ("stress", STATE)]
)
@settings(max_examples=200)
@given(data=st.data())
def test_every_line_of_working_can_be_redone_by_hand(name, case, data):
    with contextlib.suppress(InputError):
        for step in run(name, without(case, data.draw(st.sets(st.sampled_from(list(case)))))).record[
            "working"
        ]:
            assert on_a_calculator(step["numbers"]) == approx(step["value"], rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    "left_out",
    [
        "diameter bore", "diameter bore_ratio", "diameter", "diameter bore shear",
        "diameter bore_ratio twist",
        "diameter bore_ratio shear", "diameter bore torque power", "torque", "power", "rpm", "torque power",
        "torque power shear", "shear twist", "modulus", "length",
    ],
)  # fmt: skip
def test_a_shaft_gives_back_whatever_is_left_out(left_out):
    record = run("shaft", without(SHAFT, left_out.split())).record
    expected = {"diameter_mm": 40, "bore_mm": 20, "torque_nmm": 5e5, "power_w": 31415.9, "rpm": 600}
    expected |= {"shear_mpa": 84.883, "twist_deg": 3.0396, "modulus_mpa": 8e4, "length_mm": 1000}
    assert {key: record[key] for key in expected} == approx(expected, rel=1e-4)


def test_the_stricter_limit_governs():
    limits = {"shear": 80, "twist": 1, "length": "1m", "modulus": "80GPa"}
    sized = run("shaft", limits | {"torque": "1kNm"}).record  # by hand: 39.9 for stress, 51.97 for twist
    assert (sized["governs"], sized["diameter_mm"]) == ("twist", approx(51.97, abs=0.01))
    rated = run("shaft", limits | {"diameter": 200}).record  # by hand: 125.7 kN·m for stress, 219.3 for twist
    assert (rated["governs"], rated["torque_nmm"]) == ("shear", approx(125.66e6, rel=1e-4))


def test_inner_row_and_edge_by_hand():
    record = run("rivet", JOINT).record
    assert record["inner_shear_n"] == approx(160_000 + 50_265.5)
    assert record["inner_bearing_n"] == approx(160_000 + 30_000)
    assert (record["governs"], record["edge_n"], record["efficiency"]) == ("edge", 64_000, 0.32)
    assert "edge_cautious" in [note["code"] for note in record["notes"]]


@pytest.mark.parametrize(("edge", "rule"), [(29.9, "fail"), (30, "steel_only"), (40, "pass"), (None, None)])
def test_edge_rule(edge, rule):
    assert run("rivet", JOINT | {"edge": edge}).record["edge_rule"] == rule


@pytest.mark.parametrize(
    ("typed", "units", "nmm"),
    [
        ("1.5kNm", None, 1.5e6), ("2", None, 2000), ("2", "kgf", 19613.3), ("2", "inch", 225.97),
        ("2 mN·m", None, 2), ("2 MN·m", None, 2e9), ("2 N.mm", None, 2), ("10 ft-lb", None, 13558.2),
        ("2 kgf・cm", None, 196.133), ("２ｋＮ・ｍ", None, 2e6),
    ],
)  # fmt: skip
def test_torque_units(typed, units, nmm):
    assert run("shaft", {"diameter": 50, "torque": typed}, units).record["torque_nmm"] == approx(
        nmm, rel=1e-5
    )


@pytest.mark.parametrize(
    ("typed", "watts"), [("2", 2e3), ("2MW", 2e6), ("2mW", 2e-3), ("1hp", 745.7), ("1 PS", 735.5)]
)
def test_power_units(typed, watts):
    assert run("shaft", {"rpm": 50, "power": typed}).record["power_w"] == approx(watts, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "values", "field", "code"),
    [
        ("shaft", {"rpm": 50, "power": "2mw"}, "power", "mega_or_milli"),
        ("shaft", {"diameter": 50, "torque": "2 kN"}, "torque", "unknown_unit"),
        ("shaft", {"diameter": 50, "torque": -5}, "torque", "not_positive"),
        ("shaft", SHAFT | {"modulus": 80}, "modulus", "out_of_range"),
        ("shaft", SHAFT | {"modulus": "830GPa"}, "modulus", "modulus_too_high"),
        ("stress", {"diameter": 50, "axial": "5 tons"}, "axial", "which_ton"),
        ("stress", {"diameter": 50, "axial": "5 stone"}, "axial", "unknown_unit"),
        ("stress", {"sx": "12,000 MPa"}, "sx", "two_readings"),
        ("shaft", SHAFT | {"torque": 520}, "torque", "drive_conflict"),
        ("shaft", SHAFT | {"bore": 25}, "bore_ratio", "bore_conflict"),
        ("shaft", {"diameter": 20, "bore": 20, "shear": 50}, "bore", "bore_too_large"),
        ("shaft", {"diameter": 20, "power": 5}, "rpm", "shaft_needs_load"),
        ("shaft", {"torque": 20}, "diameter", "shaft_needs_size"),
        ("shaft", {}, "diameter", "shaft_needs_more"),
        ("rivet", {"diameter": 20}, "shear", "rivet_needs_stress"),
        ("rivet", JOINT | {"width": 40}, "width", "no_plate_left"),
        ("rivet", JOINT | {"pitch": 80}, "width", "pitch_and_width"),
        ("rivet", JOINT | {"rivets": 2}, "rivets", "too_few_rivets"),
        ("rivet", JOINT | {"rivets": 3.5}, "rivets", "not_whole"),
        ("rivet", JOINT | {"edge": 10}, "edge", "hole_breaks_edge"),
        ("rivet", {"diameter": 20, "width": 90}, "holes", "width_needs_holes"),
        ("stress", BAR | STATE, "diameter", "state_and_bar"),
        ("stress", {"moment": 5}, "diameter", "bar_needs_diameter"),
        ("stress", {"diameter": 5}, "moment", "bar_needs_load"),
        ("stress", {}, "sx", "stress_needs_values"),
    ],
)
def test_a_refusal_names_its_field(name, values, field, code):
    with pytest.raises(InputError) as refused:
        run(name, values)
    assert (refused.value.field, refused.value.reason.code) == (field, code)
    assert str(refused.value).startswith(f"{field}: ")


TYPED = st.sampled_from(["0", "-0", "0.01", "0.5", "1", "2", "-3", "250", "9999", "1e9", "1e999", "nan", "x"])


@pytest.mark.parametrize("name", FIELDS)
@settings(max_examples=200)
@given(data=st.data())
def test_any_input_is_answered_in_finite_numbers_or_refused(name, data):
    try:
        answer = run(name, data.draw(st.dictionaries(st.sampled_from(FIELDS[name]), TYPED, max_size=5)))
    except InputError as error:
        assert error.field in FIELDS[name]
    else:
        assert json.dumps(answer.record, allow_nan=False) and answer.blocks


@given(*[st.integers(-5000, 5000)] * 3)
def test_mohrs_circle_fits_axes_of_equal_scale(sx, sy, txy):
    chart = run("stress", {"sx": sx, "sy": sy, "txy": txy}).blocks[-1]
    assert chart.width == chart.height and chart.x.high - chart.x.low == approx(chart.y.high - chart.y.low)
    for series in chart.series:
        assert chart.x.low <= min(series.x) and max(series.x) <= chart.x.high
        assert chart.y.low <= min(series.y) and max(series.y) <= chart.y.high


def test_every_field_has_a_label_and_a_hint():
    assert all(
        Voice()(f"calc.{kind}_{f}") for kind in ("field", "hint") for fs in FIELDS.values() for f in fs
    )


PSI = 0.006894757


def codes(answer):
    return [note["code"] for note in answer.record["notes"]]


@pytest.mark.parametrize(
    ("name", "field", "typed", "psi", "unit"),
    [
        ("stress", "sx", "12000", 12e3, "psi"), ("stress", "sx", "-12,000", -12e3, "psi"),
        ("stress", "txy", "-400", -4e5, "ksi"), ("stress", "sy", 1000, 1e3, "psi"),
        ("rivet", "shear", "14000", 14e3, "psi"), ("rivet", "shear", "14", 14e3, "ksi"),
        ("shaft", "modulus", "12e6", 12e6, "psi"), ("shaft", "modulus", "11,500", 11.5e6, "ksi"),
    ],
)  # fmt: skip
def test_a_bare_inch_stress_is_ksi_or_psi_by_its_size(name, field, typed, psi, unit):
    rest = {"stress": {}, "rivet": {"diameter": 1}, "shaft": {"diameter": 1, "torque": "9Nm"}}[name]
    answer = run(name, rest | {field: typed}, "inch")
    assert answer.solution.working.given[field] == approx(psi * PSI)
    assert f"read as {unit}:" in json.dumps(answer.record)


@pytest.mark.parametrize(
    ("name", "values"),
    [("stress", {"sx": "-401"}), ("rivet", {"shear": "999"}), ("shaft", {"modulus": "80000"})],
)
def test_a_bare_inch_stress_between_the_two_is_refused(name, values):
    with pytest.raises(InputError, match="could be ksi or psi"):
        run(name, values, "inch")


@pytest.mark.parametrize(
    ("field", "typed", "units", "value"),
    [
        ("sx", "12,000psi", None, 82.737), ("sx", "-50,000 psi", None, -344.738), ("sx", "0", "inch", 0),
        ("axial", "1,500 lbf", None, 6672.33), ("torque", "1,500 ft-lb", None, 2033727),
        ("axial", "5t", None, 49033.25), ("axial", "-5 ตัน", None, -49033.25),
        ("axial", "5トン", "inch", 49033.25),
        ("axial", "5 US tons", None, 44482.2), ("axial", "5 tons", "inch", 44482.2),
        ("axial", "5 tons", "si", 49033.25), ("moment", "2 t·m", None, 19613300),
    ],
)  # fmt: skip
def test_pounds_with_commas_and_tons(field, typed, units, value):
    values = {field: typed} | ({} if field == "sx" else {"diameter": 50})
    assert run("stress", values, units).solution.working.given[field] == approx(value, rel=1e-5)


@pytest.mark.parametrize(("edge", "rule"), [(25, "fail"), (35, "steel_only"), (40, "pass")])
def test_the_edge_rule_needs_no_stress(edge, rule):
    answer = run("rivet", {"diameter": 20, "edge": edge})
    keys = ("edge_rule", "min_edge_steel_mm", "min_edge_other_mm", "strength_n", "governs")
    assert [answer.record[key] for key in keys] == [rule, 30, 40, None, None]
    assert answer.solution.headline.code == ("edge_fail" if rule == "fail" else "edge_alone")


@pytest.mark.parametrize(
    ("more", "modulus", "headline", "status"),
    [
        # By hand: G = 1e6 × 1,000 / (613,592 × θ in radians).
        ({"twist": 0.25}, 373_510, "modulus_impossible", "fails"),
        ({"twist": 0.5}, 186_755, "modulus_unusual", "ok"),
        ({"twist": 1.25}, 74_702, "name_shaft", "ok"),
        ({"twist": 25}, 3735.1, "modulus_unusual", "ok"),
        ({"modulus": "207GPa"}, 207_000, "modulus_unusual", "ok"),  # steel's E, in place of its G
    ],
)
def test_an_implausible_modulus_is_questioned(more, modulus, headline, status):
    answer = run("shaft", {"diameter": 50, "torque": 1000, "shear": 80, "length": "1m"} | more)
    assert answer.record["modulus_mpa"] == approx(modulus, rel=1e-4)
    assert (answer.solution.headline.code, answer.record["status"]) == (headline, status)
    assert (headline in codes(answer)) == (headline != "name_shaft")


@pytest.mark.parametrize(
    "values", [{"power": 300, "rpm": 100}, {"diameter": 50}, {"diameter": 50, "torque": 1000}]
)
def test_an_unchecked_twist_limit_is_the_headline(values):
    answer = run("shaft", values | {"shear": 80, "twist": 0.25})
    said = "The twist limit was not checked. To check it, give: Length, Shear modulus."
    assert str(answer.solution.headline) == answer.record["notes"][0]["text"] == said
    assert "shear_governs" not in codes(answer)
