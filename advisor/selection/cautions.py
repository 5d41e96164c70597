"""What a designer should hear with an answer."""

from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from advisor.checks import ADVISORY, wear
from advisor.checks.job_fit import tensile_of
from advisor.checks.rating import Verdict
from advisor.checks.trial import fatigue_limits
from advisor.language.remark import Remark, remark
from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask
from advisor.model.jobs import Basis
from advisor.model.punches import Style
from advisor.selection.catalog_notes import catalog_cautions
from advisor.selection.punch_use import fatigue_interval, spare_punches, wear_life
from advisor.shop.clearances import usual_percent
from advisor.shop.defaults import least_length, stack_of
from advisor.shop.fits import grade_width
from advisor.strength import stresses

if TYPE_CHECKING:
    from advisor.selection.results import Results

_UNSEEN_MM = 0.00049  # sizes are shown, and a drawing's are kept, to 0.001
_UNSEEN_IN_INCHES_MM = 0.00254  # inches are shown to 0.0001


def die_hole(results: "Results") -> tuple[Array, Array]:
    """Length and width of the die's opening."""
    jobs, p = results.jobs, results.punches
    tip, width = np.where(p.present, p.tip, jobs.tip), np.where(p.present, p.tip_width, jobs.tip_width)
    return stresses.die_opening(tip, jobs.clearance), stresses.die_opening(width, jobs.clearance)


def die_hole_text(results: "Results", row: int, opening: tuple[Array, Array]) -> Message:
    jobs = results.jobs
    source = jobs if np.isnan(results.punches.tip[row]) else results.punches
    radius = source.radius[row] and source.radius[row] + jobs.clearance[row]
    return outline_size(source.shape[row], opening[0][row], opening[1][row], radius)


def stripping_force(results: "Results") -> Array:
    return results.shop.rules["stripping_share"] * results.force


def cautions(results: "Results") -> list[Remark]:
    """Each of these also has a short form, `tags.<code>`, for a spreadsheet's column."""
    jobs, p, r, shop = results.jobs, results.punches, results.ratings, results.shop
    s, rated, listed = shop.catalog.series, r.rated, p.present & (p.row >= 0)
    has_job, steel = jobs.valid & ~np.isnan(jobs.thickness), shop.steels.name[p.steel]
    by_curve = rated & np.isnan(jobs.allowed_stress) & ~r.unrated
    stand_in = np.isin(p.steel, [index for index, curve in shop.curves.by_steel.items() if curve.stand_in])
    name, verified, lower_bound, table_shear = (
        jobs.of_sheet(attrgetter(a)) for a in ("name", "verified", "lower_bound", "shear")
    )
    from_table = has_job & (jobs.basis == Basis.TABLE)
    table_shear = np.array(table_shear, float)
    slender = has_job & (np.where(p.present, p.tip_width, jobs.tip_width) <= jobs.thickness + HAIR)
    unseen = np.where(jobs.band > 0, _UNSEEN_MM, _UNSEEN_IN_INCHES_MM)
    chosen, rounded = results.chosen, np.zeros(len(jobs), bool)
    for size, low in ((p.tip, jobs.hole), (p.tip_width, jobs.hole_width)):
        rounded |= (size < low - unseen) | (size > low + jobs.band + unseen)
    rules, has_spares = shop.rules, results.ok & ~np.isnan(jobs.production)
    thin = jobs.thickness < rules["thin_sheet_mm"]
    weaker = jobs.shear < rules["doubtful_strength_share"] * table_shear
    off_curve = shop.curves.extrapolated(p.steel, r.fatigue_limit)
    bore_estimated = ~s.bore_verified[p.row] & (p.style == Style.EJECTOR)
    priced, charge_unknown = ~np.isnan(s.price), (p.alterations > 0) & np.isnan(s.alteration_price[p.row])

    interval = fatigue_interval(p.steel, r.peak_stress, r.life, shop)
    interval[(interval >= rules["most_shots"]) | (interval > jobs.wear_life)] = np.nan
    is_carbide = wear.steel_classes(shop)[p.steel] == wear.SteelClass.CARBIDE

    def tip(row: int) -> Message:
        return outline_size(p.shape[row], p.tip[row], p.tip_width[row], p.radius[row])

    def hole(row: int) -> Message:
        return outline_size(jobs.shape[row], jobs.hole[row], jobs.hole_width[row], jobs.radius[row])

    found = [
        remark("notes.strength_unchecked", jobs.valid & ~has_job & p.present),
        remark("notes.marginal", r.marginal, used=r.most_used, share=shop.rules["marginal_share"]),
        remark("notes.needs_guide", slender & ~jobs.guided),
        remark("notes.keep_guide", slender & jobs.guided),
        remark("notes.wear", rated & results.has_punch & wear.wears_first(jobs, p.steel, shop), steel=steel),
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
            "notes.backing_plate_likely",
            results.head_pressure_in_doubt,
            demand=r["head_pressure"].demand,
            capacity=r["head_pressure"].capacity,
        ),
        remark("notes.change_every", results.ok & (interval < jobs.production), shots=interval),
        remark("notes.carbide", results.ok & rated & is_carbide & np.isnan(r.life)),
        *_stack_cautions(results),
        *_sheet_cautions(results, has_job),
        *_tolerance_cautions(results),
        remark("notes.tip_rounded", chosen & rounded, tip=tip, hole=hole),
        remark("notes.band_moved", chosen & (np.abs(p.tip - jobs.tip) > HAIR), tip=tip, aim=jobs.tip),
        remark("notes.few_shots", has_job & (jobs.shots < shop.rules["least_shots"]), shots=jobs.shots),
        remark("notes.thin_sheet", has_job & thin, thickness=jobs.thickness),
        remark("notes.low_safety", has_job & (jobs.safety < rules["default_safety"]), safety=jobs.safety),
        remark("notes.weaker_than_table", has_job & weaker, material=name, shear=table_shear),
        remark("notes.lower_bound", from_table & lower_bound.astype(bool), material=name),
        remark("notes.material_unverified", from_table & ~verified.astype(bool), material=name),
        remark("notes.stand_in", by_curve & stand_in, steel=steel, lender=shop.steels.curve_of[p.steel]),
        remark("notes.extrapolated", by_curve & off_curve, steel=steel, shots=jobs.shots),
        remark("notes.bore_estimated", listed & rated & bore_estimated, pin_hole=p.pin_hole, screw=p.screw),
        remark("notes.unverified", listed & ~shop.catalog.confirms(p)),
        *catalog_cautions(results),
        remark("notes.unpriced", results.ok & priced.any() & np.isnan(p.price)),
        remark("notes.surcharge", listed & priced[p.row] & charge_unknown),
        remark("notes.wear_not_counted", has_spares & np.isnan(wear_life(jobs))),
        remark("notes.breakage_not_counted", has_spares & ~(r.life >= rules["least_shots"])),
    ]
    return [each for each in found if each.rows.any()]


def _tolerance_cautions(results: "Results") -> list[Remark]:
    jobs, grade = results.jobs, int(results.shop.rules["finest_pierced_grade"])
    # A clearance fit's least size is up to 3 % over its nominal size, which sets its grade.
    finest = grade_width(grade, jobs.hole_width / 1.03)
    too_fine = jobs.valid & (jobs.band > 0) & (jobs.band < finest - HAIR)
    return [
        remark("notes.tight_tolerance", too_fine, band=jobs.band, finest=finest, grade=grade),
        remark("notes.tolerance_not_used", jobs.hole_tolerance.astype(bool) & jobs.contour.astype(bool)),
    ]


def _stack_cautions(results: "Results") -> list[Remark]:
    """A length that the job gives wins over its stack, so a conflict is only named."""
    jobs, p, rules, sway = results.jobs, results.punches, results.shop.rules, results.ratings["buckling"]
    stack, rated = stack_of(jobs, rules), results.ratings.rated & results.has_punch
    least, has_stripper = least_length(stack, rules), ~np.isnan(stack.stripper)
    # Where nothing passes, a remedy's punch would still have the length that the job asks for.
    length = np.where(rated, p.length, np.where(results.no_fit, jobs.length, np.nan))
    # A named punch that is short of what the job demands fails, and that is said as its problem.
    short = (length < least - HAIR) & ~(jobs.demands_length & (length < jobs.min_length - HAIR))
    short_tip = rated & (p.tip_length < stack.least_tip_length - HAIR)
    short_tip &= ~(jobs.demands_tip_length & (p.tip_length < jobs.tip_length - HAIR))
    stack_given = has_stripper | jobs.gives_tip_stack
    land, regrind = stack.left_by(p.tip_length)
    tip = {"has": p.tip_length, "usual": stack.least_tip_length, "land": land, "regrind": regrind}
    n = sway.details["end_factor"]
    held_load = np.minimum(sway.details["tip_load_n"], sway.details["whole_load_n"])
    free_load = held_load / n * rules["end_factor_free"]
    return [
        remark("notes.short_for_stack", short & has_stripper, has=length, least=least, gap=stack.gap),
        remark(
            "notes.little_stand_out", short & ~has_stripper, has=length - jobs.plate, least=least - jobs.plate
        ),
        remark("notes.tip_short_for_stack", short_tip & stack_given, **tip),
        remark("notes.short_tip", short_tip & ~stack_given, **tip),
        remark(
            "notes.thin_plate",
            rated & ~jobs.by_stripper & (jobs.plate < rules["least_plate_share"] * p.length - HAIR),
            plate=jobs.plate,
            share=rules["least_plate_share"],
            least=rules["least_plate_share"] * p.length,
        ),
        remark(
            "notes.relies_on_sheet",
            rated & ~jobs.guided & (n > rules["end_factor_free"]) & (sway.demand > free_load),
            load=free_load,
        ),
    ]


def _sheet_cautions(results: "Results", has_job: Mask) -> list[Remark]:
    jobs, shop, rules = results.jobs, results.shop, results.shop.rules
    ratio, share = jobs.shear / jobs.tensile, jobs.clearance / jobs.thickness * 100
    disagree = (ratio < rules["least_shear_ratio"] - HAIR) | (ratio > rules["most_shear_ratio"] + HAIR)
    low, high = usual_percent(jobs.sheet, tensile_of(jobs, shop))
    factor = rules["doubtful_clearance_factor"]
    odd = (share < low / factor - HAIR) | (share > high * factor + HAIR)

    thicknesses = wear.rule_of_thumb(jobs)
    duty_limit = np.fmax.reduce(fatigue_limits(jobs, shop)[:, shop.steels.usual], axis=1)
    # A round tip's stress is 4tτ/d, so at the rule's smallest hole it depends on the sheet's strength alone.
    at_rule, at_hole = 4 * jobs.shear / thicknesses, 4 * jobs.shear * jobs.thickness / jobs.tip_width
    tip_fails = (results.ratings["tip"].verdict == Verdict.FAIL) | (
        ~results.ratings.rated & (at_hole > duty_limit)
    )
    meets_rule = (jobs.tip_width >= thicknesses * jobs.thickness - HAIR) & np.isnan(jobs.allowed_stress)

    def life_in(steel: str) -> Callable[[int], Message]:
        curves = shop.curves
        lives = curves.shown_life(curves.life(np.full(len(jobs), shop.steels.find(steel)), at_rule))
        return lambda row: curves.life_message(lives[row])

    return [
        remark(
            "notes.strengths_disagree",
            has_job & jobs.gave("shear") & jobs.gave("tensile") & disagree,
            shear=jobs.shear,
            tensile=jobs.tensile,
            ratio=rules["shear_ratio"],
        ),
        remark(
            "notes.odd_clearance", has_job & jobs.gave("clearance") & odd, share=share, low=low, high=high
        ),
        remark(
            "notes.rule_of_thumb",
            has_job & meets_rule & tip_fails,
            thicknesses=thicknesses,
            high_speed=life_in("SKH51"),
            tool=life_in("SKD11"),
            shots=jobs.shots,
        ),
    ]


def figures(results: "Results") -> list[Remark]:
    """Notes that a spreadsheet shows as columns of their own, or once."""
    jobs, r, shop = results.jobs, results.ratings, results.shop
    from_handbook = [steel for steel, curve in results.shop.curves.by_steel.items() if curve.file is None]
    forced, opening = ~np.isnan(results.force), results.die_hole
    spares = spare_punches(jobs, results.punches, r, shop)
    galls, abrasive = wear.galls(jobs) & forced, wear.abrasive(jobs, shop) & forced
    stack = stack_of(jobs, shop.rules)
    gap = stack.gap_on(results.punches.length)
    loose_from = shop.rules["loose_slug_share"]
    loose_slug = (jobs.clearance >= loose_from * jobs.thickness - HAIR) & (results.punches.pin_hole == 0)
    loose_slug &= ~jobs.contour.astype(bool)
    return [
        remark(
            "notes.tensile_estimated",
            forced & np.isnan(jobs.tensile),
            shear=jobs.shear,
            tensile=tensile_of(jobs, shop),
            ratio=shop.rules["shear_ratio"],
        ),
        remark("notes.slug_pulling", results.has_punch & loose_slug, share=loose_from),
        remark("notes.coating_galling", galls & ~abrasive),
        remark("notes.coating_abrasion", abrasive & ~galls),
        remark("notes.coating_both", galls & abrasive),
        remark(
            "notes.stack_gap",
            results.has_punch & (gap >= 0),
            length=stack.least_overall_length,
            tip_length=stack.least_tip_length,
            gap=gap,
        ),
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
        remark("notes.spares", results.ok & (spares >= 0), spares=spares, production=jobs.production),
        remark("notes.breakage_life", ~np.isnan(r.life)),
        remark("notes.handbook_cautious", ~np.isnan(r.life) & np.isin(results.punches.steel, from_handbook)),
    ]


def own_notes(results: "Results", row: int) -> tuple[Message, ...]:
    """How this row's values and part number were read."""
    return (*(results.jobs.readings[row] or ()), *(results.named.remarks[row] if results.named else ()))
