import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from advisor.calibration import likelihood
from advisor.calibration.evidence import Sections
from advisor.calibration.fitting import fit_steels
from advisor.calibration.likelihood import LifeFit
from advisor.export.calibration.report import curve_columns
from advisor.export.formats.csv_file import csv_bytes
from advisor.intake.shop.curve_file import read_curves
from advisor.intake.table import Upload
from advisor.shop.shop import Shop

HERE = Path(__file__).parent
KNOWN = runpy.run_path(HERE / "simulated.py")
simulate, true_life = KNOWN["simulate"], KNOWN["true_life"]
LIFELINES = json.loads((HERE / "lifelines.json").read_text())["fits"]
# The handbook's SKD11 curve runs from 117 kgf/mm2 at 5,000 shots to 90 at 50,000.
SKD11_SLOPE = np.log(10) / np.log(117 / 90)


def fit(stress, shots, broke=True, steel="SKD11", shoulder=False):
    stress, shots, broke, shoulder = np.broadcast_arrays(np.asarray(stress, float), shots, broke, shoulder)
    rows = np.arange(len(shots))
    sections = Sections(
        rows, rows * 0 + Shop().steels.find(steel), shoulder, stress, shots.astype(float), broke
    )
    return fit_steels(sections, 0.9, Shop())[0]


def lives(stress, slope=8.0, scatter=0.4, seed=0):
    noise = np.random.default_rng(seed).standard_normal(len(stress))
    return 60_000 * (np.asarray(stress) / 1000) ** -slope * np.exp(scatter * noise)


def codes(result):
    return [note.code for note in result.fitted.notes]


@pytest.mark.parametrize("theirs", LIFELINES, ids=lambda each: each["punches"])
def test_agrees_with_lifelines(theirs):
    stress, shots, broke = simulate(theirs["seed"], theirs["punches"])
    assert shots.sum() == theirs["total_shots"], "the data changed: run record_lifelines.py"
    ours = LifeFit(stress, shots, broke)
    found = [ours.slope, ours.scatter, ours.life(1000, 0.5), ours.life(1000, 0.9)]
    assert found == pytest.approx(
        [theirs[key] for key in ("slope", "scatter", "median", "life_90")], rel=1e-3
    )
    if theirs["punches"] >= 1000:  # its intervals are Wald's, which ours approach in a long log
        assert ours.slope_interval() == pytest.approx(theirs["slope_interval"], rel=0.01)


def test_with_no_survivors_the_slope_and_its_interval_are_those_of_least_squares():
    stress = np.linspace(800, 1200, 12)
    shots = lives(stress)
    line, ours = stats.linregress(np.log(stress), np.log(shots)), LifeFit(stress, shots, stress > 0)
    half = stats.t.ppf(0.95, 10) * line.stderr
    assert ours.slope_interval() == pytest.approx((-line.slope - half, -line.slope + half), rel=1e-3)


def test_heavily_censored_logs_give_the_curve_back_and_intervals_cover_it():
    errors, covered, survived = [], [], []
    for seed in range(120):
        stress, shots, broke = simulate(seed, 200)
        line, true = LifeFit(stress, shots, broke), true_life(1100, 0.9)
        errors.append(np.log([line.life(1100, 0.9) / true, line.slope / KNOWN["SLOPE"]]))
        (low, high), (flattest, steepest) = line.life_interval(1100, 0.9), line.slope_interval()
        covered.append([low <= true <= high, flattest <= KNOWN["SLOPE"] <= steepest])
        survived.append(1 - broke.sum() / 200)
    assert np.mean(survived) > 0.7
    assert np.abs(np.mean(errors, axis=0)).max() < 0.03
    assert np.mean(covered, axis=0) == pytest.approx([0.9, 0.9], abs=0.07)  # 2.6 standard errors


def test_slopes_that_are_accepted_from_short_logs_are_not_the_flat_ones():
    results = [fit(*simulate(seed, 80), shoulder=np.arange(160) >= 80) for seed in range(30)]
    slopes = [each.fitted.line.slope for each in results if each.fitted.slope_interval]
    assert len(slopes) >= 25
    assert np.exp(np.log(slopes).mean()) == pytest.approx(KNOWN["SLOPE"], rel=0.06)


def test_four_breakages_are_refused_however_many_survive():
    assert fit(1000, np.full(200, 50_000), np.arange(200) < 4).refusal.code == "too_few"


def test_five_breakages_keep_the_slope_and_write_the_lower_end():
    stress = [800, 900, 1000, 1100, 1200]
    result = fit(stress, lives(stress))
    band = result.fitted.band
    assert result.fitted.line.slope == pytest.approx(SKD11_SLOPE)
    assert result.fitted.curve.life(band.stress) == pytest.approx(band.low, rel=0.01)
    assert (band.low < 0.8 * band.life).all()


def test_one_stress_level_gives_the_lognormal_quantile():
    shots = lives(np.full(20, 1000))
    result = fit(1000, shots)
    by_hand = np.exp(np.log(shots).mean() - 1.28155 * np.log(shots).std())
    assert result.fitted.curve.life(1000) == pytest.approx(by_hand, rel=1e-3)
    assert (codes(result), result.fitted.curve.covered) == (["slope_one_level"], (1000, 1000))


def test_carbide_borrows_no_slope():
    assert fit(1000, lives(np.full(20, 1000)), steel="V30").refusal.code == "no_slope_to_keep"


@pytest.mark.parametrize("slope", [-5, 0, 70])
def test_a_slope_that_is_not_fatigue_is_refused(slope):
    stress = np.linspace(850, 1150, 40)
    assert fit(stress, lives(stress, slope)).refusal.code == "not_fatigue"


def test_a_vague_slope_gives_way_to_the_handbook():
    stress = np.repeat([920, 1080], 5)
    assert "slope_unsure" in codes(fit(stress, lives(stress, scatter=1.5)))


def test_identical_lives_do_not_claim_no_scatter():
    result = fit(1000, np.full(12, 50_000))
    assert "scatter_floor" in codes(result)
    assert result.fitted.curve.life(1000) == pytest.approx(50_000 * np.exp(-1.28155 * 0.15), rel=1e-3)


def test_no_life_is_written_that_no_punch_has_run():
    result = fit(1000, np.append(np.linspace(2_000, 19_000, 12), np.full(900, 20_000)), np.arange(912) < 12)
    assert result.fitted.line.life(1000, 0.9) > 50_000
    assert result.fitted.curve.life(1000) == pytest.approx(20_000)


# At 1,200 MPa the misfit widens the shared scatter so much that the shared curve is the lower one.
@pytest.mark.parametrize(("at_shoulder", "note"), [(1000, "tips_alone"), (1200, "sections_differ")])
def test_shoulders_that_never_break_do_not_lift_the_tips(at_shoulder, note):
    shots, shoulder = lives(np.full(30, 1000)), np.arange(60) >= 30
    both = fit(np.where(shoulder, at_shoulder, 1000), np.tile(shots, 2), ~shoulder, shoulder=shoulder)
    assert note in codes(both)
    assert both.fitted.curve.life(1000) <= np.exp(np.log(shots).mean() - 1.28155 * np.log(shots).std())


def test_a_row_far_from_the_rest_is_named():
    shots = lives(np.full(60, 1000))
    shots[7] = 60
    assert fit(1000, shots).fitted.outliers.tolist() == [7]


def test_a_solver_that_stops_early_is_noticed(monkeypatch):
    real = likelihood.minimize
    monkeypatch.setattr(likelihood, "minimize", lambda *a, **k: real(*a, **k, options={"maxiter": 1}))
    assert fit(*simulate(1, 80)).refusal.code == "not_converged"


@settings(max_examples=40)
@given(
    st.integers(0, 999),
    st.integers(5, 40),
    st.floats(1, 3),
    st.floats(-3, 30),
    st.floats(0, 2.5),
    st.floats(1e3, 1e7),
)
def test_any_log_gives_a_reason_or_a_curve_that_reads_back(seed, count, spread, slope, scatter, stopped):
    stress = 700 * spread ** np.random.default_rng(seed).random(count)
    shots = np.ceil(lives(stress, slope, scatter, seed))
    result = fit(stress, np.minimum(shots, stopped), shots < stopped)
    assert bool(result.fitted) != bool(result.refusal)
    if result.fitted:
        curve = result.fitted.curve
        (read,) = read_curves(Upload("c.csv", csv_bytes(curve_columns([curve]))), Shop(), [])
        assert (read.shots.tolist(), read.stress.tolist()) == (curve.shots.tolist(), curve.stress.tolist())
        assert curve.life(curve.covered[1]) <= result.fitted.line.life(curve.covered[1], 0.9) * 1.02
