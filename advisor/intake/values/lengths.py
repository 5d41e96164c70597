"""Lengths, sheet thicknesses and die clearances, in mm."""

import re
from typing import NamedTuple

from advisor.intake.table import Cell
from advisor.intake.values.numbers import (
    Notation,
    Span,
    decimal_mark,
    header_size,
    read_number,
    split_unit,
    typed_text,
)
from advisor.language.errors import InputError
from advisor.model.jobs import Sheet
from advisor.model.units import INCH
from advisor.tables.materials import gauge_table

LENGTH_UNITS = {
    **dict.fromkeys(("mm", "m/m", "millimeter", "millimetre", "millimeters", "millimetres"), 1.0),
    **dict.fromkeys(("มม", "มิล", "มิลลิเมตร", "ミリ", "毫米"), 1.0),
    **dict.fromkeys(("cm", "ซม", "厘米"), 10.0),
    **dict.fromkeys(("um", "μm", "micron", "microns"), 0.001),
    **dict.fromkeys(('"', "in", "inch", "inches", "นิ้ว", "インチ", "英寸", "zoll"), INCH),
    **dict.fromkeys(("thou", "mil", "mils"), INCH / 1000),
    "m": 1000.0,
}
THICKNESS = Span(0.005, 100, "mm")
# In Thailand and Britain "3 mil" is 3 mm, so a small number of mils is not taken as thou.
_MIL_MAY_BE_MM = 6
_GAUGE_WORD = r"(?:ga|gauge|gage|g|番|เบอร์)\.?"
_GAUGE = re.compile(rf"#?(\d{{1,2}}) ?-?{_GAUGE_WORD}|(?:#|{_GAUGE_WORD}) ?(\d{{1,2}})")
_THICKNESS_MARKS = re.compile(
    r"^(?:t|s|thk\.?|板厚|厚|หนา) ?[=:]? ?(?=[\d.,])|(?<![a-ln-z]) ?(?:t|thk\.?|thick|厚)$| (?:thk\.?|thick)$"
)
_TOTAL = re.compile(r"total|both sides|両側|双边|双面|gesamt|รวม")
_PER_SIDE = re.compile(r"(?:per|each|/) ?side|片側|单边|单面|(?:je|pro) seite|ต่อข้าง|(?<=%) ?(?:of )?t\b")


class Gauge(NamedTuple):
    number: int


class Clearance(NamedTuple):
    """Per side: a share of the sheet, or else mm."""

    share: float
    length: float


def bare_length(notation: Notation) -> float:
    return header_size(notation, LENGTH_UNITS) or (INCH if notation.units == "inch" else 1.0)


def length_size(number: str, unit: str, notation: Notation, typed: Cell) -> float:
    """The size in mm of a length's unit. Halves to sixty-fourths with no unit anywhere are inches."""
    if not unit:
        if "/" not in number or bare_length(notation) == INCH:
            return bare_length(notation)
        if header_size(notation, LENGTH_UNITS) is None and re.search("/(2|4|8|16|32|64)$", number):
            return INCH
        raise InputError("values.bare_fraction", value=typed)
    if unit not in LENGTH_UNITS:
        raise InputError("values.unknown_unit", value=typed, like='1.2 mm, 0.048 in, 3/32"')
    if unit == "mil" and read_number(number, False) <= _MIL_MAY_BE_MM:
        raise InputError("values.mil", value=typed)
    return LENGTH_UNITS[unit]


def _length(text: str, cell: Cell, notation: Notation, span: Span) -> float:
    sign, number, unit = split_unit(text, cell)
    size = length_size(number, unit, notation, cell)
    return span.checked(round(sign * read_number(number, decimal_mark(cell, notation), size, span), 6), cell)


def read_length(cell: Cell, notation: Notation, span: Span) -> float:
    """
    >>> read_length("Ø 1/4”", Notation(), Span(1, 100))
    6.35
    """
    return _length(re.sub(r"^[øφ⌀∅dlbr] ?=? ?(?=[\d.,])", "", typed_text(cell)), cell, notation, span)


def read_thickness(cell: Cell, notation: Notation) -> float | Gauge:
    text = typed_text(cell)
    if gauge := _GAUGE.fullmatch(text):
        return Gauge(int(gauge[1] or gauge[2]))
    if text.isdigit() and re.fullmatch(_GAUGE_WORD, (notation.header_unit or "").lower()):
        return Gauge(int(text))
    return _length(_THICKNESS_MARKS.sub("", text), cell, notation, THICKNESS)


def gauge_thickness(gauge: Gauge, sheet: Sheet | None) -> tuple[float, bool]:
    """(mm, whether the figure is verified). One gauge number is a different thickness in each metal."""
    if sheet is None:
        raise InputError("values.gauge_needs_material", gauge=gauge.number)
    if gauge.number not in gauge_table(sheet.gauges):
        raise InputError("values.gauge_unknown", gauge=gauge.number, material=sheet.name)
    return gauge_table(sheet.gauges)[gauge.number]


def read_clearance(cell: Cell, notation: Notation) -> Clearance:
    """A total clearance is halved. With no unit anywhere, 1 and up is a percentage and less is a length."""
    text, header = typed_text(cell), (notation.header_unit or "").lower()
    sides = 2 if _TOTAL.search(text) or (_TOTAL.search(header) and not _PER_SIDE.search(text)) else 1
    text = _PER_SIDE.sub("", _TOTAL.sub("", text)).strip(" ()")
    sign, number, unit = split_unit(text, cell)
    value = sign * read_number(number, decimal_mark(cell, notation), span=Span(0, 100))
    if unit == "%" or (
        not unit and ("%" in header or (value >= 1 and not header_size(notation, LENGTH_UNITS)))
    ):
        return Clearance(Span(0.5, 100, "%").checked(value, cell) / 100 / sides, 0.0)
    return Clearance(0.0, _length(text, cell, notation, Span(0.0005, 50, "mm")) / sides)
