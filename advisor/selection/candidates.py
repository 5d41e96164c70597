"""Every way that the catalog can make a job's punch.

The work narrows in three steps, cheapest first: `pairs` keeps the series whose tip range holds the hole,
`strong` those whose tip and shoulder last, and `offers` then tries each in its few useful lengths.
A longer tip or punch than needed is never cheaper or stiffer, so only the shortest standard and the shortest
altered size of each can win.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.bundled_tables import rule, style_figures
from advisor.catalog.alterations import least_body, least_under_range, longest_cut_tip
from advisor.catalog.makers.misumi import PartNumber
from advisor.checks import rating
from advisor.model import shapes
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, objects, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop, rank_of
from advisor.strength import buckling, stresses


@dataclass(frozen=True)
class Pairs(Columns):
    """A job and a series that can make its tip."""

    job: Index
    row: Index
    shank: Array
    tip_stress: Array
    shoulder_stress: Array  # 0 on a straight punch

    @property
    def stress(self) -> Array:
        return np.maximum(self.tip_stress, self.shoulder_stress)


@dataclass(frozen=True)
class Offers(Pairs):
    """One orderable punch for a job."""

    tip_length: Array
    length: Array
    bc: Mask
    lc: Mask
    alterations: Index
    rank: Array


class Candidates:
    """A shop's catalog, seen by a batch of valid jobs."""

    def __init__(self, jobs: Jobs, shop: Shop) -> None:
        self.jobs, self.shop, self.series = jobs, shop, shop.catalog.series
        self.force = rating.force_on(jobs, jobs.outline)
        self.area = shapes.area(*jobs.outline)
        self.room = jobs.across + np.where(jobs.shape == Shape.ROUND, 0.0, rule("shaped_land_mm"))
        self.held = jobs.held_length
        self.narrowed = (
            jobs.ejector
            | (jobs.steel != ANY)
            | (jobs.style != ANY)
            | ~np.isnan(jobs.shank)
            | ~np.isnan(jobs.max_shank)
        )

    @cached_property
    def limits(self) -> Array:
        return rating.fatigue_limits(self.jobs, self.shop.curves)

    @cached_property
    def solid_tip(self) -> Array:
        return shapes.least_second_moment(*self.jobs.outline)

    @cached_property
    def load(self) -> Array:
        return rating.load_to_carry(self.jobs, self.force, self.jobs.tip_width)

    @cached_property
    def cut_tip(self) -> Array:
        """The BC that each job would order; NaN where the tip is too slender for it."""
        jobs = self.jobs
        wanted = np.maximum(up_to_step(jobs.tip_length, rule("length_step_mm")), rule("least_cut_tip_mm"))
        return np.where(wanted <= longest_cut_tip(jobs.shape, jobs.tip_width) + HAIR, wanted, np.nan)

    def rows_for(self, job: Index) -> Index:
        """The series of these jobs' one shape. A straight punch is offered only when asked for."""
        rows = self.series.shape == self.jobs.shape[job[0]]
        if not (self.jobs.style[job] == Style.STRAIGHT).any():
            rows &= self.series.style != Style.STRAIGHT
        return np.flatnonzero(rows)

    def allowed(self, job: Index, row: Index) -> Mask:
        """Whether the job's steel, style and shank let it use the series."""
        jobs, s = self.jobs, self.series
        style = s.style[row]
        if not self.narrowed[job].any():
            return np.asarray(style != Style.STRAIGHT)
        shank = self._shank(job, row)
        return np.asarray(
            np.where(jobs.style[job] == ANY, style != Style.STRAIGHT, style == jobs.style[job])
            & ((jobs.steel[job] == ANY) | (jobs.steel[job] == s.steel[row]))
            & (~jobs.ejector[job] | (style == Style.EJECTOR))
            & ~(np.abs(shank - jobs.shank[job]) > HAIR)
            & ~(shank > jobs.max_shank[job] + HAIR)
        )

    def _shank(self, job: Index, row: Index) -> Array:
        return np.where(self.series.style[row] == Style.STRAIGHT, self.jobs.tip[job], self.series.shank[row])

    def pairs(self, job: Index, rows: Index) -> Pairs:
        jobs, s = self.jobs, self.series
        least_tip, least_width = (
            np.where(s.offers_pc[rows], least_under_range(s.shape[rows], least[rows]), least[rows]) - HAIR
            for least in (s.tip_min, s.width_min)
        )
        tip, width = jobs.tip[job, None], jobs.tip_width[job, None]
        in_range = (tip >= least_tip) & (tip <= s.tip_max[rows] + HAIR)
        in_range &= width >= np.maximum(least_width, s.pin_hole[rows] + HAIR)
        in_range &= self.room[job, None] <= s.shank[rows] + HAIR
        at_job, at_row = np.nonzero(in_range)
        job, row = job[at_job], rows[at_row]
        allowed = self.allowed(job, row)
        if not allowed.all():
            job, row = job[allowed], row[allowed]
        force, shank = self.force[job], self._shank(job, row)
        concentration = style_figures("concentration")[s.style][row]
        return Pairs(
            job=job,
            row=row,
            shank=shank,
            tip_stress=stresses.tip_stress(force, self.area[job], s.pin_hole[row]),
            shoulder_stress=stresses.shoulder_stress(force, shank, s.screw[row], concentration),
        )

    def limit_of(self, pairs: Pairs) -> Array:
        return self.limits[pairs.job, self.series.steel[pairs.row]]

    def strong(self, pairs: Pairs, share: float = 1.0) -> Mask:
        """Tip and shoulder use no more than `share` of their limits. An unrated steel never does."""
        limit = self.limit_of(pairs)
        at_shoulder = rating.shoulder_limit(limit, pairs.tip_stress, self.jobs.tip_first[pairs.job])
        return rating.within(pairs.tip_stress, limit * share) & rating.within(
            pairs.shoulder_stress, at_shoulder * share
        )

    def offers(self, pairs: Pairs) -> Offers:
        """Each pair with its standard tip and with BC, in a standard length and with LC, where they exist."""
        jobs, s = self.jobs, self.series
        straight = s.style[pairs.row] == Style.STRAIGHT
        wanted, standard, cut = jobs.tip_length[pairs.job], s.tip_length[pairs.row], self.cut_tip[pairs.job]
        as_listed = np.flatnonzero(straight | (standard >= wanted - HAIR))
        as_cut = np.flatnonzero(s.offers_bc[pairs.row] & ~straight & (np.abs(cut - standard) > HAIR))
        pair = np.concatenate([as_listed, as_cut])
        tip_length = np.concatenate([np.where(straight, wanted, standard)[as_listed], cut[as_cut]])
        bc = np.arange(len(pair)) >= len(as_listed)

        job, row = pairs.job[pair], pairs.row[pair]
        which, length, lc = self._lengths(job, row, tip_length, bc)
        pair, job, row, bc = pair[which], job[which], row[which], bc[which]
        alterations = np.logical_or(*self.under_range(job, row)).astype(np.intp) + bc + lc
        return Offers(
            **vars(pairs.take(pair)),
            tip_length=np.where(straight[pair], length - self.held[job], tip_length[which]),
            length=length,
            bc=bc,
            lc=lc,
            alterations=alterations,
            rank=rank_of(*self.shop.costs(row, length, alterations)),
        )

    def _lengths(self, job: Index, row: Index, tip_length: Array, bc: Mask) -> tuple[Index, Array, Mask]:
        """(which of the given tips, length, whether by LC) for the lengths that serve."""
        exact = self.jobs.length[job]
        least = np.fmax(np.fmax(exact, self.jobs.min_length[job]), self.held[job] + tip_length)
        least_altered = np.maximum(least, tip_length + least_body(self.jobs.shape)[job])
        least = np.where(bc, least_altered, least)
        table = self.shop.catalog.length_table
        shorter = np.zeros(len(row), np.intp)
        for lengths in table.T[:-1]:
            shorter += lengths[row] < least - HAIR
        standard = table[row, shorter]
        cut = up_to_step(least_altered, rule("length_step_mm"))
        exists = np.isfinite(standard)
        as_listed = np.flatnonzero(exists & ~(standard > exact + HAIR))
        as_cut = np.flatnonzero(
            exists & self.series.offers_lc[row] & (cut < standard - HAIR) & ~(cut > exact + HAIR)
        )
        which = np.concatenate([as_listed, as_cut])
        return (
            which,
            np.concatenate([standard[as_listed], cut[as_cut]]),
            np.arange(len(which)) >= len(as_listed),
        )

    def under_range(self, job: Index, row: Index) -> tuple[Mask, Mask]:
        """Whether the tip needs PC, and its width WC."""
        jobs, s = self.jobs, self.series
        return jobs.tip[job] < s.tip_min[row] - HAIR, jobs.tip_width[job] < s.width_min[row] - HAIR

    def column(self, offers: Offers) -> buckling.SteppedColumn:
        s, job, row = self.series, offers.job, offers.row
        free = offers.length - self.held[job]
        return rating.stepped_column(
            s.steel[row],
            offers.shank,
            s.screw[row],
            self.solid_tip[job],
            s.pin_hole[row],
            offers.tip_length,
            free,
        )

    def stiff(self, offers: Offers, share: float = 1.0) -> Mask:
        return buckling.carries(self.load[offers.job] / share, self.column(offers))

    def passing(self, job: Index, rows: Index) -> Offers:
        pairs = self.pairs(job, rows)
        offers = self.offers(pairs.take(self.strong(pairs)))
        return offers.take(self.stiff(offers))

    def no_offers(self) -> Offers:
        nothing = np.arange(0)
        return self.offers(self.pairs(nothing, nothing))

    def punches(self, offers: Offers) -> Punches:
        jobs, s, job, row = self.jobs, self.series, offers.job, offers.row
        price, cost_index = self.shop.costs(row, offers.length, offers.alterations)
        return Punches(
            part_number=objects(self._part_numbers(offers)),
            row=row,
            style=s.style[row],
            steel=s.steel[row],
            shape=jobs.shape[job],
            tip=jobs.tip[job],
            tip_width=jobs.tip_width[job],
            radius=jobs.radius[job],
            tip_length=offers.tip_length,
            shank=offers.shank,
            length=offers.length,
            head=np.where(s.style[row] == Style.STRAIGHT, offers.shank, s.head[row]),
            head_thickness=s.head_thickness[row],
            pin_hole=s.pin_hole[row],
            screw=s.screw[row],
            alterations=offers.alterations,
            price=price,
            cost_index=cost_index,
        )

    def _part_numbers(self, offers: Offers) -> list[str]:
        jobs, s, job, row = self.jobs, self.series, offers.job, offers.row
        shaped = jobs.shape[job] != Shape.ROUND
        pc, wc = self.under_range(job, row)
        fields = (
            *(s.code[row], s.shank[row], offers.length, jobs.tip[job]),
            _or_none(jobs.tip_width[job], shaped),
            _or_none(jobs.radius[job], jobs.shape[job] == Shape.ROUNDED),
            _or_none(offers.tip_length, offers.bc),
            *(offers.lc, pc, wc & shaped),
        )
        return [str(PartNumber(*each)) for each in zip(*(field.tolist() for field in fields), strict=True)]


def _or_none(values: Array, present: Mask) -> Array:
    return np.where(present, values, np.array(None))
