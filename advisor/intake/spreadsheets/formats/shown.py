"""Handing a number on as its cell shows it, but at full precision."""

import math
from dataclasses import replace
from fractions import Fraction

from advisor.intake.spreadsheets.cells import LENGTH_FIELDS, WORD_FIELDS, number_text, some
from advisor.intake.spreadsheets.grid import Grid, Suffix, index_of
from advisor.intake.spreadsheets.headers.vocabulary import names_role
from advisor.intake.table import Table
from advisor.intake.values.money import read_currency
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError

_LARGEST_DENOMINATOR = 99


def apply_formats(grid: Grid, table: Table) -> Table:
    suffixes = dict(grid.marks.suffixes)
    if not suffixes:
        return table
    for merge in grid.marks.merges:
        if shared := suffixes.get((merge.top, merge.column)):
            suffixes.update({(grid.row_numbers[i], merge.column): shared for i in grid.rows_below(merge)})
    read = [(name, column) for name, column in table.columns.items() if name != "id"]
    read += [("tolerance", c) for c in table.carried if names_role(c.header, "tolerance", "hole_tolerance")]
    numbers = {grid.letter(index): number for index, number in enumerate(grid.column_numbers)}
    targets = {numbers[column.letter]: (name, column) for name, column in read}
    unmarked: dict[str, list[int]] = {}
    for (number, place), suffix in suffixes.items():
        if place not in targets or (row := index_of(table.row_numbers, number)) is None:
            continue
        name, column = targets[place]
        value = column.cells[row]
        if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
            continue
        shown = suffix.for_value(value)
        if shown is None or not _matters(shown, name):
            continue
        text = with_suffix(
            value, shown._replace(fraction=shown.fraction and name in LENGTH_FIELDS), name, table
        )
        if shown.text or shown.prefix or "/" in text:
            column.cells[row] = text
        elif shown.fraction and name in LENGTH_FIELDS and not column.unit:
            unmarked.setdefault(column.header, []).append(number)
    notices = [Doubt("sheets.not_a_fraction", header=h, rows=some(sorted(r))) for h, r in unmarked.items()]
    return replace(table, notices=table.notices + notices)


def _matters(suffix: Suffix, name: str) -> bool:
    if suffix.scale != 1:
        return name == "clearance"
    if name in ("price", "alteration_price"):
        # A money format follows the computer's region as often as the price, so it names no currency.
        try:
            read_currency((suffix.prefix + suffix.text).strip("()-., "))
        except InputError:
            return True
        return False
    return True


def with_suffix(value: float, suffix: Suffix, name: str, table: Table) -> str:
    text = (suffix.fraction and _fraction(value)) or number_text(value * suffix.scale, table.decimal_comma)
    space = " " if suffix.text not in ("", "%") and name not in WORD_FIELDS else ""
    return (suffix.prefix.removesuffix("+") if value < 0 else suffix.prefix) + text + space + suffix.text


def _fraction(value: float) -> str | None:
    """
    >>> _fraction(1.25), _fraction(0.046875), _fraction(1.27), _fraction(2)
    ('1 1/4', '3/64', None, None)
    """
    whole, part = divmod(Fraction(value).limit_denominator(_LARGEST_DENOMINATOR), 1)
    if value < 0 or not part or not math.isclose(whole + part, value, rel_tol=1e-12):
        return None
    return f"{whole} {part}" if whole else str(part)
