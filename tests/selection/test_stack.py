import pytest

import advisor

SPCC = {"material": "SPCC", "hole": 8}


def codes(notes):
    return [note.code for note in notes]


@pytest.mark.parametrize(
    ("plate", "stripper", "sheet", "other", "least_length", "least_tip", "length", "gap"),
    [
        (20, 20, 1.2, {}, 47.2, 6.2, 50, 7.8),
        (25, 25, 2, {"guided": True, "regrind_stock": 4}, 58, 12, 60, 7),
        (20, 16, 1, {"tunnel_height": 8, "die_entry": 2}, 51, 14, 60, 14),
        (16, 12, 1, {"stripper_gap": 3, "stripper_land": 4}, 33, 8, 35, 5),
    ],
)
def test_the_stack_sets_the_lengths(plate, stripper, sheet, other, least_length, least_tip, length, gap):
    advice = advisor.select(**SPCC, plate=plate, stripper_thickness=stripper, thickness=sheet, **other)
    wanted = {"least_length_mm": least_length, "least_tip_length_mm": least_tip, "gap_mm": gap}
    assert advice.stack.model_dump() == pytest.approx(wanted)
    assert advice.punch.length_mm == length
    assert advice.punch.tip_length_mm >= least_tip


def test_with_no_stripper_a_punch_still_stands_out_of_a_thick_plate():
    advice = advisor.select(**SPCC, thickness=1.2, plate=42)  # 42 + 1.2 + 15 = 58.2
    assert (advice.punch.length_mm, advice.stack.least_length_mm, advice.stack.gap_mm) == (60, None, None)


def test_the_die_plate_sets_the_buttons_length():
    assert "-20-P" in advisor.select(**SPCC, thickness=1, die_thickness=20).ordering.button_die


@pytest.mark.parametrize(
    ("given", "conflict"),
    [
        ({"length": 50}, "short_for_stack"),
        ({"min_length": 50}, "short_for_stack"),
        ({"tip_length": 6}, "tip_short_for_stack"),
    ],
)
def test_a_given_length_wins_and_the_conflict_leads_the_notes(given, conflict):
    advice = advisor.select(**SPCC, thickness=1, plate=25, stripper_thickness=25, tunnel_height=12, **given)
    assert (advice.status, codes(advice.notes)[0]) == ("ok", conflict)
    assert advice.punch.length_mm == (70 if "tip_length" in given else 50)


@pytest.mark.parametrize(
    ("stack", "problem"), [({"stripper_thickness": 30}, "too_short"), ({"tunnel_height": 10}, "short_tip")]
)
def test_a_named_punch_that_is_short_for_the_stack_fails_and_its_replacement_is_not(stack, problem):
    job = {"material": "SPCC", "thickness": 1} | stack
    advice = advisor.check("SPAS10-50-P8.00", **job)
    assert (advice.status, codes(advice.problems)) == ("fails", [problem])
    assert advisor.check(advice.remedies[0].punch.part_number, **job).status == "ok"


@pytest.mark.parametrize(
    "stack",
    [
        {"tunnel_height": 0.9},
        {"stripper_thickness": 8, "stripper_land": 9},
        {"die_thickness": 4, "die_entry": 5},
    ],
)
def test_a_stack_that_cannot_be_built_is_refused(stack):
    with pytest.raises(advisor.InputError) as refusal:
        advisor.select(**SPCC, thickness=1, **stack)
    assert refusal.value.field == next(iter(stack))
