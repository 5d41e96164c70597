"""From a log's rows to the stress that each tip and shoulder bore, and for how long."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.language.voice import Message
from advisor.model.arrays import Array, Columns, Index, Mask, Objects
from advisor.model.jobs import ANY, Jobs
from advisor.purchasing.check_number import check_punches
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
    numbers: Sequence[PunchSpec | None]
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
    numbers = [
        _with_steel(number, steel, shop) for number, steel in zip(log.numbers, jobs.steel, strict=True)
    ]
    results = check_punches(jobs, numbers, shop)
    faults = [
        (row, *fault)
        for row in np.flatnonzero(jobs.valid).tolist()
        if (fault := _fault(results, row, numbers[row], log.outcome[row]))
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


def names_no_steel(number: PunchSpec | None) -> bool:
    return bool(number and number.meaning and number.steel is None)


def _with_steel(number: PunchSpec | None, steel: int, shop: Shop) -> PunchSpec | None:
    if number and names_no_steel(number) and steel != ANY:
        return number._replace(steel=shop.steels.name[steel])
    return number


def _fault(results: Results, row: int, number: PunchSpec | None, outcome: str) -> tuple[str, Message] | None:
    problems, ratings = list(results.problems_of(row)), results.ratings
    if np.isnan(results.punches.tip[row]):
        if problems[-1].key in ("parts.code", "parts.code_near"):
            return "part_number", Message("calibration.unknown_series", reason=problems[-1])
        return "part_number", Message("calibration.no_sizes", reason=problems[-1])
    if names_no_steel(number):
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
