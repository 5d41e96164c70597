"""The three checks, for punches on their jobs, row by row."""

import numpy as np

from advisor.bundled_tables import rule, style_figures
from advisor.model import shapes
from advisor.model.arrays import HAIR, Array, Index, Mask, Values
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Ratings, Style, Verdict
from advisor.shop.fatigue_curves import Curves
from advisor.shop.punch_steels import steels
from advisor.strength import buckling, stresses

# A stress exactly at its limit passes, whatever the last bit says.
_AT_LIMIT = 1 + 1e-12


def within(demand: Values, limit: Values) -> Mask:
    return np.asarray(demand <= limit * _AT_LIMIT)


def force_on(jobs: Jobs, outline: tuple[Index, Array, Array, Array]) -> Array:
    return stresses.piercing_force(shapes.perimeter(*outline), jobs.thickness, jobs.shear)


def fatigue_limits(jobs: Jobs, curves: Curves) -> Array:
    """The stress allowed, one row a job and one column a steel; NaN where a steel is unrated."""
    own = jobs.allowed_stress[:, None]
    return np.where(np.isnan(own), curves.strengths(jobs.shots), own)


def end_factor(guided: Mask, tip_width: Array, thickness: Array) -> Array:
    """n. The sheet cannot be counted on to hold an unguided tip that is narrower than it is thick."""
    unguided = np.where(tip_width < thickness - HAIR, rule("end_factor_free"), rule("end_factor_unguided"))
    return np.where(guided, rule("end_factor_guided"), unguided)


def load_to_carry(jobs: Jobs, force: Array, tip_width: Array) -> Array:
    """The P₁ that a punch needs."""
    factor = buckling.load_factor(jobs.safety, jobs.safety_on_length)
    return force * factor / end_factor(jobs.guided, tip_width, jobs.thickness)


def stepped_column(
    steel: Index,
    shank: Array,
    screw: Array,
    solid_tip: Array,
    pin_hole: Array,
    tip_length: Array,
    free: Array,
) -> buckling.SteppedColumn:
    """`solid_tip` is the tip's second moment before the pin hole; `free` is the length that can bend."""
    return buckling.SteppedColumn(
        modulus=steels().modulus[steel],
        shank_moment=shapes.circle_second_moment(shank) - shapes.circle_second_moment(screw),
        shank_length=np.maximum(free - tip_length, 0.0),
        tip_moment=solid_tip - shapes.circle_second_moment(pin_hole),
        tip_length=tip_length,
    )


def column_of(jobs: Jobs, punches: Punches) -> buckling.SteppedColumn:
    p = punches
    solid_tip = shapes.least_second_moment(*p.outline)
    return stepped_column(
        p.steel, p.shank, p.screw, solid_tip, p.pin_hole, p.tip_length, p.length - jobs.held_length
    )


def section_stresses(force: Array, punches: Punches) -> tuple[Array, Array]:
    """(tip, shoulder); a straight punch has no shoulder and gives NaN."""
    p = punches
    tip = stresses.tip_stress(force, shapes.area(*p.outline), p.pin_hole)
    shoulder = stresses.shoulder_stress(force, p.shank, p.screw, style_figures("concentration")[p.style])
    return tip, np.where(p.style == Style.STRAIGHT, np.nan, shoulder)


def shoulder_limit(limit: Array, tip_stress: Array, tip_first: Mask) -> Array:
    """`tip_first` also holds the shoulder under the tip's stress."""
    return np.where(tip_first, np.minimum(limit, tip_stress), limit)


def _verdict(stress: Array, limit: Array) -> Index:
    rated = np.where(within(stress, limit), Verdict.PASS, Verdict.FAIL)
    return np.where(
        np.isnan(stress), Verdict.NOT_APPLICABLE, np.where(np.isnan(limit), Verdict.UNRATED, rated)
    )


def rate(jobs: Jobs, punches: Punches, curves: Curves) -> Ratings:
    """Rows with no punch, or no sheet, are left blank."""
    rows = punches.present & ~np.isnan(jobs.thickness * jobs.shear)
    if not rows.all():
        return rate(jobs.take(rows), punches.take(rows), curves).spread(rows, len(jobs))
    force = force_on(jobs, punches.outline)
    tip, shoulder = section_stresses(force, punches)
    limit = fatigue_limits(jobs, curves)[np.arange(len(jobs)), punches.steel]
    at_shoulder = np.where(np.isnan(shoulder), np.nan, shoulder_limit(limit, tip, jobs.tip_first))
    claims_life = np.isnan(jobs.allowed_stress)

    column = column_of(jobs, punches)
    n = end_factor(jobs.guided, punches.tip_width, jobs.thickness)
    tip_load = n * buckling.euler_load(column.modulus, column.tip_moment, column.tip_length)
    whole_load = n * buckling.stepped_column_load(column)
    stands = buckling.carries(load_to_carry(jobs, force, punches.tip_width), column)
    return Ratings(
        force=force,
        fatigue_limit=limit,
        tip_stress=tip,
        tip_life=np.where(claims_life, curves.life(punches.steel, tip), np.nan),
        tip_verdict=_verdict(tip, limit),
        shoulder_stress=shoulder,
        shoulder_limit=at_shoulder,
        shoulder_life=np.where(claims_life, curves.life(punches.steel, shoulder), np.nan),
        shoulder_verdict=_verdict(shoulder, at_shoulder),
        end_factor=n,
        tip_load=tip_load,
        whole_load=whole_load,
        allowed_load=np.minimum(tip_load, whole_load)
        / buckling.load_factor(jobs.safety, jobs.safety_on_length),
        buckling_verdict=np.where(stands, Verdict.PASS, Verdict.FAIL),
    )


def passes(ratings: Ratings) -> Mask:
    return np.asarray((ratings.buckling_verdict == Verdict.PASS) & ~ratings.fails & ~ratings.unrated)


def marginal(ratings: Ratings) -> Mask:
    return passes(ratings) & ~within(ratings.most_used, rule("marginal_share"))
