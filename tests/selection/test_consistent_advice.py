"""No part of an answer argues with another."""

import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import advisor
from advisor.export.job.answer import answer_blocks, remedy_lines
from advisor.language.voice import Voice

BURRING = {"material": "SPCC", "thickness": 1.2, "hole": 1.5}


def title(advice):
    return answer_blocks(advice, Voice())[0].text


def savings(number, **fields):
    order = pd.DataFrame({"part_number": [number], "quantity": [1]})
    return advisor.check_order(order, **fields).results[0].remedies


def one_hole(size, **fields):
    return advisor.design_die(pd.DataFrame({"x": [0], "y": [0], "hole": [size]}), **fields)


def test_a_short_life_leads_with_the_punch_and_orders_its_spares():
    # 4 × 1.2 × 344 / 1.5 = 1,101 MPa is 85 % of 132.1 kgf/mm², borne for 10,000 × (138 / 132.1)^6.113 shots.
    advice = advisor.select(**BURRING)
    assert (advice.status, title(advice)) == (
        "no_fit",
        "Use SHAS4-50-P1.50, and change it every 13,000 shots",
    )
    assert advice.remedies[0].change == {"shots": 13_000, "production": 100_000}
    followed = advisor.select(**BURRING | advice.remedies[0].change)
    assert (followed.ordering.change_every_shots, followed.ordering.spares) == (13_000, 7)
    assert any("every 13,000 shots" in note.text for note in followed.notes)


def test_a_production_that_was_given_is_kept():
    assert advisor.select(**BURRING, production=2_000_000).remedies[0].change["production"] == 2_000_000


def test_remedies_are_numbered_as_alternatives():
    lines = remedy_lines(advisor.select(**BURRING), Voice()).items
    assert [line.partition(":")[0] for line in lines] == ["Option 1", "Option 2", "Option 3"]


@settings(max_examples=8, phases=[Phase.generate], deadline=None)
@given(st.sampled_from([0.8, 1.0, 1.2]), st.sampled_from([8, 13, 20, 25]))
def test_the_hole_with_a_margin_is_never_the_smaller(hole, tip_length):
    job = {"material": "SPCC", "thickness": 1, "tip_length": tip_length, "units": "si"}
    found = advisor.select(**job, hole=hole).remedies
    sizes = [each.punch.tip_mm for each in found if each.code.startswith("larger_hole")]
    assert sizes == sorted(sizes)
    assert advisor.select(**job, hole=round(sizes[0] - 0.1, 1)).status == "no_fit"


def test_no_saving_is_below_the_advised_steel():
    remedies = savings("SHAS13-50-P6.00", material="SUS304", thickness=1)
    assert {each.punch.steel for each in remedies} == {"SKH51"}


def test_no_saving_is_a_marginal_pass():
    # On an 8 mm shank the shoulder has 4 × 12,980 × 3 / (π × 8²) = 775 MPa, 95 % of SKD11's 814.
    remedies = savings("SHAS13-50-P6.00", material="SPCC", thickness=2)
    assert remedies
    assert not any(check.marginal for each in remedies for _, check in each.checks)


def test_a_punch_too_short_for_its_stack_is_not_headed_order():
    advice = advisor.select(material="SPCC", thickness=1, hole=6, stripper_thickness=30, length=50)
    assert title(advice) == f"{advice.part_number} is strong enough, but too short for this die"


@pytest.mark.parametrize(
    ("sheet", "needed"), [({"material": "SPFH590"}, True), ({"tensile": "590 MPa"}, False)]
)
def test_head_pressure_near_its_limit_needs_a_plate_on_a_least_strength(sheet, needed):
    # π × 10 × 2 × 472 = 29.7 kN on a 16 mm head is 147 MPa, 94 % of 157.
    job = sheet | {"thickness": 2, "shank": 13, "style": "shoulder"}
    assert ("backing_plate_likely" in {note.code for note in advisor.select(**job, hole=10).notes}) == needed
    assert one_hole(10, **job).die.backing_plate == needed


@pytest.mark.parametrize(("count", "gas"), [(2, True), (4, False)])
def test_a_spring_past_ten_kilonewtons_is_a_gas_spring(count, gas):
    # Stripping is 0.2 × π × 25 × 3 × 344 = 16.2 kN, and 8/5 of that at the bottom: 25.9 kN.
    springs = {"springs": count, "spring_travel": 6, "spring_deflection": 16}
    assert one_hole(25, material="SPCC", thickness=3, **springs).die.springs.gas == gas


@pytest.mark.parametrize(
    ("hole", "prefer", "code"), [(5, "advised", "PMHD"), (5, "cheapest", "MHD"), (22, "advised", "MHD")]
)
def test_an_advised_powder_punch_has_a_powder_button_where_one_is_listed(hole, prefer, code):
    job = {"material": "SPCC", "thickness": 1, "shots": 5_000_000, "prefer": prefer}
    button = advisor.select(**job, hole=hole).ordering.button_die
    assert button.startswith(code)
    assert one_hole(hole, **job).die.layout[0].button_die == button
