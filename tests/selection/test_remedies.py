import pytest
from hypothesis import Phase, assume, given, settings

import advisor
from tests.job_strategies import jobs


def remedy_of(code, **job):
    return next(remedy for remedy in advisor.select(**job).remedies if remedy.code == code)


@pytest.mark.parametrize(
    ("job", "causes"),
    [
        # 4 × 1 × 520 / 1.2 = 1,733 MPa, where the best steel bears 951.
        ({"material": "SUS304", "thickness": 1, "hole": 1.2, "guided": True}, ["tip_too_weak", "all_buckle"]),
        ({"material": "SPCC", "thickness": 1, "hole": "0.3mm"}, ["tip_too_weak", "too_small"]),
        ({"material": "SPCC", "thickness": 3, "hole": 3, "length": 400}, ["tip_too_weak", "no_length"]),
        # 4 × 0.5 × 344 / 0.8 = 860 MPa, which SKH51 bears.
        ({"material": "SPCC", "thickness": "0.5mm", "hole": 0.8, "guided": True}, ["all_buckle"]),
    ],
)
def test_the_limit_that_no_length_or_guide_can_cure_comes_first(job, causes):
    assert [problem.code for problem in advisor.select(**job).problems] == causes


def test_the_shorter_tip_is_the_longest_that_passes():
    job = {"material": "SPCC", "thickness": "0.5mm", "hole": 0.8, "guided": True}
    remedy = remedy_of("shorter_tip", **job)
    # The tip alone, in HAP40: √(2 π² × 225,553 × 0.0201 / (3 × 432)) = 8.31 mm; less with its shank.
    assert remedy.change == {"tip_length": 8.2}
    assert advisor.select(**job, tip_length=8.3).status == "no_fit"
    assert "land of 5 mm and 1.7 mm for regrinding" in remedy.text
    assert "HAP40" in remedy.text
    assert "marginal" in remedy.text


def test_the_change_interval_keeps_a_margin():
    # 100.8 kgf/mm² is 85 % of 118.6, which SKH51 bears for 10,000 × (138 / 118.6)^6.113 = 25,300 shots.
    job = {"material": "SS400", "thickness": 6, "hole": 10}
    remedy = remedy_of("fewer_shots", **job)
    followed = advisor.select(**job | remedy.change)
    assert remedy.change["shots"] == 25_000
    assert (followed.punch, followed.marginal) == (remedy.punch, False)


@pytest.mark.parametrize(
    ("job", "code"),
    [
        ({"thickness": 2, "hole": 2, "steel": "SKD11"}, "steel_and_fewer_shots"),
        ({"thickness": "0.7mm", "hole": 0.8, "guided": True}, "shorter_tip_and_fewer_shots"),
        ({"material": "A5052", "thickness": 1.1, "hole": 0.8}, "guide_and_shorter_tip"),
    ],
)
def test_two_changes_are_given_where_neither_is_enough(job, code):
    job = {"material": "SPCC"} | job
    remedy = remedy_of(code, **job)
    assert advisor.select(**job | remedy.change).status == "ok"
    for field in remedy.change.keys() - {"prefer"}:
        assert advisor.select(**job | {field: remedy.change[field]}).status == "no_fit"


def test_a_shorter_punch_still_reaches_the_die():
    job = {"material": "SPCC", "thickness": 1, "hole": 6, "plate": 25, "stripper_thickness": 25}
    assert remedy_of("length", **job, length=400).change["length"] == 60  # the stack needs 57


def test_a_marginal_larger_hole_is_followed_by_one_with_a_margin():
    # d = 4 × 1.6 × 344 / 951 = 2.31 mm in SKH51, and 2.72 mm at 85 % of that limit.
    job = {"material": "SPCC", "thickness": 1.6, "hole": 2}
    assert remedy_of("larger_hole", **job).punch.tip_mm == 2.4
    remedy = remedy_of("larger_hole_with_margin", **job)
    followed = advisor.select(**job | remedy.change)
    assert (remedy.punch.tip_mm, followed.punch, followed.marginal) == (2.8, remedy.punch, False)


def test_a_conflict_with_the_stack_is_named_where_nothing_passes():
    advice = advisor.select(material="SPCC", thickness=1.6, hole=2, stripper_thickness=30, length=50)
    assert "needs 57.6 mm" in advice.notes[0].text  # 20 + 5 + 30 + 1.6 + 1


def followed(job, remedy):
    """The answer to a user who does as the remedy says, and orders the punch that it names."""
    job = job | remedy.change | ({} if remedy.punch.part_number else {"made_to_order": True})
    assert advisor.select(**{k: v for k, v in job.items() if k != "part_number"}).status == "ok", remedy.text
    job.pop("part_number", None)
    number = remedy.punch.part_number
    return advisor.check(number, **job) if number else advisor.select(**job)


@settings(max_examples=40, phases=[Phase.generate])
@given(jobs())
def test_every_remedy_passes_when_it_is_followed(job):
    job = job.fields() | {"units": "si"}
    advice = advisor.select(**job)
    assume(advice.remedies)
    for remedy in advice.remedies:
        answer = followed(job, remedy)
        assert answer.status == "ok", remedy.text
        assert all((check.utilisation or 0) <= 1 + 1e-9 for _, check in remedy.checks), remedy.text
        assert answer.punch.steel in remedy.text
        assert answer.marginal == ("It is marginal" in remedy.text), remedy.text
        if "shots" in remedy.change:
            assert not (answer.checks.tip.marginal or answer.checks.shoulder.marginal), remedy.text
    if advice.nearest:
        for remedy in advisor.check(advice.nearest.punch.part_number, **job).remedies:
            assert followed(job, remedy).status == "ok", remedy.text
