import pytest

import advisor

JOB = {"material": "SPCC", "thickness": 1}


def codes(notes):
    return [note.code for note in notes]


@pytest.mark.parametrize(
    ("number", "objection", "nearest"),
    [
        ("SPAS6-50-P6.50", "tip", "SPAS8-50-P6.50"),
        ("SPAS7-50-P4.00", "shank", "SPAS8-50-P4.00"),
        ("SPAS6-55-P4.00", "length_or_lc", "SPAS6-LC55-P4.00"),
        ("SPAS10-120-P6.00", "length", "S-SPAS10-120-P6.00"),
        ("SPAS8-50-P2.50", "needs_alteration", "SPAS8-50-PC2.50"),
        ("SPAS6-50-P4.005", "step", "SPAS6-50-P4.01"),
        ("SPDS6-50-P5.00-W4.00", "corners", "SPDS8-50-P5.00-W4.00"),
        ("SPDS8-50-P4.00-W5.00", "width_over_tip", "SPDS8-50-P5.00-W4.00"),
        ("SPAX8-60-PC2.50", "no_alteration", None),
        ("SPAS6-50-P3.00-BC36", "tip", None),
        ("SPAS6-50-P4.00-BC26", "body", None),
        ("SPAS6-50-P4.00-ZZ3", "unknown_field", "SPAS6-50-P4.00"),
        ("SPAS6-50-P4.00-W3.00", "sizes", None),
        ("SPAS6-50-P4.00-HC2", "head", None),
        ("SPAS6-50-P4.00-TC99", "head", None),
        ("MHD8-25-P5.15", "button_hole", None),
        ("AHAS16-60-P10.00", "no_ah_family", "APAS16-60-P10.00"),
        ("SPSA6-50-P4.00", "code_near", "SPAS6-50-P4.00"),
    ],
)
def test_what_is_not_offered_fails_with_its_reason(number, objection, nearest):
    advice = advisor.check(number, **JOB)
    assert (advice.status, advice.offered, advice.problems[0].code) == ("fails", False, objection)
    if nearest:
        assert advice.remedies[0].punch.part_number == nearest


@pytest.mark.parametrize(
    "number",
    [
        "SPDS10-LC72-PC2.80-WC2.80-BC8-KC45",
        "AH-PJRS5-50-P3-W2.5-R1",
        "SHAL5-60-P2.00-BC20",
        "SPC8-50",
        "APAS8-50-P5",
    ],
)
def test_the_catalogs_own_examples_are_offered(number):
    assert advisor.check(number, material="aluminium", thickness=0.3).status == "ok"


@pytest.mark.parametrize(
    ("job", "problem"),
    [
        ({"hole": 4.1}, "wrong_tip"),
        ({"hole": "4x4", "shape": "rectangle"}, "wrong_tip"),
        ({"hole": "5x4"}, "wrong_tip"),
        ({"ejector": True}, "no_ejector"),
        ({"tip_length": 10}, "short_tip"),
        ({"plate": 45}, "tip_in_plate"),
        ({"length": 60}, "wrong_length"),
        ({"max_shank": 5}, "shank_too_large"),
        ({"steel": "M2"}, "wrong_steel"),
        ({"tip_first": True}, "tip_first"),
    ],
)
def test_a_strong_punch_that_does_not_suit_the_job_fails(job, problem):
    advice = advisor.check("SPAS6-50-P4.00", **JOB | job)
    assert (advice.status, codes(advice.problems)[0]) == ("fails", problem)


def test_a_tip_shorter_than_the_default_is_only_a_note():
    advice = advisor.check("SPAS6-50-P4.00", **JOB, guided=True)
    assert advice.status == "ok"
    assert "short_tip" in codes(advice.notes)


def test_the_change_keeps_the_length_the_ejector_and_the_key_flat():
    advice = advisor.check("SJAS6-60-P4.00-KC45", material="SPCC", thickness=1.2)
    assert advice.checks.shoulder.verdict == "fail"
    assert advice.remedies[0].punch.part_number == "SJAS8-60-P4.00-KC45"


def test_a_changed_head_is_announced():
    assert "head_altered" in codes(advisor.check("SPAS6-50-P4.00-TC3", **JOB).notes)


def test_estimated_bores_are_announced_and_confirmed_ones_are_not():
    assert "bore_estimated" in codes(advisor.check("SJAS10-50-P4.00", **JOB).notes)
    assert "bore_estimated" not in codes(advisor.check("SJAS6-50-P3.00", **JOB).notes)


def test_a_bore_wider_than_the_tip_is_not_rated():
    advice = advisor.check("SJAS10-50-P1.20", **JOB)
    assert (advice.status, advice.checks) == ("fails", None)


@pytest.mark.parametrize(
    ("number", "sizes", "nearest"),
    [
        ("GPSR 13-13-71-M2 P10.1", ("round", 13, 13, 71, 10.1, None), "SHAS13-LC71-P10.10"),
        ("GPSO 20-19-80 M2 P18.2 W9.5", ("oblong", 20, 19, 80, 18.2, 9.5), "SHES20-80-P18.20-W9.50"),
        ("APX 13-1371 M2 P10.1", ("round", 13, 13, 71, 10.1, None), "SHAS13-LC71-P10.10"),
        ("AJX 13-19100 M2 P10.1", ("round", 13, 19, 100, 10.1, None), "SJAL13-100-P10.10"),
        ("KPX 37-S275 M2 P.250", ("round", 9.525, 30, 69.85, 6.35, None), "SHAX10-70-P6.35"),
    ],
)
def test_other_makers_numbers_are_read_rated_and_matched(number, sizes, nearest):
    advice = advisor.check(number, **JOB)
    p = advice.punch
    assert (p.shape, p.shank_mm, p.tip_length_mm, p.length_mm, p.tip_mm, p.tip_width_mm) == sizes
    assert (p.steel, advice.checks.tip.verdict, advice.remedies[0].punch.part_number) == (
        "SKH51",
        "pass",
        nearest,
    )


@pytest.mark.parametrize(
    ("number", "tip_length", "length", "style"),
    [
        ("KPX 50-B275 M2 P.400", 19.05, 69.85, "shoulder"),
        ("KPX 50-E350 M2 P.400", 38.1, 88.9, "shoulder"),
        ("KPX 50-C275 M2 P.400 XB.600 XL2.600", 15.24, 66.04, "shoulder"),
        ("LPX 50-B275 M2 P.400", 19.05, 69.85, "ball_lock"),
        ("CPX 13-1980 M2 P9", 19, 80, "ball_lock"),
    ],
)
def test_daytons_letters_are_honoured(number, tip_length, length, style):
    advice = advisor.check(number, **JOB)
    p = advice.punch
    assert (advice.status, p.tip_length_mm, p.length_mm, p.style) == ("ok", tip_length, length, style)
    assert (p.verified, "size_unconfirmed" in codes(advice.notes)) == (False, True)


def test_only_a_heavy_ball_lock_takes_thick_sheet():
    thick = {"material": "aluminium", "thickness": 4}
    assert [advisor.check(f"{line}PX 20-1980 M2 P15", **thick).status for line in "BC"] == ["ok", "fails"]


def test_a_dowel_hole_weakens_the_shoulder():
    solid, bored = (advisor.check(f"SHAS{c}13-60-P8.00", **JOB).checks.shoulder for c in ("", "-C"))
    assert bored.stress_mpa / solid.stress_mpa == pytest.approx(13**2 / (13**2 - 6**2))


def test_a_punch_that_cannot_be_rated_says_so_and_must_still_make_the_hole():
    advice = advisor.check("MPHAL13-80-P8.24", **JOB)
    assert (advice.status, advice.checks, "not_rated" in codes(advice.notes)) == ("ok", None, True)
    assert codes(advisor.check("MPHAL13-80-P8.24", hole=8.4, **JOB).problems) == ["other_hole"]


@pytest.mark.parametrize("code", ["SKAS", "SPHAS", "XPHAS", "SPTAS", "PTAS", "APHS"])
def test_another_steel_is_never_suggested_as_a_spelling(code):
    advice = advisor.check(f"{code}8-60-P5.00", **JOB)
    assert (codes(advice.problems), advice.remedies) == (["code"], [])
