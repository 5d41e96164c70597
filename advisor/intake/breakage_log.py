"""A breakage log: one row for each punch, with the shots it reached and what became of it."""

from dataclasses import replace
from functools import partial

import numpy as np

from advisor.calibration.evidence import Log
from advisor.calibration.used_punches import names_no_steel
from advisor.intake.jobs.part_numbers import read_used_punches
from advisor.intake.rows import Entries, Rows
from advisor.intake.table import Cell, Layout, Table
from advisor.intake.values.numbers import Notation, Span, read_measure, typed_text
from advisor.intake.values.scalars import read_count
from advisor.language.errors import InputError
from advisor.language.words import choices, meanings, name_key
from advisor.model.fields import JOB_FIELDS
from advisor.model.jobs import ANY
from advisor.shop.rules import threshold
from advisor.shop.shop import Shop

_NEEDED = ("part_number", "shots", "outcome")
LOG = Layout(("part_number", *JOB_FIELDS, "outcome"), key_fields=("part_number", "outcome"), kind="log")
_RELIABILITY = Span(0.5, 0.999)


def _outcome(cell: Cell, _: Notation) -> str:
    if outcome := meanings("outcome").get(name_key(typed_text(cell)).rstrip(".")):
        return outcome
    raise InputError("calibration.unknown_outcome", value=cell, choices=choices("outcome"))


def read_log(table: Table, rows: Rows, shop: Shop) -> Log:
    for name in _NEEDED:
        if name not in table.columns and not (name == "part_number" and "hole" in table.columns):
            raise InputError("calibration.no_column", field=name).at(table.place, name)
    # A log says what happened, which today's defaults cannot.
    jobs, numbers = read_used_punches(rows, replace(shop, file=None))
    outcome = rows.parse("outcome", _outcome)
    rows.fault_where(~outcome.given, "outcome", "calibration.needs_outcome", choices=choices("outcome"))
    # A job's default life is a wish, and no evidence.
    rows.fault_where(~jobs.gave("shots"), "shots", "calibration.needs_shots")
    # --steel yields to a part number. A row's own cell does not: there a clash is a slip.
    untold = np.array([number is None or names_no_steel(number) for number in numbers])
    applies = rows.parse("steel", lambda cell, _: cell).own | untold
    jobs = jobs.but(error=rows.error_column(), steel=np.where(applies, jobs.steel, ANY))
    # A job cannot have 0 shots, so these rows stay out of the fit, but nothing is wrong with them.
    shots = rows.parse("shots", partial(read_count, span=Span(0, np.inf), is_life=True)).numbers()
    unharmed = outcome.numbers(lambda word: word in ("running", "removed")) == 1
    unused = np.flatnonzero((shots == 0) & unharmed).tolist()
    for row in unused:
        rows.errors.pop(row, None)
    return Log(jobs, numbers, outcome.each(), unused)


def _reliability(cell: Cell, notation: Notation) -> float:
    value = read_measure(cell, notation, {"%": 1.0}, bare=1.0, span=Span(-1e300, 1e300), like="90%")
    share = value / 100 if value > 1 or "%" in typed_text(cell) else value
    if not _RELIABILITY.holds(share):
        low, high = _RELIABILITY.low * 100, _RELIABILITY.high * 100
        raise InputError("calibration.reliability_range", value=cell, low=low, high=high)
    return round(share, 9)


def read_reliability(given: Entries) -> float:
    """As a share. 90, 90% and 0.9 are the same."""
    return given.read("reliability", _reliability) or threshold("default_reliability")
