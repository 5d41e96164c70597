"""Pilots, pins, burring and carbide punches on an order. The numbers follow MISUMI's printed examples."""

import pandas as pd
import pytest

import advisor

GOOD = {
    "PST 5-15-P7.20": "pilot",
    "SPMS 4-41.0-V2.60-P1.00-F39.0": "punch",
    "SPMTL8-60-V6.00-P4.00-F55": "punch",
    **{f"{code}S6-72-P5.02": "pilot" for code in ("STA", "HSTA", "PSTA", "TPA", "PTPA", "WSTA", "WTPA")},
    **{f"{code}AS5-50-P3.00": "punch" for code in ("WXP", "WJ", "WXJ")},
}
BAD = {
    "PST 7-15-P7.20": "this D",
    "PST 5-18-P7.20": "this L",
    "PST 5-15-P8.20": "P of 6 to 8",
    "SPMS 4-41.0-V4.60-P1.00-F39.0": "V of 1.6 to 3.99",
    "SPMS 4-41.0-V2.60-P2.40-F39.0": "P of 1 to 2.3",
    "SPMS 4-41.0-V2.60-P1.00-F40.0": "39 mm at most",
    "SPMSL 4-41.0-V2.60-P1.00-F39.0": "L of 50 to 80",
}


@pytest.fixture(scope="module")
def checked():
    numbers = pd.DataFrame({"part_number": [*GOOD, *BAD], "quantity": 2})
    return advisor.check_order(numbers, material="SUS304", thickness=3)


def test_each_is_ordered_as_what_it_is(checked):
    ordered = {line.part_number: line.kind for line in checked.order}
    assert ordered == {number.replace(" ", ""): kind for number, kind in GOOD.items()}


def test_a_size_outside_the_table_is_named(checked):
    for result, cause in zip(checked.results[len(GOOD) :], BAD.values(), strict=True):
        assert result.status == "fails"
        assert cause in result.problems[0].text


def test_no_piercing_punch_is_offered_for_them(checked):
    assert not any(result.remedies or result.advised for result in checked.results)


def test_a_burring_punch_s_lead_is_not_held_against_the_hole():
    answer = advisor.check("SPMS 4-41.0-V2.60-P1.00-F39.0", material="SPCC", thickness=1, hole=2.6)
    assert answer.status == "ok"
