"""What a designer should hear with an answer."""

from operator import attrgetter

import numpy as np

from advisor.checks import ADVISORY
from advisor.checks.rating import Verdict
from advisor.checks.wear import wears_first
from advisor.language.numbers import hole_text
from advisor.language.remark import Remark, remark
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array
from advisor.model.jobs import Basis
from advisor.model.punches import Style
from advisor.selection.catalog_notes import catalog_cautions
from advisor.selection.punch_use import spares_needed
from advisor.selection.results import Results, Status
from advisor.strength import stresses


def die_hole(results: Results) -> tuple[Array, Array]:
    """Length and width of the die's opening."""
    jobs, p = results.jobs, results.punches
    tip, width = np.where(p.present, p.tip, jobs.tip), np.where(p.present, p.tip_width, jobs.tip_width)
    return stresses.die_opening(tip, jobs.clearance), stresses.die_opening(width, jobs.clearance)


def die_hole_text(results: Results, row: int, opening: tuple[Array, Array]) -> str:
    jobs = results.jobs
    source = jobs if np.isnan(results.punches.tip[row]) else results.punches
    radius = source.radius[row] and source.radius[row] + jobs.clearance[row]
    return hole_text(source.shape[row], opening[0][row], opening[1][row], radius)


def stripping_force(results: Results) -> Array:
    return results.shop.rules["stripping_share"] * results.force


def cautions(results: Results) -> list[Remark]:
    """Each of these also has a short form, `tags.<code>`, for a spreadsheet's column."""
    jobs, p, r, shop = results.jobs, results.punches, results.ratings, results.shop
    s, rated, listed = shop.catalog.series, r.rated, p.present & (p.row >= 0)
    has_job, steel = jobs.valid & ~np.isnan(jobs.thickness), shop.steels.name[p.steel]
    by_curve = rated & np.isnan(jobs.allowed_stress) & ~r.unrated
    stand_in = np.isin(p.steel, [index for index, curve in shop.curves.by_steel.items() if curve.stand_in])
    name, verified, lower_bound, table_shear = (
        results.of_sheet(attrgetter(a)) for a in ("name", "verified", "lower_bound", "shear")
    )
    from_table = has_job & (jobs.basis == Basis.TABLE)
    table_shear = np.array(table_shear, float)
    slender = has_job & (np.where(p.present, p.tip_width, jobs.tip_width) <= jobs.thickness + HAIR)
    chosen = results.has_punch & (results.named is None)
    rounded = np.zeros(len(jobs), bool)
    for size, low in ((p.tip, jobs.hole), (p.tip_width, jobs.hole_width)):
        rounded |= (size < low - HAIR) | (size > low + jobs.band + HAIR)
    ordered = results.status == Status.OK
    spares = spares_needed(jobs, r.life, shop)
    priced = ~np.isnan(s.price)

    def tip(row: int) -> str:
        return hole_text(p.shape[row], p.tip[row], p.tip_width[row], p.radius[row])

    def hole(row: int) -> str:
        return hole_text(jobs.shape[row], jobs.hole[row], jobs.hole_width[row], jobs.radius[row])

    return [
        remark("notes.strength_unchecked", jobs.valid & ~has_job & p.present),
        remark("notes.marginal", r.marginal, used=r.most_used, share=shop.rules["marginal_share"]),
        remark("notes.needs_guide", slender & ~jobs.guided),
        remark("notes.keep_guide", slender & jobs.guided),
        remark("notes.wear", rated & wears_first(jobs, p.steel, shop), steel=steel),
        *(
            remark(
                f"notes.{check.caution}",
                results.has_punch & (r[check.name].verdict == Verdict.FAIL),
                demand=r[check.name].demand,
                capacity=r[check.name].capacity,
            )
            for check in ADVISORY
        ),
        remark(
            "notes.short_tip",
            rated & ~jobs.gave("tip_length") & (p.tip_length < jobs.tip_length - HAIR),
            has=p.tip_length,
            usual=jobs.tip_length,
        ),
        remark("notes.tip_rounded", chosen & rounded, tip=tip, hole=hole),
        remark("notes.band_moved", chosen & (np.abs(p.tip - jobs.tip) > HAIR), tip=tip, aim=jobs.tip),
        remark("notes.few_shots", has_job & (jobs.shots < shop.rules["least_shots"]), shots=jobs.shots),
        remark(
            "notes.thin_sheet",
            has_job & (jobs.thickness < shop.rules["thin_sheet_mm"]),
            thickness=jobs.thickness,
        ),
        remark(
            "notes.low_safety", has_job & (jobs.safety < shop.rules["default_safety"]), safety=jobs.safety
        ),
        remark(
            "notes.weaker_than_table",
            has_job & (jobs.shear < shop.rules["doubtful_strength_share"] * table_shear),
            material=name,
            shear=table_shear,
        ),
        remark("notes.lower_bound", from_table & lower_bound.astype(bool), material=name),
        remark("notes.material_unverified", from_table & ~verified.astype(bool), material=name),
        remark("notes.stand_in", by_curve & stand_in, steel=steel, lender=shop.steels.curve_of[p.steel]),
        remark(
            "notes.extrapolated",
            by_curve & shop.curves.extrapolated(p.steel, r.fatigue_limit),
            steel=steel,
            shots=jobs.shots,
        ),
        remark(
            "notes.bore_estimated",
            listed & rated & ~s.bore_verified[p.row] & (p.style == Style.EJECTOR),
            pin_hole=p.pin_hole,
            screw=p.screw,
        ),
        remark("notes.unverified", listed & ~shop.catalog.confirms(p)),
        *catalog_cautions(results),
        remark("notes.unpriced", ordered & priced.any() & np.isnan(p.price)),
        remark(
            "notes.surcharge",
            listed & priced[p.row] & (p.alterations > 0) & np.isnan(s.alteration_price[p.row]),
        ),
        remark("notes.wear_not_counted", ordered & (spares >= 0) & np.isnan(jobs.wear_life)),
        remark(
            "notes.breakage_not_counted", ordered & (spares >= 0) & ~(r.life >= shop.rules["least_shots"])
        ),
    ]


def figures(results: Results) -> list[Remark]:
    """Notes that a spreadsheet shows as columns of their own, or once."""
    jobs, r, shop = results.jobs, results.ratings, results.shop
    from_handbook = [steel for steel, curve in results.shop.curves.by_steel.items() if curve.file is None]
    forced, opening = ~np.isnan(results.force), die_hole(results)
    spares = spares_needed(jobs, r.life, shop)
    return [
        remark(
            "notes.die_hole",
            forced,
            size=lambda row: die_hole_text(results, row, opening),
            gap=jobs.clearance,
            share=jobs.clearance / jobs.thickness * 100,
        ),
        remark(
            "notes.stripping", forced, force=stripping_force(results), share=shop.rules["stripping_share"]
        ),
        remark(
            "notes.spares",
            (results.status == Status.OK) & (spares >= 0),
            spares=spares,
            production=jobs.production,
        ),
        remark("notes.breakage_life", ~np.isnan(r.life)),
        remark("notes.handbook_cautious", ~np.isnan(r.life) & np.isin(results.punches.steel, from_handbook)),
    ]


def own_notes(results: Results, row: int) -> tuple[Message, ...]:
    """How this row's values and part number were read."""
    return (*(results.jobs.readings[row] or ()), *(results.named.remarks[row] if results.named else ()))
