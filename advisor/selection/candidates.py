"""Every way that the catalog can make a job's punch.

The work narrows in three steps, cheapest first: `pairs` keeps the series whose tip range holds the hole,
`strong` those that pass the checks which need no length, and `offers` tries each in its few useful lengths.
A longer tip or punch than needed is never cheaper or stiffer, so only the shortest standard and the shortest
altered size of each can win.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.catalog.coatings import Listing, coatings, coatings_named
from advisor.catalog.makers import MAKERS
from advisor.catalog.punch_spec import PunchSpec
from advisor.checks import DECIDING, FATIGUE
from advisor.checks.check import Check, Stage
from advisor.checks.job_fit import suits_ball_lock
from advisor.checks.trial import LoadCase, Trial
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, objects, up_to_step
from advisor.model.distinct import distinct_rows
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style, has_ejector, headless
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop, rank_of

# What a rank is multiplied by, so that such a punch is chosen only where no other passes. Powers of two keep
# order and ties exact. The step from priced to unpriced, in `rank_of`, lies between these two.
_UNVERIFIED = 2.0**50
_WITHOUT_ITS_COATING = 2.0**200


@dataclass(frozen=True)
class Pairs(Columns):
    """A job and a series that can make its tip."""

    job: Index
    row: Index
    shank: Array


@dataclass(frozen=True)
class Tips(Pairs):
    """A pair with one of its tip lengths."""

    tip_length: Array
    bc: Mask


@dataclass(frozen=True)
class Lengths(Tips):
    length: Array
    lc: Mask


@dataclass(frozen=True)
class Offers(Lengths):
    """One orderable punch for a job."""

    alterations: Index
    rank: Array


class Candidates:
    """A shop's catalog, seen by a batch of valid jobs."""

    def __init__(self, jobs: Jobs, shop: Shop, checks: Sequence[Check] = DECIDING) -> None:
        self.jobs, self.shop, self.catalog, self.series = jobs, shop, shop.catalog, shop.catalog.series
        self.load_case, self.checks = LoadCase(jobs, shop), checks
        self.narrowed = (
            jobs.ejector
            | (jobs.steel != ANY)
            | (jobs.style != ANY)
            | ~np.isnan(jobs.shank)
            | ~np.isnan(jobs.max_shank)
            | jobs.punch_maker.astype(bool)
        )
        # A headless punch, or an estimate of another maker's, is considered only when asked for.
        self.usual = ~headless(self.series.style) & ~self.series.on_request

    @cached_property
    def least_rank(self) -> Array:
        """For each series, a rank that none of its offers to these jobs is under."""
        rows, jobs = np.arange(len(self.series)), self.jobs
        wanted = np.nan_to_num(np.fmax(jobs.length, jobs.min_length)).min(initial=self.catalog.longest.max())
        listed = self.catalog.next_length(rows, np.minimum(wanted, self.catalog.longest))
        cut = np.where(self.series.offers_lc, wanted - HAIR, listed)
        rank = np.minimum(rank_of(*self.shop.costs(rows, listed, 0)), rank_of(*self.shop.costs(rows, cut, 1)))
        return np.asarray(rank * np.where(self.series.verified, 1.0, _UNVERIFIED))

    @cached_property
    def coating(self) -> Index:
        return coatings_named(self.jobs.punch_coating)

    @cached_property
    def of_maker(self) -> tuple[Index, Mask]:
        """For each job its row of the table, and the table: which series each `punch_maker` may use."""
        which, given = np.zeros(len(self.jobs), np.intp), self.jobs.punch_maker.astype(bool)
        names, found = np.unique(self.jobs.punch_maker[given], return_inverse=True)
        which[given] = found + 1
        table = [self.series.brand == name for name in names]
        return which, np.array([~self.series.on_request, *table])

    @cached_property
    def duties(self) -> Mask:
        """Whether each job's sheet suits a light-duty ball lock, and in a second row a heavy-duty one."""
        return np.array([suits_ball_lock(self.jobs, self.shop, heavy=heavy) for heavy in (False, True)])

    def _right_ball_lock(self, job: Index, row: Index) -> Mask:
        """Heavy duty only where the sheet needs it or the plate is its retainer; an ejector only if asked."""
        heavy, (light_suits, heavy_suits) = self.catalog.heavy_duty[row], self.duties[:, job]
        on_heavy = np.abs(self.jobs.plate[job] - self.shop.rules["heavy_retainer_mm"]) < HAIR
        light_will_do = light_suits & ~(on_heavy & self.catalog.in_inches[row])
        right_duty = np.where(heavy, heavy_suits & ~light_will_do, light_will_do)
        return np.asarray(right_duty & (self.jobs.ejector[job] | (self.series.pin_hole[row] == 0)))

    def _listing(self, pairs: Pairs) -> Index:
        return self.catalog.coating_listings[self.coating[pairs.job], pairs.row]

    def uncoated(self, pairs: Pairs) -> Mask:
        """The series is not listed with the coating that the job asks for."""
        return np.asarray(self._listing(pairs) == Listing.UNKNOWN)

    def unverified(self, pairs: Pairs) -> Mask:
        return np.asarray(~self.series.verified[pairs.row] | (self._listing(pairs) == Listing.CODE_ONLY))

    @cached_property
    def cut_tips(self) -> Array:
        """For each maker and job, the BC to order; NaN where the tip is too slender for it."""
        jobs, cut = self.jobs, []
        for sizing in (maker.sizing() for maker in MAKERS):
            wanted = np.maximum(up_to_step(jobs.tip_length, sizing.length_step_mm), sizing.least_cut_tip_mm)
            longest = sizing.longest_cut_tip(jobs.shape, jobs.tip_width)
            cut.append(np.where(wanted <= longest + HAIR, wanted, np.nan))
        return np.array(cut)

    def rows_for(self, job: Index) -> Index:
        """The series that any of these jobs, all of one shape, might use."""
        jobs, s = self.jobs, self.series
        rows = s.shape == jobs.shape[job[0]]
        rows &= self.catalog.longest >= np.nan_to_num(jobs.min_length[job]).min() - HAIR
        if not self.narrowed[job].any():
            return np.flatnonzero(rows & self.usual)
        maker, of_maker = self.of_maker
        rows &= of_maker[np.unique(maker[job])].any(axis=0)
        return np.flatnonzero(rows & (~headless(s.style) | np.isin(s.style, jobs.style[job])))

    def allowed(self, job: Index, row: Index) -> Mask:
        """Whether the job's maker, steel, style and shank let it use the series."""
        jobs, s = self.jobs, self.series
        if not self.narrowed[job].any():
            return np.asarray(self.usual[row])
        style, shank, (maker, of_maker) = s.style[row], self._shank(job, row), self.of_maker
        return np.asarray(
            np.where(jobs.style[job] == ANY, ~headless(style), style == jobs.style[job])
            & of_maker[maker[job], row]
            & ((style != Style.BALL_LOCK) | self._right_ball_lock(job, row))
            & ((jobs.steel[job] == ANY) | (jobs.steel[job] == s.steel[row]))
            & (~jobs.ejector[job] | has_ejector(style, s.pin_hole[row]))
            & ~(np.abs(shank - jobs.shank[job]) > HAIR)
            & ~(shank > jobs.max_shank[job] + HAIR)
        )

    def _shank(self, job: Index, row: Index) -> Array:
        return np.where(self.series.style[row] == Style.STRAIGHT, self.jobs.tip[job], self.series.shank[row])

    def pairs(self, job: Index, rows: Index) -> Pairs:
        jobs, s, catalog = self.jobs, self.series, self.catalog
        tip, width = jobs.tip[job, None], jobs.tip_width[job, None]
        in_range = (tip >= catalog.least_tip[rows] - HAIR) & (tip <= s.tip_max[rows] + HAIR)
        in_range &= width >= np.maximum(catalog.least_width[rows] - HAIR, s.pin_hole[rows] + HAIR)
        in_range &= self.load_case.tip.across[job, None] <= catalog.most_across[rows] + HAIR
        if catalog.least_radius[rows].any():
            in_range &= jobs.radius[job, None] >= catalog.least_radius[rows] - HAIR
        at_job, at_row = np.nonzero(in_range)
        job, row = job[at_job], rows[at_row]
        allowed, narrowed = self.usual[row], np.flatnonzero(self.narrowed[job])
        allowed[narrowed] = self.allowed(job[narrowed], row[narrowed])
        job, row = job[allowed], row[allowed]
        return Pairs(job, row, self._shank(job, row))

    def trial(self, pairs: Pairs) -> Trial:
        lengths = (pairs.length, pairs.tip_length) if isinstance(pairs, Lengths) else None
        return Trial(self.load_case, pairs.job, self.series, pairs.row, pairs.shank, lengths)

    def _hold(self, stage: Stage, pairs: Pairs, share: float) -> Mask:
        trial, hold = self.trial(pairs), np.ones(len(pairs), bool)
        for check in self.checks:
            if check.stage == stage:
                hold &= check.holds(trial, share)
        return hold

    def strong(self, pairs: Pairs, share: float = 1.0) -> Mask:
        """The checks that need no length use at most `share` of their limits. An unrated steel fails."""
        return self._hold(Stage.SERIES, pairs, share)

    def stiff(self, offers: Offers, share: float = 1.0) -> Mask:
        """The same, for the checks that need the lengths."""
        return self._hold(Stage.LENGTH, offers, share)

    def peak_stress(self, pairs: Pairs) -> Array:
        """The highest on the fatigue curve, which decides the life."""
        trial = self.trial(pairs)
        return np.asarray(np.fmax.reduce([check.measure(trial).demand for check in FATIGUE]))

    def offers(self, pairs: Pairs) -> Offers:
        """Each pair with its standard tip and with BC, in a standard length and with LC, where they exist."""
        sized = self._lengths(self._tips(pairs))
        pc = np.logical_or(*self.under_range(sized.job, sized.row))
        alterations = pc.astype(np.intp) + sized.bc + sized.lc
        if (straight := self.series.style[sized.row] == Style.STRAIGHT).any():
            free = self.load_case.stack.take(sized.job).free_length(sized.length)
            sized = sized.but(tip_length=np.where(straight, free, sized.tip_length))
        rank = rank_of(*self.shop.costs(sized.row, sized.length, alterations))
        rank *= _UNVERIFIED ** self.unverified(sized) * _WITHOUT_ITS_COATING ** self.uncoated(sized)
        return Offers(**vars(sized), alterations=alterations, rank=rank)

    def _tips(self, pairs: Pairs) -> Tips:
        s, wanted, no = self.series, self.jobs.tip_length[pairs.job], np.zeros(len(pairs), bool)
        straight = s.style[pairs.row] == Style.STRAIGHT
        standard = Tips(**vars(pairs), tip_length=np.where(straight, wanted, s.tip_length[pairs.row]), bc=no)
        cut = Tips(**vars(pairs), tip_length=self.cut_tips[s.maker[pairs.row], pairs.job], bc=~no)
        long_enough = standard.tip_length >= wanted - HAIR
        can_cut = s.offers_bc[pairs.row] & ~straight
        worth_cutting = can_cut & (np.abs(cut.tip_length - standard.tip_length) > HAIR)
        return Tips.join([standard.take(long_enough), cut.take(worth_cutting)])

    def _lengths(self, tips: Tips) -> Lengths:
        job, row, catalog, no = tips.job, tips.row, self.catalog, np.zeros(len(tips), bool)
        exact = self.jobs.length[job]  # NaN where any length will do
        least = np.fmax(exact, self.jobs.min_length[job])
        least = np.fmax(least, self.load_case.stack.take(job).least_length(tips.tip_length))
        least_altered = np.maximum(least, tips.tip_length + catalog.least_body[row])
        listed = catalog.next_length(row, np.where(tips.bc, least_altered, least))
        standard = Lengths(**vars(tips), length=listed, lc=no)
        cut = Lengths(**vars(tips), length=up_to_step(least_altered, catalog.length_step[row]), lc=~no)
        is_listed = np.isfinite(listed) & ~(listed > exact + HAIR)
        can_cut = np.isfinite(listed) & self.series.offers_lc[row] & ~(cut.length > exact + HAIR)
        worth_cutting = can_cut & (cut.length < listed - HAIR)
        return Lengths.join([standard.take(is_listed), cut.take(worth_cutting)])

    def under_range(self, job: Index, row: Index) -> tuple[Mask, Mask]:
        """Whether the tip needs PC, and its width WC."""
        jobs, s = self.jobs, self.series
        return jobs.tip[job] < s.tip_min[row] - HAIR, jobs.tip_width[job] < s.width_min[row] - HAIR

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
        examples, which = distinct_rows(
            len(offers),
            *(row, offers.length, offers.lc, offers.tip_length, offers.bc),
            *(column[job] for column in (jobs.tip, jobs.tip_width, jobs.radius, self.coating)),
        )
        specs = self._specs(offers.take(examples))
        return Punches(
            part_number=objects([spec.maker.write(spec) for spec in specs])[which],
            spec=objects(specs)[which],
            row=row,
            style=s.style[row],
            steel=s.steel[row],
            shape=jobs.shape[job],
            tip=jobs.tip[job],
            tip_width=jobs.tip_width[job],
            radius=jobs.radius[job],
            contour=jobs.contour[job],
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

    def _specs(self, offers: Offers) -> list[PunchSpec]:
        jobs, s, job, row = self.jobs, self.series, offers.job, offers.row
        shaped = jobs.shape[job] != Shape.ROUND
        pc, wc = self.under_range(job, row)
        coating = self.coating[job]
        coated = ~self.uncoated(offers)
        prefixes = np.array([*(each.prefix for each in coatings()), "", ""], object)
        fields = {
            "maker": objects(MAKERS)[s.maker[row]],
            "code": s.code[row],
            "shank": s.shank[row],
            "length": offers.length,
            "tip": jobs.tip[job],
            "width": np.where(shaped, jobs.tip_width[job], np.array(None)),
            "radius": np.where(jobs.shape[job] == Shape.ROUNDED, jobs.radius[job], np.array(None)),
            "tip_length": offers.tip_length,
            **{"lc": offers.lc, "pc": pc, "wc": wc & shaped, "bc": offers.bc},
            "prefix": np.where(coated, prefixes[coating], ""),
            "steel": np.where(s.spells_out_tip[row], s.steel_code[row], np.array(None)),
        }
        rows = zip(*(column.tolist() for column in fields.values()), strict=True)
        return [PunchSpec(**dict(zip(fields, each, strict=True))) for each in rows]
