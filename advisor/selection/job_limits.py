"""The limits of one job, which may lack its hole or its sheet."""

from dataclasses import fields

import numpy as np

from advisor.checks.rating import rate
from advisor.language.note_table import marked, worst_first
from advisor.language.voice import Message
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.limits import SizeLimits, size_limits, smallest_tip
from advisor.selection.made_to_order import made_to_order, specified
from advisor.selection.results import JobLimits, Results, Status
from advisor.selection.select import select_punches
from advisor.shop.punch_steels import USUAL_STEEL
from advisor.shop.shop import Shop


def job_limits(job: Jobs, shop: Shop) -> JobLimits:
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
    sizes = SizeLimits(*np.full((len(fields(SizeLimits)), 1), np.nan))
    if whole:
        sizes = size_limits(job, punch, ratings, shop)
    elif has_sheet:
        scale = smallest_tip(trial, punch, shop)
        sizes = sizes.but(min_tip=scale * punch.tip, min_tip_width=scale * punch.tip_width)
    else:
        thickest = trial.thickness / ratings["tip"].used
        sizes = sizes.but(max_thickness=thickest, max_thickness_tip=thickest)
        remarks.append(Message("notes.tip_alone"))

    steel, unrated = shop.steels.name[punch.steel[0]], bool(ratings.unrated[0])
    results = Results(trial, shop, np.array([Status.UNRATED if unrated else Status.OK]), punch, ratings)
    cautioned = [each.at(0) for each in results.cautions]
    assumed = [each.at(0) for each in results.assumptions]
    if not whole:
        cautioned, assumed = marked(cautioned, "bare_tip"), marked(assumed, "bare_tip")
    if unrated:
        remarks.append(Message("causes.unrated", steel=steel))
    if job.steel[0] == ANY and not whole and np.isnan(job.allowed_stress[0]):
        assumed.append(Message("assumed.steel", steel=steel))
    return JobLimits(job, sizes, results, whole, [*remarks, *worst_first(cautioned)], assumed)


def _reference(job: Jobs, shop: Shop, remarks: list[Message]) -> Punches:
    """The punch that `select` gives, or its nearest; past the catalog, the plainest one that makes the
    hole.
    """
    results = select_punches(job, shop)
    if results.punches.present[0]:
        if results.no_fit[0]:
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
    if not wants_ejector or (pin_hole := _pin_hole(job, bar, shop)) is None:
        return bar
    remarks.append(Message("notes.pin_hole_taken", pin_hole=pin_hole))
    # Only the tip's proportions count here, so one too small for the bore is drawn larger.
    scale = 1.0 if job.tip_width[0] > pin_hole else 2 * pin_hole / job.tip_width[0]
    return bar.but(
        pin_hole=pin_hole, tip=bar.tip * scale, tip_width=bar.tip_width * scale, shank=bar.shank * scale
    )


def _pin_hole(job: Jobs, bar: Punches, shop: Shop) -> float | None:
    """That of the smallest ejector series that can have the job's tip, or else of the largest."""
    s = shop.catalog.series
    ejectors = s.style == Style.EJECTOR
    sizes = sorted(set(zip(s.tip_max[ejectors].tolist(), s.pin_hole[ejectors].tolist(), strict=True)))
    for largest_tip, pin_hole in sizes:
        tip = job.tip if job.gave("hole")[0] else smallest_tip(job, bar.but(pin_hole=pin_hole), shop)
        if tip[0] <= largest_tip:
            return float(pin_hole)
    return float(sizes[-1][1]) if sizes else None
