"""Slots in connector strip. The figures are worked by hand, or by the plain search's own formulas."""

import pytest

import advisor
from tests import plain_loop

SLOT = {"material": "C5191-H", "thickness": "0.25 mm", "hole": "3x0.4", "shape": "rectangle"}
LONG_RUN = SLOT | {"shots": 20_000_000}


def remedies(**job):
    return {remedy.code: remedy for remedy in advisor.select(**job).remedies}


def shares_used(punch, **job):
    row = {"style": punch.style, "steel": punch.steel, "shank": punch.shank_mm, "pin_hole": 0, "screw": 0}
    slot = plain_loop.PlainJob(0.25, 60 * plain_loop.KGF, 3, 0.4, "rectangle", guided=True, **job)
    return plain_loop.shares_used(slot, row, punch.tip_length_mm, punch.length_mm)


@pytest.mark.parametrize("accepted", [True, False])
def test_a_slot_that_buckles_gets_a_shorter_tip_made_to_order(accepted):
    job = SLOT | {"guided": True, "made_to_order": accepted}
    remedy = remedies(**job)["shorter_tip"]
    assert 3 <= remedy.change["tip_length"] < 8.25
    assert max(shares_used(remedy.punch)) <= 1
    assert advisor.select(**job | remedy.change).punch == remedy.punch


def test_what_the_catalog_lacks_is_not_the_first_cause_for_a_punch_made_to_order():
    assert advisor.select(**SLOT, guided=True, made_to_order=True).problems[0].code == "special_buckles"


def test_carbide_is_the_remedy_where_no_steel_lasts():
    # 6.8 × 0.25 × 588 / 1.2 = 833 MPa: over SKH51's 506 at this life, and under 1,200.
    advice = advisor.select(**LONG_RUN)
    remedy = advice.remedies[0]
    assert (advice.status, remedy.code, remedy.punch.steel) == ("no_fit", "carbide", "V30")
    assert (remedy.change["allowed_stress"], remedy.change["guided"]) == (1200, True)
    assert "No life is claimed" in remedy.text
    assert "misalignment" in remedy.text
    assert max(shares_used(remedy.punch, allowed_stress=1200)) <= 0.85
    followed = advisor.select(**LONG_RUN | remedy.change)
    assert (followed.punch, followed.checks.tip.life_text) == (remedy.punch, None)
    assert followed.ordering.spares == 1
    assert "carbide" in {note.code for note in followed.notes}


@pytest.mark.parametrize(
    "job",
    [
        SLOT,  # SKH51 bears 951 MPa for 100,000 shots
        {"material": "SPCC", "thickness": 1.2, "hole": 1.5},  # over 1 mm
        LONG_RUN | {"hole": "3x0.2"},  # 1,570 MPa
        LONG_RUN | {"allowed_stress": "700 MPa"},  # the user's own limit stands
    ],
)
def test_carbide_is_not_proposed_elsewhere(job):
    assert "carbide" not in remedies(**job)


@pytest.mark.parametrize(
    "job", [SLOT, SLOT | {"hole": "3x0.2"}, {"material": "SPCC", "thickness": 2, "hole": 6}]
)
def test_asked_for_carbide_the_first_remedy_is_in_carbide(job):
    remedy = advisor.select(**job, steel="V30").remedies[0]
    assert remedy.punch.steel == "V30"
    assert advisor.select(**job | remedy.change).status == "ok"


@pytest.mark.parametrize(("shots", "first"), [(200_000, "fewer_shots"), (20_000_000, "carbide")])
def test_carbide_leads_only_on_a_long_run(shots, first):
    found = list(remedies(material="SUS304", thickness=1, hole=2, shots=shots))  # 1,040 MPa
    assert (found[0], {*found[:2]}) == (first, {"fewer_shots", "carbide"})


def test_a_stress_allowed_for_carbide_is_never_lent_to_a_steel():
    # Carbide is listed only as a shoulder punch. 4 × 1 × 344 / 6 = 229 MPa suits any steel.
    job = {"material": "SPCC", "thickness": 1, "hole": 6, "style": "heavy"}
    change = remedies(**job, steel="V30", allowed_stress="1200 MPa")["steel"].change
    assert change["allowed_stress"] is None


@pytest.mark.parametrize("guided", [True, False])
def test_the_carbide_remedy_does_not_ask_for_what_was_given(guided):
    text = advisor.select(**SLOT, steel="V30", guided=guided).remedies[0].text
    assert text.startswith("Set the allowed stress to 1,200 MPa." if guided else "Use V30 carbide, and guide")
