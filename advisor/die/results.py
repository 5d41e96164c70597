"""A die's set as answers: one row for each different hole and punch."""

from dataclasses import replace

import numpy as np

from advisor.checks.rating import rate
from advisor.die.job import DieJob, first_of, numbered
from advisor.die.punch_set import PunchSet
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.arrays import Index, Objects, objects
from advisor.model.jobs import ANY, Jobs
from advisor.selection.cheapest import cheapest
from advisor.selection.results import Results, Status
from advisor.selection.select import select_punches
from advisor.shop.shop import Shop


def die_results(job: DieJob, kind: Index, chosen: PunchSet, shop: Shop) -> tuple[Results, Index]:
    """The answers, with unread rows last, and each hole's row among them."""
    row = numbered([list(each) for each in zip(kind.tolist(), chosen.punches.part_number, strict=True)])
    first = first_of(row)
    jobs = job.jobs.take(first).but(quantity=np.bincount(row), readings=_readings(job, row, chosen))
    if not np.isnan(chosen.length):
        jobs = jobs.but(length=chosen.length)
    jobs = Jobs.join([jobs, job.unread])
    jobs = jobs.but(id=[f"P{number}" for number in range(1, len(jobs) + 1)])
    special = np.flatnonzero(jobs.valid & (jobs.shape == ANY))

    # A special is kept out of the search as a faulty row would be.
    faults = jobs.error.copy()
    faults[special] = objects([(InputError("die.special_hole"),)] * len(special))
    alone = select_punches(jobs.but(error=faults), shop)
    made = np.flatnonzero(chosen.punches.present[first])
    punches = alone.punches.put(made, chosen.punches.take(first[made]))
    status = alone.status.copy()
    status[special] = Status.NO_FIT
    problems = alone.problems | {
        at: [Message("die.special", perimeter=jobs.contour[at].section.perimeter[0])]
        for at in special.tolist()
    }
    results = Results(
        jobs,
        shop,
        status,
        punches,
        rate(jobs, punches, shop),
        problems,
        alone.remedies,
    )
    return _with_other_lengths(results, job.jobs.take(first), chosen.length), row


def _with_other_lengths(results: Results, asked: Jobs, length: float) -> Results:
    """Say so where it is only the common length that leaves a hole without a punch."""
    unmet = np.flatnonzero((results.status == Status.NO_FIT) & (results.jobs.shape != ANY))
    free, problems = cheapest(asked.take(unmet), results.shop), dict(results.problems)
    for at in np.flatnonzero(free.present).tolist():
        cause = Message("die.other_length", length=length, part=free.part_number[at])
        problems[int(unmet[at])] = [cause, *problems[int(unmet[at])]]
    return replace(results, problems=problems)


def _readings(job: DieJob, row: Index, chosen: PunchSet) -> Objects:
    readings = [job.jobs.readings[hole] or () for hole in first_of(row)]
    for key, holes in (("die.other_station", chosen.station > 1), ("die.dearer", chosen.dearer)):
        for at in np.unique(row[holes]).tolist():
            named = some_of(job.jobs.id[holes & (row == at)].tolist())
            readings[at] = (*readings[at], Message(key, holes=named))
    return objects([each or None for each in readings])
