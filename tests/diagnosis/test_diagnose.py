"""Lives are the handbook's: its Ex. 2 punch lasts about 9,000 shots at the tip."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor
from advisor.resources import bundled_root, word_list

# 4 × 1.2 × 64 / 2.8 = 109.7 kgf/mm², where the curve for SKD11 gives 9,000 shots at 110.
HANDBOOK = {"tensile": "80 kgf/mm2", "thickness": 1.2}
PUNCH = "SPAS6-50-P2.80"
EASY = {"material": "SPCC", "thickness": 0.5}


def found(number=PUNCH, symptom="tip-broke", after=3000, **job):
    return advisor.diagnose(number, symptom=symptom, after=after, **job).diagnosis


def codes(diagnosis):
    return [cause.code for cause in diagnosis.causes]


@pytest.mark.parametrize(("after", "explained"), [(800, False), (1000, True), (9000, True), ("5M", True)])
def test_a_breakage_is_explained_within_ten_times_its_real_life(after, explained):
    diagnosis = found(after=after, **HANDBOOK)
    assert diagnosis.predicted_shots == pytest.approx(9000, rel=0.03)
    assert diagnosis.explained == explained
    assert (codes(diagnosis)[0] == "tip_fatigue") == explained


def test_a_life_over_the_most_that_is_claimed_explains_nothing():
    diagnosis = found(after=5_000_000, **EASY)
    assert (diagnosis.predicted_shots, diagnosis.explained, diagnosis.lasting) == (10_000_000, False, [])


def test_only_the_place_that_broke_counts():
    # The shoulder bears 71.6 kgf/mm², far under the tip's stress.
    assert not found(symptom="head-broke", **HANDBOOK).explained


@pytest.mark.parametrize(
    ("symptom", "explained"), [("bent", True), ("tip-broke", True), ("head-broke", False)]
)
def test_buckling_explains_a_bent_punch_or_a_lost_tip(symptom, explained):
    # The handbook's Ex. 5 allows 142 kgf on this tip; the force is π × 2 × 1 × 26 = 163.
    sizes = {"hole": 2, "steel": "SKH51", "shank": 5, "length": 60, "tip_length": 20}
    diagnosis = found(None, symptom, 100, shear="26 kgf/mm2", thickness=1, **sizes)
    assert (diagnosis.explained, "buckling" in codes(diagnosis)) == (explained, explained)


@pytest.mark.parametrize("symptom", ["chipped", "galled", "worn", "slugs"])
def test_what_is_not_modelled_is_never_explained(symptom):
    diagnosis = found(symptom=symptom, after=None, **HANDBOOK)
    assert (diagnosis.explained, diagnosis.predicted_shots) == (False, None)
    assert len(diagnosis.causes) >= 2


def test_an_unrated_steel_claims_no_life():
    diagnosis = found(None, hole=2.8, steel="S7", shank=6, **HANDBOOK)
    assert (diagnosis.explained, diagnosis.predicted_shots) == (False, None)
    assert "no fatigue curve" in diagnosis.text


@pytest.mark.parametrize(
    ("number", "symptom", "job", "first"),
    [
        ("SHAS13-60-P10.00", "head-broke", {"material": "SPHC", "thickness": 3.2}, "head_pressure"),
        (PUNCH, "galled", EASY | {"clearance": "2%"}, "tight_clearance"),
        (PUNCH, "slugs", EASY | {"clearance": "20%"}, "wide_clearance"),
        ("SPAS5-50-P2.00", "tip-broke", EASY, "unguided_tip"),
        (PUNCH, "chipped", {"material": "DP980", "thickness": 0.5}, "steel_chips"),
        (
            None,
            "chipped",
            EASY | {"hole": "6x4", "shape": "rectangle", "shank": 8, "steel": "D2"},
            "sharp_corners",
        ),
    ],
)
def test_a_cause_that_the_job_shows_a_sign_of_comes_first(number, symptom, job, first):
    cause = found(number, symptom, 50, **job).causes[0]
    assert (cause.code, bool(cause.sign)) == (first, True)


def test_no_sign_is_claimed_for_a_sound_job():
    diagnosis = found("SPAS5-50-P2.00", guided=True, clearance="8%", **EASY)
    assert [cause.sign for cause in diagnosis.causes if cause.sign] == []
    assert {"unguided_tip", "sharp_corners", "wide_clearance"}.isdisjoint(codes(diagnosis))


@settings(max_examples=12)
@given(st.floats(0.9, 1.6), st.integers(1000, 300_000), st.sampled_from(["tip-broke", "head-broke"]))
def test_every_punch_that_is_said_to_last_passes_its_own_check(thickness, after, symptom):
    job = {"material": "SUS304", "thickness": round(thickness, 2)}
    answer = advisor.diagnose("SJAS6-50-P2.80", symptom=symptom, after=after, **job)
    seats = [option.seat for option in answer.diagnosis.lasting]
    assert seats == sorted(seats, key=["same_plate", "new_counterbore", "new_hole"].index)
    for option in answer.diagnosis.lasting:
        assert advisor.check(option.punch.part_number, **job).status == "ok"
        assert (option.punch.tip_mm, option.punch.length_mm, option.punch.style) == (2.8, 50, "ejector")
        assert (option.seat == "new_hole") == (option.punch.shank_mm != 6)


def test_a_punch_for_the_same_plate_leads():
    first = found(shots=30_000, after=9000, **HANDBOOK).lasting[0]
    assert (first.punch.part_number, first.seat) == ("SHAS6-50-P2.80", "same_plate")
    assert first.life_shots == pytest.approx(40_000, rel=0.03)


def test_where_none_would_last_the_best_for_the_plate_is_named(punch):
    job = ("--tensile", "80kgf/mm2", "--thickness", "1.2", "--symptom", "tip-broke", "--after", "9000")
    said = " ".join(punch("diagnose", PUNCH, *job).out.split())
    assert "with this shank is SHAS6-50-P2.80" in said


def test_a_punch_given_by_its_sizes_is_rated_as_the_catalog_one():
    by_number = advisor.diagnose(PUNCH, symptom="tip-broke", after=3000, **HANDBOOK)
    sizes = {"hole": 2.8, "steel": "D2", "shank": 6, "length": 50, "tip_length": 8}
    by_sizes = advisor.diagnose(symptom="tip-broke", after=3000, **sizes, **HANDBOOK)
    assert (by_sizes.checks, by_sizes.part_number) == (by_number.checks, None)


def test_the_json_is_that_of_check_with_the_diagnosis(punch):
    job = (PUNCH, "--material", "SUS304", "--thickness", "1.2", "--json")
    record = punch("diagnose", *job, "--symptom", "ปลายหัก", "--after", "20k").json
    diagnosis = record.pop("diagnosis")
    assert record == punch("check", *job).json
    assert (diagnosis["symptom"], diagnosis["after_shots"], diagnosis["explained"]) == (
        "tip-broke",
        20_000,
        True,
    )


@pytest.mark.parametrize("lang", ["en", "th", "ja"])
def test_the_answer_is_shown_and_written(punch, lang):
    sizes = ("--hole", "8", "--steel", "DC53", "--shank", "10", "--ejector", "--material", "DP980")
    ran = punch("diagnose", *sizes, "--thickness", 2, "--symptom", "worn", "--lang", lang, "-o", "why.xlsx")
    assert (ran.status, "DC53" in ran.out, Path("why.xlsx").exists()) == (1, True, True)


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (f"{PUNCH} --after 10", "--symptom: What happened"),
        (f"{PUNCH} --symptom melted", "tip-broke, head-broke"),
        (f"{PUNCH} --symptom tip-broke", "--after: How many shots"),
        (f"{PUNCH} --symptom tip-broke --after -5", "more than zero"),
        ("--symptom bent", "The punch is missing"),
        ("--symptom bent --hole 3 --shank 6", "needs its steel"),
        ("--symptom bent --hole 3 --steel D2", "its shank"),
        ("--symptom bent --hole 8 --steel D2 --shank 6", "smaller than the tip"),
        ("--symptom head-broke --after 9 --hole 3 --steel D2 --style straight", "no head"),
        ("MHD8-25-P3.15 --symptom bent", "does not give the sizes"),
    ],
)
def test_a_refusal_names_its_cause(punch, arguments, says):
    ran = punch("diagnose", *arguments.split(), "--material", "SPCC", "--thickness", "1")
    assert (ran.status, says in ran.err) == (2, True), ran.err


def test_every_cause_has_its_three_texts():
    labels = tomllib.loads((bundled_root() / "reports/labels/en/diagnose.toml").read_text(encoding="utf-8"))
    listed = {row["code"] for row in word_list("failure_causes.csv")}
    for kind in ("cause", "look", "cure"):
        written = {found[1] for name in labels if (found := re.fullmatch(f"{kind}_(.+)", name))}
        assert written == listed | {"tip_fatigue", "shoulder_fatigue", "buckling"}
