"""A die's set as answers: one row for each different hole, punch and button."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.failures import failed_checks
from advisor.checks.job_fit import misfits
from advisor.checks.rating import rate
from advisor.checks.trial import LoadCase
from advisor.die.job import DieJob, first_of, kinds_of
from advisor.die.specials import as_saved, special_punches, special_remedies
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index, Mask, Objects, objects
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.purchasing.check_number import check_punches
from advisor.selection.cheapest import cheapest
from advisor.selection.results import Results, Status, status_of
from advisor.selection.select import select_punches
from advisor.shop.shop import Shop


def die_results(
    job: DieJob, cuts: Jobs, punches: Punches, length: float, remarks: Mapping[str, Mask], shop: Shop
) -> tuple[Results, Index]:
    """The answers, with unread rows last, and each cut's row among them.

    `remarks` are the labels of notes, and the cuts that each is about.
    """
    pins = [job.pinned.get(name) for name in cuts.id]
    # A compound die's blanking punches hold the openings of their own holes, so no two are alike.
    own = [at if job.is_compound and at >= len(job.jobs) else None for at in range(len(cuts))]
    made = [as_saved(punches, at, shop) for at in range(len(cuts))]
    row = kinds_of(cuts, pins, own, made)
    first = first_of(row)
    asked = cuts.take(first).but(quantity=np.bincount(row), readings=_readings(cuts, row, remarks))
    jobs = Jobs.join([asked if np.isnan(length) else asked.but(length=length), job.unread])
    jobs = jobs.but(id=_punch_ids(job, cuts.id.tolist(), made, row, len(jobs)))
    pinned = {at: pin for at, cut in enumerate(first.tolist()) if (pin := pins[cut])}

    results = _rated(jobs, punches.take(first).spread(np.arange(len(first)), len(jobs)), list(pinned), shop)
    results = _with_other_lengths(results, asked, length)
    return (_with_pins(results, pinned) if pinned else results), row


def _punch_ids(job: DieJob, cuts: list[str], punches: Sequence[object], row: Index, rows: int) -> list[str]:
    """Where the holes of one punch part ways, its ID stays with those that have changed least."""
    claims = Counter[tuple[bool, bool, int, int]]()
    for name, punch, own_row in zip(cuts, punches, row.tolist(), strict=True):
        if (cut := job.former.get(name)) and cut.punch_id:
            is_other_punch = not cut.chosen or cut.chosen.punch != punch
            is_decided = name in job.pinned or bool(getattr(cut, "job", None))
            claims[is_other_punch, is_decided, own_row, cut.punch_id] += 1
    ids: dict[int, int] = {}
    taken = set()
    for *_, own_row, number in sorted(claims, key=lambda claim: (claim[:2], -claims[claim], claim[3])):
        if own_row not in ids and number not in taken:
            ids[own_row] = number
            taken.add(number)
    unused = count(max([job.punch_ids_used, *(cut.punch_id or 0 for cut in job.former.values())]) + 1)
    return [f"P{ids.get(each) or next(unused)}" for each in range(rows)]


def _rated(jobs: Jobs, chosen: Punches, pinned: Sequence[int], shop: Shop) -> Results:
    """Only cuts with no punch are searched again, for the cause and the remedies."""
    unmade = jobs.valid & ~chosen.present & ~np.isin(np.arange(len(jobs)), pinned)
    searched = unmade & (jobs.shape != ANY)
    rows, punches, causes, remedies = np.flatnonzero(searched), chosen, {}, []
    if rows.size:
        alone = select_punches(jobs.take(rows), shop)
        punches, remedies = chosen.put(rows, alone.punches), [each.of_rows(rows) for each in alone.remedies]
        causes = {int(rows[at]): found for at, found in alone.problems.items()}
    ratings = rate(jobs, punches, shop)
    # A free-form cut has no standard shape for its punch to match.
    unsuited = misfits(jobs.but(shape=np.where(jobs.shape == ANY, chosen.shape, jobs.shape)), chosen, shop)
    status = status_of(jobs, ratings, unsuited, no_fit=unmade)
    weak = failed_checks(jobs, punches, ratings, shop)
    problems = {row: [*unsuited.get(row, []), *weak.get(row, [])] for row in {*unsuited, *weak}} | causes
    if (free_form := np.flatnonzero(unmade & ~searched)).size:
        problems |= {at: [free_form_cause(jobs.take([at]), shop)] for at in free_form.tolist()}
        remedies += [each.of_rows(free_form) for each in special_remedies(jobs.take(free_form), shop)]
    return Results(jobs, shop, status, punches, ratings, problems, remedies)


def free_form_cause(job: Jobs, shop: Shop) -> Message:
    """Why a free-form cut has no punch on the order."""
    if special_punches(job, shop).present[0]:
        return Message("die.special", perimeter=job.section.perimeter[0])
    load_case = LoadCase(job, shop)
    stress, limits = load_case.solid_stress[0], load_case.limits[0]
    limit = np.nanmax(limits) if job.steel[0] == ANY else limits[job.steel[0]]
    if stress > limit:
        return Message("die.special_breaks", stress=stress, limit=limit, shots=job.shots[0])
    return Message("die.special_ejector" if job.ejector[0] else "die.special_none")


def _with_other_lengths(results: Results, asked: Jobs, length: float) -> Results:
    """Say so where it is only the common length that leaves a hole without a punch."""
    unmet = np.flatnonzero((results.status == Status.NO_FIT) & (results.jobs.shape != ANY))
    if not unmet.size:
        return results
    free, problems = cheapest(asked.take(unmet), results.shop), dict(results.problems)
    for at in np.flatnonzero(free.present).tolist():
        cause = Message("die.other_length", length=length, part=free.part_number[at])
        problems[int(unmet[at])] = [cause, *problems[int(unmet[at])]]
    return replace(results, problems=problems)


def _with_pins(results: Results, pinned: Mapping[int, PunchSpec]) -> Results:
    """A pinned number is judged as `check` judges it, and stays whatever the verdict."""
    rows, jobs, shop = np.array(list(pinned)), results.jobs, results.shop
    checked = check_punches(jobs.take(rows), list(pinned.values()), shop)
    assert checked.named
    status, problems, readings = results.status.copy(), dict(results.problems), jobs.readings.copy()
    status[rows] = checked.status
    for at, row in enumerate(pinned):
        problems[row] = checked.problems.get(at, [])
        if abs(checked.punches.length[at] - jobs.length[row]) > HAIR:
            problems[row] = [Message("die.pin_length", length=jobs.length[row]), *problems[row]]
        readings[row] = (*(readings[row] or ()), *checked.named.remarks[at]) or None
        if status[row] == Status.OK and not checked.ratings.passes[at]:
            status[row], problems[row] = Status.UNRATED, [Message("die.pin_unrated")]
    punches = results.punches.put(rows, checked.punches)
    return replace(
        results,
        jobs=jobs.but(readings=readings),
        status=status,
        punches=punches,
        ratings=rate(jobs, punches, shop),
        problems=problems,
        pinned=tuple(pinned),
        remedies=[*results.remedies, *(each.of_rows(rows) for each in checked.remedies)],
    )


def _readings(cuts: Jobs, row: Index, remarks: Mapping[str, Mask]) -> Objects:
    readings = [cuts.readings[cut] or () for cut in first_of(row)]
    for key, holes in remarks.items():
        holes = np.pad(holes, (0, len(cuts) - len(holes)))
        for at in np.unique(row[holes]).tolist():
            readings[at] = (*readings[at], Message(key, holes=some_of(cuts.id[holes & (row == at)].tolist())))
    return objects([each or None for each in readings])
