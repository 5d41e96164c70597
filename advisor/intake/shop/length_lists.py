"""A catalog's cell of lengths: `40 50 60`, `40-100`, `2 1/2, 2 3/4`."""

import re

from advisor.intake.table import Cell
from advisor.intake.values.lengths import LENGTH_UNITS, read_length
from advisor.intake.values.numbers import Notation, Span, typed_text
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR

_LENGTH = Span(5, 999, "mm")
_RANGE_STEP_MM = 10
_UNIT = "|".join(map(re.escape, sorted(LENGTH_UNITS, key=len, reverse=True)))
# Only the inch fractions in their lowest terms: 40/50 and 2/3/4 are lists.
_FRACTION = r"\d[ -]\d?[13579][/⁄](?:2|4|8|16|32|64)(?![\d/.])"
# A comma is a decimal mark beside a single digit, and else parts two lengths.
_SIZE = rf"{_FRACTION}|\d*\.\d+|\d,\d{{1,3}}(?![\d,.])|\d+(?:,\d(?![\d,.]))?"
_ITEM = re.compile(
    rf"l?({_SIZE}) ?({_UNIT})?(?: ?(?:[-~〜]|\.\.\.?|to) ?({_SIZE}) ?({_UNIT})?)?(?![\d.-])[\s;,/|、・()]*"
)
_DASHED_LIST = re.compile(r"\d+(?:-\d+){2,}")


def read_lengths(cell: Cell, notation: Notation) -> tuple[float, ...]:
    """A range goes in steps of 10 mm, as in the makers' tables.

    >>> read_lengths("(35) 40-60", Notation()), read_lengths("2, 2 1/2 in", Notation())
    ((35.0, 40.0, 50.0, 60.0), (50.8, 63.5))
    """
    items = _items(cell, notation)
    shared = _shared_unit(items, notation)
    lengths: list[float] = []
    end_of_range = 0.0
    for low, low_unit, high, high_unit in items:
        first = read_length(f"{low} {low_unit or high_unit or shared}", notation, _LENGTH)
        last = read_length(f"{high} {high_unit or low_unit or shared}", notation, _LENGTH) if high else first
        steps = round((last - first) / _RANGE_STEP_MM)
        # A smaller figure after a range is most likely its step.
        if steps < 0 or abs(first + steps * _RANGE_STEP_MM - last) > HAIR or first < end_of_range:
            raise InputError("catalogs.length_range", value=cell)
        end_of_range = last if high else end_of_range
        lengths += [round(first + step * _RANGE_STEP_MM, 6) for step in range(steps + 1)]
    return tuple(sorted(set(lengths)))


def _items(cell: Cell, notation: Notation) -> list[tuple[str, ...]]:
    """(size, its unit, the size that ends its range, that one's unit)"""
    text = _DASHED_LIST.sub(lambda found: found[0].replace("-", " "), typed_text(cell).lstrip("(, "))
    without_fractions = re.sub(_FRACTION, "0", text)
    odd_fraction = re.search(r"\d \d+[/⁄]\d", without_fractions)
    decimal_or_list = notation.decimal_comma and re.search(r"(?<![\d,])\d\d+,\d\d(?![\d,])", text)
    found = list(_ITEM.finditer(text))
    if odd_fraction or decimal_or_list or sum(len(item[0]) for item in found) != len(text):
        raise InputError("catalogs.lengths", value=cell)
    return [item.groups("") for item in found]


def _shared_unit(items: list[tuple[str, ...]], notation: Notation) -> str:
    """A unit after the last size alone is that of all. With none anywhere, a fraction means inches."""
    units = [unit for item in items for unit in item[1::2] if unit]
    if len(units) == 1 and any(items[-1][1::2]):
        return units[0]
    has_fraction = any(re.fullmatch(_FRACTION, item[0]) for item in items)
    return "in" if has_fraction and not units and not notation.header_unit else ""
