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
# Sixteenths at the finest, with an odd numerator: 40/50 and 2/3/4 are lists.
_FRACTION = r"(?:1[/⁄]2|[13][/⁄]4|[1357][/⁄]8|1?[13579][/⁄]16)(?![\d/.])"
# A comma before one digit is a decimal mark; before more, only where the file shows that it is.
_SIZE = r"(?:\d+[ -]{fraction}|{fraction}|\d*\.\d+|\d+(?:,\d{decimals}(?![\d,.]))?)"
_BETWEEN = re.compile(r"[\s;,/|、・()]*")


def _item(notation: Notation) -> re.Pattern[str]:
    size = _SIZE.format(fraction=_FRACTION, decimals="{1,3}" if notation.decimal_comma else "")
    return re.compile(rf"l?({size}) ?({_UNIT})?(?: ?(?:[-~〜]|\.\.\.?|to) ?({size}) ?({_UNIT})?)?")


def read_lengths(cell: Cell, notation: Notation) -> tuple[float, ...]:
    """A range goes in steps of 10 mm, as in the makers' tables. A unit after the last size is that of all.

    >>> read_lengths("(35) 40-60", Notation()), read_lengths("2, 2 1/2 in", Notation())
    ((35.0, 40.0, 50.0, 60.0), (50.8, 63.5))
    """
    text, item, items = typed_text(cell), _item(notation), []
    while text := text[_skipped(text) :]:
        if not (found := item.match(text)) or text[found.end() :].startswith("."):
            raise InputError("catalogs.lengths", value=cell)
        items.append(found.groups(""))
        text = text[found.end() :]
    units = [unit for each in items for unit in each[1::2] if unit]
    shared = units[0] if len(units) == 1 and (items[-1][3] or items[-1][1]) else ""
    lengths: set[float] = set()
    for low, low_unit, high, high_unit in items:
        first = _length(low, low_unit or high_unit or shared, notation)
        last = _length(high, high_unit or low_unit or shared, notation) if high else first
        steps = round((last - first) / _RANGE_STEP_MM)
        if steps < 0 or abs(first + steps * _RANGE_STEP_MM - last) > HAIR:
            raise InputError("catalogs.length_range", value=cell)
        lengths.update(round(first + step * _RANGE_STEP_MM, 6) for step in range(steps + 1))
    return tuple(sorted(lengths))


def _skipped(text: str) -> int:
    found = _BETWEEN.match(text)
    return found.end() if found else 0


def _length(size: str, unit: str, notation: Notation) -> float:
    return read_length(f"{size} {unit}".strip(), notation, _LENGTH)
