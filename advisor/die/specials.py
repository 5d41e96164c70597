"""Made-to-order punches for what no catalog punch makes: free-form, oversize and blanking punches."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advisor.catalog.ball_lock import retainer_room
from advisor.checks.job_fit import misfits
from advisor.checks.rating import Ratings, rate
from advisor.die.project import SpecialPunch
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Index, Mask, objects
from advisor.model.jobs import ANY, Jobs
from advisor.model.part import Hole, standard_contour
from advisor.model.punches import MADE_TO_ORDER, Punches, Style
from advisor.model.shapes import Shape
from advisor.model.tip import Contour
from advisor.selection.advised import advised_punches
from advisor.selection.made_to_order import made_to_order, specified
from advisor.selection.remedies import Remedies, remedies
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class Special:
    """One made-to-order punch and its die opening. `job` and `punch` have one row."""

    name: str
    ids: list[str]
    job: Jobs
    punch: Punches
    ratings: Ratings
    # Whether the job accepts made-to-order punches. If not, this is only a proposal.
    accepted: bool
    blanks: bool
    # As they lie for the first of its cuts, with the punch's axis at the origin.
    punch_line: Array
    die_line: Array | None  # None where the clearance closes a gap in the shape
    cautions: list[Message]


def _boxed(jobs: Jobs) -> Jobs:
    """A free-form tip's shape is the least rectangle round it. Its strength comes from its contour."""
    return jobs.but(shape=np.where(jobs.shape == ANY, Shape.RECTANGLE, jobs.shape))


def is_block(punches: Punches) -> Mask:
    """A block punch is wire-cut to one section over its whole length, and has no shank and no head."""
    return np.asarray((punches.style == Style.STRAIGHT) & (punches.shape > Shape.ROUND))


def head_room(punches: Punches) -> Array:
    """The diameter that each takes in the punch plate: its head's, or its retainer's nose's.

    0 where it takes only the room of its hole.
    """
    return np.where(is_block(punches), 0.0, np.fmax(np.nan_to_num(punches.head), retainer_room(punches)[0]))


def tip_line(cut: Hole, punches: Punches, row: int) -> Array:
    """Where the punch cuts. A standard tip may be a little larger than its hole, within the tolerance."""
    if cut.shape is None or np.isnan(punches.tip[row]):
        return cut.contour
    shape, length, width, radius = (column[row] for column in punches.outline)
    return standard_contour(Shape(shape), length, width, radius, cut.centre, cut.angle)


def no_punches(jobs: Jobs, shop: Shop) -> Punches:
    """A blank for each job."""
    none = np.arange(0)
    return specified(jobs.take(none), none, none, np.zeros(0), shop).spread(none, len(jobs))


def special_punches(jobs: Jobs, shop: Shop) -> Punches:
    """For each job one that passes, or a blank. A large shaped tip makes a block punch."""
    if not len(jobs):
        return no_punches(jobs, shop)
    jobs = _boxed(jobs)
    punches = _preferred(jobs, shop)
    large = jobs.section.across > shop.rules["block_punch_over_mm"] + HAIR
    free_choice = (jobs.style == ANY) & np.isnan(jobs.shank)
    wanted = (jobs.style == Style.STRAIGHT) | (free_choice & (large | ~punches.present))
    if not (rows := np.flatnonzero(wanted & (jobs.shape != Shape.ROUND))).size:
        return punches
    blocks = _block_punches(jobs.take(rows), shop)
    return punches.put(rows[blocks.present], blocks.take(blocks.present))


def special_remedies(jobs: Jobs, shop: Shop) -> list[Remedies]:
    """For the free-form cuts that not even a punch made to order can make."""
    rows = np.flatnonzero(~special_punches(jobs, shop).present)
    jobs = _boxed(jobs.take(rows)).but(made_to_order=True)
    return [each.of_rows(rows) for each in remedies(jobs, no_punches(jobs, shop), shop)] if rows.size else []


def _preferred(jobs: Jobs, shop: Shop) -> Punches:
    punches = made_to_order(jobs, shop)
    if not (rows := np.flatnonzero(jobs.prefers_advised & punches.present)).size:
        return punches
    jobs, cheapest = jobs.take(rows), punches.take(rows)
    marginal = rate(jobs, cheapest, shop).marginal
    # A punch with a contour is otherwise taken as settled.
    advised = advised_punches(jobs, shop, cheapest.but(contour=None), cheapest.present, marginal)
    return punches.put(rows, advised.but(contour=jobs.contour))


def _block_punches(jobs: Jobs, shop: Shop) -> Punches:
    """Straight punches that are wire-cut to the tip's contour."""
    contours = [
        contour or Contour(standard_contour(Shape(shape), length, width, radius), width)
        for contour, shape, length, width, radius in zip(jobs.contour, *jobs.outline, strict=True)
    ]
    blocks = jobs.but(style=Style.STRAIGHT, contour=objects(contours), shank=np.nan, max_shank=np.nan)
    return _preferred(blocks, shop).but(contour=jobs.contour)


def as_saved(punches: Punches, row: int, shop: Shop) -> str | SpecialPunch | None:
    """A punch as a project records it."""
    if punches.part_number[row] or not punches.present[row]:
        return punches.part_number[row] or None
    assert punches.row[row] == MADE_TO_ORDER
    return SpecialPunch.model_validate(
        {"steel": shop.steels.name[punches.steel[row]], "style": Style(punches.style[row]).word}
        | {name: float(getattr(punches, name)[row]) for name in ("shank", "length", "tip_length")}
    )


def still_passing(jobs: Jobs, saved: Sequence[SpecialPunch], shop: Shop) -> Punches:
    """The saved punches on these jobs; a blank where one no longer does."""

    def column(name: str) -> Array:
        return np.array([getattr(each, name) for each in saved], float)

    steel: Index = np.array([shop.steels.find(each.steel) for each in saved], np.intp)
    style: Index = np.array([Style[each.style.upper()] for each in saved], np.intp)
    jobs = _boxed(jobs)
    as_made = jobs.but(length=column("length"), tip_length=column("tip_length"))
    punches = specified(as_made, steel, style, column("shank"), shop)
    passes = rate(jobs, punches, shop).passes
    passes[[row for row, found in misfits(jobs, punches, shop).items() if found]] = False
    return punches.take(passes).spread(passes, len(jobs))
