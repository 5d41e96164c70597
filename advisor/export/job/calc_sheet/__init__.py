"""Calculation sheets: two A4 pages a job, with live formulas, for a checker to follow and sign."""

import math
from collections.abc import Sequence
from unicodedata import category

import numpy as np

from advisor.export.formats.excel.workbook import Worksheet
from advisor.export.job.advice import advise
from advisor.export.job.calc_sheet.sheet import CalculationSheet
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice
from advisor.selection.results import Results

_LONGEST_NAME = 31


def calculation_sheets(results: Results, rows: Sequence[int], voice: Voice) -> list[Worksheet]:
    """One for each of `rows` that has a rated punch, or a nearest one. `left_out` names the others."""
    rated = [row for row in rows if _is_rated(results, row)]
    if not rated:
        return []
    names = (
        [voice("calcsheet.sheet")]
        if len(results) == 1
        else _sheet_names([voice("calcsheet.sheet_of", id=results.jobs.id[row]) for row in rated])
    )
    each = zip(names, rated, advise(results, voice, np.array(rated)), strict=True)
    return [CalculationSheet(name, results, row, advice, voice) for name, row, advice in each]


def left_out(results: Results, rows: Sequence[int], voice: Voice) -> list[Message]:
    """A notice, if any of `rows` gets no sheet."""
    ids = [results.jobs.id[row] for row in rows if not _is_rated(results, row)]
    return [Message("calcsheet.left_out", ids=some_of(ids))] if ids else []


def _is_rated(results: Results, row: int) -> bool:
    """The sheet's formulas and charts are for the standard shapes."""
    return not math.isnan(results.ratings.force[row]) and results.punches.contour[row] is None


def _sheet_names(wanted: list[str]) -> list[str]:
    """Names that Excel takes, and that differ in more than case.

    >>> _sheet_names(["Calc a/1", "Calc A?1"])
    ['Calc a_1', 'Calc A_1 (2)']
    """
    names: dict[str, str] = {}
    for text in wanted:
        plain = "".join(c if c in " .-" or (category(c)[0] in "LMN" and c <= "\uffff") else "_" for c in text)
        name, count = plain[:_LONGEST_NAME].strip(), 1
        while name.casefold() in names:
            count += 1
            name = f"{plain[: _LONGEST_NAME - len(f' ({count})')]} ({count})"
        names[name.casefold()] = name
    return list(names.values())
