"""The answer to `punch limits`."""

import numpy as np

from advisor.checks.rating import rate
from advisor.checks.trial import LoadCase
from advisor.export.job.advice import window_records
from advisor.export.job.note_order import worst_first
from advisor.export.job.records import job_records, note, number, punch_records
from advisor.language.voice import Message, Voice
from advisor.model import advice as record
from advisor.model.advice import Limits
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.assumptions import assumptions
from advisor.selection.cautions import cautions
from advisor.selection.limits import size_limits, smallest_tip
from advisor.selection.made_to_order import made_to_order, specified
from advisor.selection.results import Results, Status
from advisor.selection.select import select_punches
from advisor.shop.punch_steels import USUAL_STEEL
from advisor.shop.shop import Shop

_ABOUT_STRENGTH = ("lower_bound", "material_unverified", "weaker_than_table", "stand_in", "extrapolated")
_WITHOUT_PUNCH = (
    *("file_used", "grade", "own_steel", "table_shear", "table_tensile", "tensile", "hard"),
    *("shots", "allowed_stress", "shop_curve", "handbook_curve"),
)


def job_limits(job: Jobs, shop: Shop, voice: Voice) -> Limits:
    """`job` is a batch of one."""
    has_hole, has_sheet = bool(job.gave("hole")[0]), bool(job.gave("thickness")[0])
    remarks: list[Message] = list(job.readings[0] or ())
    trial = job if has_sheet else job.but(thickness=1.0, tip_length=1.0)
    if not has_hole:
        # A tip with equal sides: a square for the cornered shapes, else a circle. Both need the same size.
        square = job.shape[0] in (Shape.RECTANGLE, Shape.ROUNDED)
        trial = trial.but(
            shape=Shape.RECTANGLE if square else Shape.ROUND, tip=1.0, tip_width=1.0, radius=0.0
        )
        remarks += [Message("notes.equal_sides")] if job.shape[0] > Shape.ROUND else []
    punch = _reference(job, shop, remarks) if has_hole and has_sheet else None
    whole = punch is not None
    if punch is None:
        punch = _bare_tip(trial, shop, remarks)
    ratings = rate(trial, punch, shop)
    if whole:
        found = window_records(size_limits(job, punch, ratings, shop))[0]
    elif has_sheet:
        scale = smallest_tip(LoadCase(trial, shop, punch.section), punch.pin_hole, ratings.fatigue_limit)[0]
        found = record.Window(
            min_tip_mm=number(scale * punch.tip[0]), min_tip_width_mm=number(scale * punch.tip_width[0])
        )
    else:
        thickest = number(trial.thickness[0] / ratings["tip"].used[0])
        found = record.Window(max_thickness_mm=thickest, max_thickness_tip_mm=thickest)
        remarks.append(Message("notes.tip_alone"))

    steel, unrated = shop.steels.name[punch.steel[0]], bool(ratings.unrated[0])
    status = Status.UNRATED if unrated else Status.OK
    results = Results(trial, shop, np.array([status]), punch, ratings)
    cautioned = [
        each for each in cautions(results) if each.rows[0] and (whole or each.code in _ABOUT_STRENGTH)
    ]
    assumed = [
        each.at(0) for each in assumptions(results) if each.rows[0] and (whole or each.code in _WITHOUT_PUNCH)
    ]
    if unrated:
        remarks.append(Message("causes.unrated", steel=steel))
    if job.steel[0] == ANY and not whole and np.isnan(job.allowed_stress[0]):
        assumed.append(Message("assumed.steel", steel=steel))
    return Limits(
        **vars(found),
        status=status.word,
        job=job_records(job, shop)[0],
        steel=steel,
        allowed_mpa=number(ratings.fatigue_limit[0]),
        punch=punch_records(punch, shop)[0] if whole else None,
        notes=[
            note(message, voice) for message in (*remarks, *worst_first(each.at(0) for each in cautioned))
        ],
        assumptions=[note(message, voice) for message in assumed],
    )


def _reference(job: Jobs, shop: Shop, remarks: list[Message]) -> Punches:
    """The punch that `select` gives, or its nearest; past the catalog, the plainest one that makes the
    hole.
    """
    results = select_punches(job, shop)
    if results.punches.present[0]:
        if results.status[0] == Status.NO_FIT:
            remarks.append(Message("notes.limits_on_nearest"))
        return results.punches
    remarks += [*results.problems[0], Message("notes.limits_on_special")]
    special = made_to_order(job, shop)
    if special.present[0] and np.isnan(job.allowed_stress[0]):
        return special
    # The textbooks' punch is a plain bar of the hole's own section.
    style = Style.STRAIGHT if job.style[0] == ANY else Style(job.style[0])
    shank = job.shank if job.gave("shank")[0] else job.section.across
    return specified(job, np.maximum(job.steel, USUAL_STEEL), np.array([style]), shank, shop)


def _bare_tip(job: Jobs, shop: Shop, remarks: list[Message]) -> Punches:
    """A plain bar of the tip's section, bored where the job asks for an ejector."""
    steel = np.maximum(job.steel, USUAL_STEEL)
    bar = specified(job, steel, np.array([Style.STRAIGHT]), job.section.across, shop)
    wants_ejector = job.ejector[0] or job.style[0] == Style.EJECTOR
    if not wants_ejector or (pin_hole := _pin_hole(job, int(steel[0]), shop)) is None:
        return bar
    remarks.append(Message("notes.pin_hole_taken", pin_hole=pin_hole))
    # Only the tip's proportions count here, so one too small for the bore is drawn larger.
    scale = 1.0 if job.tip_width[0] > pin_hole else 2 * pin_hole / job.tip_width[0]
    return bar.but(
        pin_hole=pin_hole, tip=bar.tip * scale, tip_width=bar.tip_width * scale, shank=bar.shank * scale
    )


def _pin_hole(job: Jobs, steel: int, shop: Shop) -> float | None:
    """That of the smallest ejector series that can have the job's tip, or else of the largest."""
    s, load_case = shop.catalog.series, LoadCase(job, shop)
    ejectors = s.style == Style.EJECTOR
    sizes = sorted(set(zip(s.tip_max[ejectors].tolist(), s.pin_hole[ejectors].tolist(), strict=True)))
    for largest_tip, pin_hole in sizes:
        tip = (
            job.tip
            if job.gave("hole")[0]
            else smallest_tip(load_case, np.array([pin_hole]), load_case.limits[:, steel])
        )
        if tip[0] <= largest_tip:
            return float(pin_hole)
    return float(sizes[-1][1]) if sizes else None
