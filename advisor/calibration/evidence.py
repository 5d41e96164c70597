"""From a log's rows to the stress that each tip and shoulder bore, and for how long."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advisor.calibration.used_punches import names_no_steel, rate_used
from advisor.catalog.punch_spec import PunchSpec
from advisor.language.voice import Message
from advisor.model.arrays import Array, Columns, Index, Mask, Objects
from advisor.model.jobs import Jobs
from advisor.selection.results import Results
from advisor.shop.rules import threshold
from advisor.shop.shop import Shop

# Where the row and its part number disagree, one of them gives a wrong stress or a wrong curve.
_CONTRADICTIONS = {
    "wrong_tip": "hole",
    "wrong_steel": "steel",
    "wrong_shank": "shank",
    "wrong_style": "style",
    "no_ejector": "ejector",
}
# A row, the field at fault, and why.
Fault = tuple[int, str, Message]


@dataclass(frozen=True)
class Log:
    jobs: Jobs  # `shots` are those reached
    numbers: Sequence[PunchSpec | None]  # None for a punch that is given by its sizes
    outcome: Objects
    # Rows with no shots yet, which are neither evidence nor faults.
    unused: Sequence[int] = ()


@dataclass(frozen=True)
class Sections(Columns):
    """Tips and shoulders. A punch that broke in one is a survivor in the other."""

    row: Index
    steel: Index
    shoulder: Mask
    stress: Array
    shots: Array
    broke: Mask


@dataclass(frozen=True)
class Evidence:
    log: Log
    results: Results
    sections: Sections
    faults: list[Fault]


def gather(log: Log, shop: Shop) -> Evidence:
    """A punch that the catalog does not offer, or that fails its checks, is evidence like any other."""
    jobs = log.jobs
    results = rate_used(jobs, log.numbers, shop)
    faults = [
        (row, *fault)
        for row in np.flatnonzero(jobs.valid).tolist()
        if (fault := _fault(results, row, log.outcome[row]))
    ]
    usable = np.setdiff1d(np.flatnonzero(jobs.valid), [row for row, _, _ in faults]).astype(np.intp)
    both = Sections.join(
        [
            Sections(
                row=usable,
                steel=results.punches.steel[usable],
                shoulder=np.full(len(usable), name == "shoulder"),
                stress=stress[usable],
                shots=jobs.shots[usable],
                broke=log.outcome[usable] == name,
            )
            for name, stress in (
                ("tip", results.ratings["tip"].demand),
                ("shoulder", results.ratings["shoulder"].demand),
            )
        ]
    )
    return Evidence(log, results, both.take(~np.isnan(both.stress)), faults)


def _fault(results: Results, row: int, outcome: str) -> tuple[str, Message] | None:
    problems, ratings = list(results.problems_of(row)), results.ratings
    if np.isnan(results.punches.tip[row]):
        if not problems:  # a button die or a spring
            return "part_number", Message("diagnose.no_sizes")
        if problems[-1].key in ("parts.code", "parts.code_near"):
            return "part_number", Message("calibration.unknown_series", reason=problems[-1])
        return "part_number", Message("calibration.no_sizes", reason=problems[-1])
    if names_no_steel(results.punches.spec[row]):
        return "steel", Message("calibration.needs_steel")
    for problem in problems:
        if problem.code in _CONTRADICTIONS:
            return _CONTRADICTIONS[problem.code], problem
    if outcome == "shoulder" and np.isnan(ratings["shoulder"].demand[row]):
        return "outcome", Message("calibration.no_shoulder")
    stress = ratings.peak_stress[row]
    if stress > threshold("most_logged_mpa"):
        return "thickness", Message("calibration.stress_unlikely", stress=stress)
    return None
