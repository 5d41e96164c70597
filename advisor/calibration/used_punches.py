"""Rating the punches that have run in a die: by part number, or by sizes and steel if made in-house."""

from collections.abc import Sequence

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.failures import failed_checks
from advisor.checks.job_fit import in_place, misfits
from advisor.checks.rating import rate
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.purchasing.check_number import check_punches
from advisor.selection.made_to_order import specified
from advisor.selection.results import NamedPunches, Results, status_of
from advisor.shop.shop import Shop, bundled_catalog


def names_no_steel(number: PunchSpec | None) -> bool:
    return bool(number and number.meaning and number.steel is None)


def rate_used(jobs: Jobs, numbers: Sequence[PunchSpec | None], shop: Shop) -> Results:
    """A valid row with no number is a punch of the job's own hole, steel, style, shank and lengths."""
    numbers = [
        number._replace(steel=shop.steels.name[steel])
        if number and names_no_steel(number) and steel != ANY
        else number
        for number, steel in zip(numbers, jobs.steel, strict=True)
    ]
    by_sizes = jobs.valid & np.array([number is None for number in numbers])
    if not by_sizes.any():
        return check_punches(jobs, numbers, shop)
    own = _by_sizes(jobs.take(by_sizes), shop)
    if by_sizes.all():
        return own
    rest = check_punches(jobs.take(~by_sizes), [numbers[row] for row in np.flatnonzero(~by_sizes)], shop)
    rows = np.concatenate([np.flatnonzero(by_sizes), np.flatnonzero(~by_sizes)])
    order = np.argsort(rows)
    jobs, punches = Jobs.join([own.jobs, rest.jobs]), Punches.join([own.punches, rest.punches])
    jobs, punches = jobs.take(order), punches.take(order)
    problems = own.problems | {len(own) + row: found for row, found in rest.problems.items()}
    status = np.concatenate([own.status, rest.status])[order]
    by_row = {int(rows[at]): found for at, found in problems.items()}
    return Results(jobs, shop, status, punches, rate(jobs, punches, shop), by_row)


def _by_sizes(jobs: Jobs, shop: Shop) -> Results:
    style = np.where(jobs.style == ANY, np.where(jobs.ejector, Style.EJECTOR, Style.SHOULDER), jobs.style)
    shank = np.where(style == Style.STRAIGHT, jobs.section.across, jobs.shank)
    punches = in_place(jobs, _with_bores(specified(jobs, jobs.steel, style, shank, shop)), shop)
    ratings = rate(jobs, punches, shop)
    unsuited, weak = misfits(jobs, punches, shop), failed_checks(jobs, punches, ratings, shop)
    status = status_of(jobs, ratings, unsuited)
    problems = {row: [*unsuited.get(row, []), *weak.get(row, [])] for row in np.flatnonzero(status).tolist()}
    remarks = [_remarks(jobs, punches, row) for row in range(len(jobs))]
    named = NamedPunches(np.zeros(len(jobs), bool), objects([()] * len(jobs)), objects(remarks))
    return Results(jobs, shop, status, punches, ratings, problems, named=named)


def _remarks(jobs: Jobs, p: Punches, row: int) -> tuple[Message, ...]:
    found = [Message("diagnose.in_house")]
    if not (jobs.gave("length")[row] and (jobs.gave("tip_length")[row] or p.style[row] == Style.STRAIGHT)):
        found.append(Message("diagnose.lengths_assumed", length=p.length[row], tip_length=p.tip_length[row]))
    if p.pin_hole[row]:
        found.append(Message("notes.bore_estimated", pin_hole=p.pin_hole[row], screw=p.screw[row]))
    return tuple(found)


def _with_bores(punches: Punches) -> Punches:
    """An ejector punch is given the bores of the catalog's nearest shank, kept within its own steel."""
    series = bundled_catalog().series
    alike = np.flatnonzero(series.style == Style.EJECTOR)
    like = alike[np.abs(series.shank[alike] - punches.shank[:, None]).argmin(axis=1)]
    bored = punches.style == Style.EJECTOR
    return punches.but(
        pin_hole=bored * np.minimum(series.pin_hole[like], punches.tip_width / 2),
        screw=bored * np.minimum(series.screw[like], 0.7 * punches.shank),
    )
