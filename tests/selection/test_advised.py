import math

import pytest

import advisor

DP980 = {"material": "DP980", "thickness": 1.4, "hole": 8, "shots": "500k"}


def reasons(advice):
    return [reason.code for reason in advice.advised.reasons]


@pytest.mark.parametrize(
    ("job", "steel"),
    [
        ({"material": "SPCC", "shots": 499_999}, "SKD11"),
        ({"tensile": 779}, "SKD11"),
        ({"material": "SPCC", "shots": 500_000}, "SKH51"),
        ({"material": "SPCC", "production": 500_000}, "SKH51"),
        ({"material": "SUS430"}, "SKH51"),
        ({"material": "silicon steel"}, "SKH51"),
        ({"shear": 624}, "SKH51"),  # 780 MPa tensile
        ({"material": "SUS430", "shots": 500_000}, "HAP40"),
        ({"tensile": 1180}, "HAP40"),
        ({"material": "SPCC", "production": "5M"}, "HAP40"),
    ],
)
def test_the_advised_steel_suits_the_sheet_and_the_run(job, steel):
    advice = advisor.select(**job, thickness=0.5, hole=8)
    assert (advice.punch.steel, advice.advised.punch.steel) == ("SKD11", steel)


def test_a_sound_cheapest_punch_is_the_advised_one():
    advice = advisor.select(material="SPCC", thickness=1.2, hole=2.8)
    assert (advice.advised.punch, advice.advised.reasons, advice.cheapest) == (advice.punch, [], None)


def test_prefer_swaps_the_two_and_says_what_the_cost_buys():
    beside, ordered = advisor.select(**DP980), advisor.select(**DP980, prefer="advised")
    assert (beside.part_number, beside.marginal) == ("SPAS13-50-P8.00", True)
    assert (ordered.part_number, ordered.marginal) == ("PHAS13-50-P8.00", False)
    assert (ordered.cheapest.punch, ordered.punch) == (beside.punch, beside.advised.punch)
    assert reasons(beside) == reasons(ordered) == ["extra_cost_estimate", "margin", "steel"]
    assert "120 % more" in beside.advised.reasons[0].text  # the cost index of HAP40 is 2.2


def test_what_had_to_be_given_up_is_said():
    assert reasons(advisor.select(**DP980, steel="SKD11"))[-1] == "steel_asked"
    # 4 × 1 × 344 / 1.5 = 917 MPa, which is 96 % of the 951 MPa that the best steel bears.
    assert reasons(advisor.select(material="SPCC", thickness=1, hole=1.5, guided=True)) == ["margin_given_up"]


def test_nothing_is_advised_where_nothing_passes():
    assert advisor.select(material="SUS304", thickness=3, hole=2).advised is None


def test_a_named_punch_stays_and_the_advised_one_keeps_its_length_and_codes():
    advice = advisor.check("SPDS13-60-P8.00-W6.00-KC90", material="SUS304", thickness=1, prefer="advised")
    assert advice.part_number == "SPDS13-60-P8.00-W6.00-KC90"
    assert advice.advised.punch.part_number == "SHDS13-60-P8.00-W6.00-KC90"


def test_a_made_to_order_punch_is_ok_only_when_accepted_and_nothing_listed_passes():
    job = {"material": "SUS304", "thickness": 1, "hole": 60}
    assert advisor.select(**job).status == "no_fit"
    advice = advisor.select(**job, made_to_order=True)
    assert (advice.status, advice.part_number, advice.punch.steel) == ("ok", None, "SKD11")
    assert advice.advised.punch.steel == "SKH51"
    assert advisor.select(**job | {"hole": 6}, made_to_order=True).part_number
    assert advisor.select(**job | {"hole": 1}, made_to_order=True).status == "no_fit"


@pytest.mark.parametrize("hole", [8, 60])  # with a punch, and with none
def test_the_section_is_in_the_record(hole):
    section = advisor.select(material="SPCC", thickness=1, hole=hole).section
    wanted = (math.pi * hole, math.pi * hole**2 / 4, math.pi * hole**4 / 64, 1)
    assert tuple(section.model_dump().values()) == pytest.approx(wanted)
