"""What a designer should hear with an answer, and what was assumed.

Conditions are arrays; text waits until shown.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from advisor.language.numbers import hole_text
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask, objects
from advisor.model.jobs import Basis
from advisor.model.punches import Style
from advisor.selection import rating
from advisor.selection.answers import Answers, Status
from advisor.selection.runners_up import wears_first
from advisor.selection.spares import spares_needed
from advisor.strength import stresses
from advisor.tables.bundled import rule
from advisor.tables.materials import has_tempers, names_temper, sheets
from advisor.tables.steels import steels


@dataclass(frozen=True)
class Remark:
    """A message for some rows.

    A field that is an array gives each row its own value; a function is called with the row.
    """

    key: str
    rows: Mask
    fields: dict[str, Any]

    @property
    def code(self) -> str:
        return self.key.split(".")[1]

    def at(self, row: int) -> Message:
        fields = {
            name: value[row] if isinstance(value, np.ndarray) else value(row) if callable(value) else value
            for name, value in self.fields.items()
        }
        return Message(self.key, **fields)


def _remark(key: str, rows: Mask, /, **fields: Any) -> Remark:
    return Remark(key, rows, fields)


def die_hole(answers: Answers) -> tuple[Array, Array]:
    """Length and width of the die's opening."""
    jobs, p = answers.jobs, answers.punches
    tip, width = np.where(p.present, p.tip, jobs.tip), np.where(p.present, p.tip_width, jobs.tip_width)
    return stresses.die_opening(tip, jobs.clearance), stresses.die_opening(width, jobs.clearance)


def die_hole_text(answers: Answers, row: int, opening: tuple[Array, Array]) -> str:
    jobs = answers.jobs
    source = answers.punches if answers.punches.present[row] else jobs
    radius = source.radius[row] and source.radius[row] + jobs.clearance[row]
    return hole_text(source.shape[row], opening[0][row], opening[1][row], radius)


def stripping_force(answers: Answers) -> Array:
    return rule("stripping_share") * answers.force


def _of_sheet(answers: Answers, *names: str) -> list[Any]:
    """Each row's value of these Sheet fields; None where it has no sheet from the table."""
    position = {id(sheet): at for at, sheet in enumerate(sheets())}
    which = np.array([position.get(id(sheet), -1) for sheet in answers.jobs.sheet], np.intp)
    return [
        objects([has_tempers(s) if name == "tempers" else getattr(s, name) for s in sheets()] + [None])[which]
        for name in names
    ]


def cautions(answers: Answers) -> list[Remark]:
    """Each of these also has a short form, `tags.<code>`, for a spreadsheet's column."""
    jobs, p, r, shop = answers.jobs, answers.punches, answers.ratings, answers.shop
    s, rated, listed = shop.catalog.series, ~np.isnan(r.force), p.present & (p.row >= 0)
    has_job, steel = jobs.valid & ~np.isnan(jobs.thickness), steels().name[p.steel]
    by_curve = rated & np.isnan(jobs.allowed_stress) & ~r.unrated
    stand_in = np.isin(p.steel, [index for index, curve in shop.curves.by_steel.items() if curve.stand_in])
    name, verified, lower_bound, table_shear = _of_sheet(answers, "name", "verified", "lower_bound", "shear")
    from_table = has_job & (jobs.basis == Basis.TABLE)
    table_shear = np.array(table_shear, float)
    slender = has_job & (np.where(p.present, p.tip_width, jobs.tip_width) <= jobs.thickness + HAIR)
    pressure = stresses.head_pressure(r.force, p.head, p.screw)
    chosen = answers.has_punch & (answers.named is None)
    rounded = (np.abs(p.tip - jobs.hole) > HAIR) | (np.abs(p.tip_width - jobs.hole_width) > HAIR)
    ordered = answers.status == Status.OK
    spares = spares_needed(jobs, r.life)
    priced = ~np.isnan(s.price)

    def tip(row: int) -> str:
        return hole_text(p.shape[row], p.tip[row], p.tip_width[row], p.radius[row])

    def hole(row: int) -> str:
        return hole_text(jobs.shape[row], jobs.hole[row], jobs.hole_width[row], jobs.radius[row])

    return [
        _remark("notes.strength_unchecked", jobs.valid & ~has_job & p.present),
        _remark("notes.marginal", rating.marginal(r), used=r.most_used, share=rule("marginal_share")),
        _remark("notes.needs_guide", slender & ~jobs.guided),
        _remark("notes.keep_guide", slender & jobs.guided),
        _remark("notes.wear", rated & wears_first(jobs, p), steel=steel),
        _remark(
            "notes.backing_plate",
            answers.has_punch & (pressure > rule("backing_plate_mpa")),
            pressure=pressure,
            limit=rule("backing_plate_mpa"),
        ),
        _remark(
            "notes.short_tip",
            rated & ~jobs.gave("tip_length") & (p.tip_length < jobs.tip_length - HAIR),
            has=p.tip_length,
            usual=jobs.tip_length,
        ),
        _remark("notes.tip_rounded", chosen & (jobs.band == 0) & rounded, tip=tip, hole=hole),
        _remark("notes.band_moved", chosen & (np.abs(p.tip - jobs.tip) > HAIR), tip=tip, aim=jobs.tip),
        _remark("notes.low_safety", has_job & (jobs.safety < rule("default_safety")), safety=jobs.safety),
        _remark(
            "notes.weaker_than_table",
            has_job & (jobs.shear < 0.7 * table_shear),
            material=name,
            shear=table_shear,
        ),
        _remark("notes.lower_bound", from_table & lower_bound.astype(bool), material=name),
        _remark("notes.material_unverified", from_table & ~verified.astype(bool), material=name),
        _remark("notes.stand_in", by_curve & stand_in, steel=steel, lender=steels().curve_of[p.steel]),
        _remark(
            "notes.extrapolated",
            by_curve & shop.curves.extrapolated(p.steel, r.fatigue_limit),
            steel=steel,
            shots=jobs.shots,
        ),
        _remark(
            "notes.bore_estimated",
            listed & rated & ~s.bore_verified[p.row] & (p.style == Style.EJECTOR),
            pin_hole=p.pin_hole,
            screw=p.screw,
        ),
        _remark("notes.unverified", listed & ~s.verified[p.row]),
        _remark("notes.unpriced", ordered & priced.any() & np.isnan(p.price)),
        _remark(
            "notes.surcharge",
            listed & priced[p.row] & (p.alterations > 0) & np.isnan(s.alteration_price[p.row]),
        ),
        _remark("notes.wear_not_counted", ordered & (spares >= 0) & np.isnan(jobs.wear_life)),
        _remark("notes.breakage_not_counted", ordered & (spares >= 0) & ~(r.life >= rule("least_shots"))),
    ]


def figures(answers: Answers) -> list[Remark]:
    """Notes that a spreadsheet shows as columns of their own, or once."""
    jobs, r = answers.jobs, answers.ratings
    forced, opening = ~np.isnan(answers.force), die_hole(answers)
    spares = spares_needed(jobs, r.life)
    return [
        _remark(
            "notes.die_hole",
            forced,
            size=lambda row: die_hole_text(answers, row, opening),
            gap=jobs.clearance,
            share=jobs.clearance / jobs.thickness * 100,
        ),
        _remark("notes.stripping", forced, force=stripping_force(answers), share=rule("stripping_share")),
        _remark(
            "notes.spares",
            (answers.status == Status.OK) & (spares >= 0),
            spares=spares,
            production=jobs.production,
        ),
        _remark("notes.breakage_life", ~np.isnan(r.life)),
    ]


def assumptions(answers: Answers) -> list[Remark]:
    """Every default and table value that shaped an answer."""
    jobs, p, shop = answers.jobs, answers.punches, answers.shop
    has_job = jobs.valid & ~np.isnan(jobs.thickness)
    searched, by_curve = has_job & (answers.named is None), has_job & np.isnan(jobs.allowed_stress)
    name, temper, from_tensile, tempers = _of_sheet(answers, "name", "temper", "from_tensile", "tempers")
    from_table, from_tensile = has_job & (jobs.basis == Basis.TABLE), from_tensile.astype(bool)
    ratio = rule("shear_ratio")
    curve_rows = [(curve, by_curve & (p.steel == steel)) for steel, curve in shop.curves.by_steel.items()]
    return [
        _remark("assumed.table_shear", from_table & ~from_tensile, material=name, shear=jobs.shear),
        _remark(
            "assumed.table_tensile",
            from_table & from_tensile,
            material=name,
            shear=jobs.shear,
            tensile=jobs.tensile,
            ratio=ratio,
        ),
        _remark(
            "assumed.tensile",
            has_job & (jobs.basis == Basis.TENSILE),
            shear=jobs.shear,
            tensile=jobs.tensile,
            ratio=ratio,
        ),
        _remark(
            "assumed.hard",
            from_table
            & tempers.astype(bool)
            & (temper != "soft")
            & ~jobs.gave("temper")
            & _bare_grade(answers),
        ),
        _remark("assumed.shots", by_curve & ~jobs.gave("shots"), shots=jobs.shots),
        _remark("assumed.unguided", has_job & ~jobs.gave("guided")),
        _remark(
            "assumed.free_end",
            answers.ratings.end_factor == rule("end_factor_free"),
            n=rule("end_factor_free"),
        ),
        _remark("assumed.no_ejector", searched & ~jobs.gave("ejector") & ~jobs.gave("style")),
        _remark(
            "assumed.band",
            searched & (jobs.band > 0),
            low=jobs.hole,
            high=jobs.hole + jobs.band,
            share=rule("band_aim"),
        ),
        _remark(
            "assumed.length",
            searched & ~jobs.gave("length") & ~jobs.gave("min_length"),
            length=jobs.min_length,
        ),
        _remark(
            "assumed.tip_length",
            searched & ~jobs.gave("tip_length"),
            extra=(jobs.tip_length - jobs.thickness).round(6),
        ),
        _remark("assumed.plate", has_job & ~jobs.gave("plate") & ~jobs.by_stripper, plate=jobs.plate),
        _remark("assumed.located", has_job & ~jobs.gave("located_by")),
        _remark(
            "assumed.safety",
            has_job & ~jobs.safety_on_length & ~(jobs.gave("safety") & jobs.gave("safety_on")),
            safety=jobs.safety,
        ),
        _remark(
            "assumed.safety_on_length",
            has_job & jobs.safety_on_length,
            safety=jobs.safety,
            factor=jobs.safety**2,
        ),
        _remark("assumed.clearance", has_job & ~jobs.gave("clearance")),
        _remark("assumed.allowed_stress", has_job & ~by_curve, limit=jobs.allowed_stress),
        *(
            _remark(
                "assumed.shop_curve" if curve.file else "assumed.handbook_curve",
                rows,
                steel=curve.steel,
                file=curve.file,
                source=curve.source,
            )
            for curve, rows in curve_rows
        ),
        _remark("assumed.cost_index", searched & p.present & np.isnan(p.price)),
        _remark("assumed.run_cost", searched & shop.rank_by_run & ~np.isnan(jobs.production)),
    ]


def _bare_grade(answers: Answers) -> Mask:
    """Rows whose material names no temper of its own."""
    typed = {name: names_temper(name) for name in set(answers.jobs.material) if name}
    return np.array([name is not None and not typed[name] for name in answers.jobs.material], bool)


def own_notes(answers: Answers, row: int) -> tuple[Message, ...]:
    """How this row's values and part number were read."""
    return (*(answers.jobs.readings[row] or ()), *(answers.named.remarks[row] if answers.named else ()))
