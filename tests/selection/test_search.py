from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import advisor
from tests import plain_loop
from tests.job_strategies import jobs

CATALOG = plain_loop.read_catalog()
SPCC = {"material": "SPCC", "thickness": 1.2}


def most_used(checks):
    return max(check.utilisation or 0 for check in (checks.tip, checks.shoulder, checks.buckling))


@settings(max_examples=8, phases=[Phase.generate])  # a failure names its job, and shrinking 40 is slow
@given(st.lists(jobs(), min_size=40, max_size=40))
def test_a_batch_agrees_with_the_plain_loop(batch):
    found = advisor.select_many(pd.DataFrame([job.fields() for job in batch]), units="si")
    for job, row in zip(batch, found.itertuples(), strict=True):
        best = plain_loop.cheapest(job, CATALOG, longer=(0, 0.1, 3))
        assert row.status == ("ok" if best else "no_fit"), job
        if best:
            used = pd.Series([row.tip_utilisation, row.shoulder_utilisation, row.buckling_utilisation]).max()
            assert (row.cost_index, used) == pytest.approx(best, rel=1e-6), job


@settings(max_examples=6, phases=[Phase.generate])
@given(st.lists(jobs(), min_size=30, max_size=30))
def test_the_advised_punch_agrees_with_the_plain_loop(batch):
    frame = pd.DataFrame([job.fields() for job in batch])
    beside, ordered = (
        advisor.select_many(frame, units="si", prefer=each) for each in ("cheapest", "advised")
    )
    assert beside.advised.fillna("").tolist() == ordered.part_number.fillna("").tolist()
    for job, row in zip(batch, ordered.itertuples(), strict=True):
        best = plain_loop.advised(job, CATALOG)
        assert (row.status == "ok") == bool(best), job
        assert not best or (row.cost_index, row.steel) == (pytest.approx(best[0], rel=1e-6), best[1]), job


@given(jobs())
def test_every_punch_shown_is_offered_and_does_what_is_claimed(job):
    advice = advisor.select(**job.fields(), units="si")
    for option in [advice, *advice.alternatives] if advice.status == "ok" else []:
        checked = advisor.check(option.punch.part_number, **job.fields(), units="si")
        assert (checked.status, checked.part_number) == ("ok", option.punch.part_number)
        assert most_used(checked.checks) == pytest.approx(most_used(option.checks))


@given(jobs())
def test_the_nearest_is_the_longest_lasting_that_does_not_buckle(job):
    job = replace(job, shear=job.shear * 3, shots=1e7, allowed_stress=None, tip_first=False)
    advice = advisor.select(**job.fields(), units="si")
    lives = []
    for _, row, tip_length, length in plain_loop.candidates(job, CATALOG):
        tip, shoulder, sway = plain_loop.shares_used(job, row, tip_length, length)
        if sway <= 1:
            lives.append((max(tip, shoulder) * plain_loop.strength(row["steel"], 1e7), row["steel"]))
    if advice.status == "ok":
        assert min(stress / plain_loop.strength(steel, 1e7) for stress, steel in lives) <= 1
    elif not lives:
        assert advice.nearest is None
    else:
        checks = advice.nearest.checks
        life = min(
            check.life_shots for check in (checks.tip, checks.shoulder) if check.life_shots is not None
        )
        assert checks.buckling.verdict == "pass"
        assert all(stress > plain_loop.strength(steel, max(life * 1.01, 1e3)) for stress, steel in lives)


@given(jobs(), st.floats(1, 3), st.floats(1, 3))
def test_a_thicker_or_stronger_sheet_never_gives_a_longer_life(job, thicker, stronger):
    def lives(thickness, shear):
        checks = advisor.check("SPAS8-50-P5.00", thickness=thickness, shear=shear, units="si").checks
        return checks.tip.life_shots, checks.shoulder.life_shots, -checks.buckling.utilisation

    before, after = lives(job.thickness, job.shear), lives(job.thickness * thicker, job.shear * stronger)
    assert all(later <= earlier for earlier, later in zip(before, after, strict=True))


def test_a_band_aims_at_70_percent():
    assert advisor.select(**SPCC, hole="2.8 +0.1/0").punch.tip_mm == 2.87


def test_a_band_goes_higher_only_as_far_as_it_must():
    # 4 × 2 × 344 / 951.2 = 2.893 is the smallest SKH51 tip; the aim is 2.84.
    advice = advisor.select(material="SPCC", thickness=2, hole="2.7..2.9", guided=True)
    assert advice.punch.tip_mm == 2.90
    assert "band_moved" in [note.code for note in advice.notes]


def test_a_band_goes_lower_when_the_catalog_ends():
    assert advisor.select(**SPCC, hole="44.9..45.1").punch.tip_mm == 44.99


@pytest.mark.parametrize(("hole", "tip", "said"), [("0.11in", 2.79, True), ('3/32"', 2.38, False)])
def test_a_rounded_tip_is_announced_from_a_ten_thousandth_of_an_inch(hole, tip, said):
    """The holes are 2.794 and 2.38125 mm, so they move by 0.00016 and 0.00005 in."""
    advice = advisor.select(**SPCC, hole=hole)
    assert advice.punch.tip_mm == tip
    assert ("tip_rounded" in [note.code for note in advice.notes]) == said


def test_no_fit_names_the_limit_the_nearest_and_remedies():
    # 4 × 6 × 42 / 10 = 100.8 kgf/mm², which SKH51 bears for 100,000 × (97 / 100.8)^7.285 = 75,600 shots.
    advice = advisor.select(material="SS400", thickness=6, hole=10)
    assert (advice.status, advice.punch, advice.weakest) == ("no_fit", None, "tip")
    assert advice.force_n == pytest.approx(77_637, rel=1e-4)
    assert advice.nearest.checks.tip.life_shots == pytest.approx(75_600, rel=2e-3)
    assert [remedy.code for remedy in advice.remedies] == [
        "fewer_shots",
        "larger_hole",
        "larger_hole_with_margin",
    ]
    assert advice.remedies[1].change == {"hole": "Ø10.4"}


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ({"hole": 0.3, "thickness": 0.1}, "too_small"),
        ({"hole": 60}, "too_large"),
        ({"hole": "24x1", "shape": "oblong", "thickness": 0.2}, "between_sizes"),
        ({"hole": 5, "length": 200}, "no_length"),
        ({"hole": 5, "steel": "SKD11", "style": "heavy"}, "no_series"),
        ({"hole": 1, "thickness": 1.2, "material": "A1100"}, "all_buckle_unguided"),
    ],
)
def test_a_job_with_no_nearest_still_names_its_cause(job, cause):
    advice = advisor.select(**SPCC | job)
    assert (advice.status, advice.nearest, [problem.code for problem in advice.problems]) == (
        "no_fit",
        None,
        [cause],
    )


def test_past_the_catalog_there_is_a_specification_and_no_part_number():
    (remedy,) = advisor.select(**SPCC, hole=60).remedies
    assert (remedy.punch.part_number, remedy.punch.shank_mm, remedy.punch.steel) == (None, 65, "SKD11")


def test_carbide_is_shown_when_asked_for_but_never_ok():
    advice = advisor.select(**SPCC, hole=5, steel="carbide")
    assert (advice.status, advice.punch.steel, advice.checks.tip.verdict) == ("unrated", "V30", "unrated")
    rated = advisor.select(**SPCC, hole=5, steel="carbide", allowed_stress=1500)
    assert (rated.status, rated.checks.tip.life_shots) == ("ok", None)


def test_a_marginal_pass_shows_one_that_is_not():
    advice = advisor.select(material="SPHC", thickness=3.2, hole=10, shots=50_000, guided=True)
    assert advice.marginal
    assert most_used(advice.alternatives[0].checks) <= 0.85


@pytest.mark.parametrize(
    "job", [{"material": "SUS430"}, {"tensile": 780}, {"material": "SPCC", "shots": "500k"}]
)
def test_where_an_edge_wears_first_a_high_speed_steel_is_shown(job):
    advice = advisor.select(**job, thickness=0.8, hole=6.5)
    assert advice.punch.steel == "SKD11"
    assert "wear" in [note.code for note in advice.notes]
    assert "SKH51" in [option.punch.steel for option in advice.alternatives]


def test_runners_up_differ_in_steel_style_or_shank():
    advice = advisor.select(**SPCC, hole=2.8)
    builds = {(p.steel, p.style, p.shank_mm) for p in (advice.punch, *(o.punch for o in advice.alternatives))}
    assert len(builds) == 4
