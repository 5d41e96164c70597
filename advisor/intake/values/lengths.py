"""Lengths, sheet thicknesses and die clearances, in mm."""

import re
from dataclasses import replace
from typing import NamedTuple

from advisor.intake.table import Cell
from advisor.intake.values.numbers import (
    NUMBER,
    Notation,
    Span,
    decimal_mark,
    header_size,
    read_number,
    split_unit,
    typed_text,
)
from advisor.language.errors import InputError
from advisor.model.fields import FIELDS
from advisor.model.jobs import SheetGrade
from advisor.model.units import INCH
from advisor.shop.sheet_grades import gauge_table

LENGTH_UNITS = {
    **dict.fromkeys(("mm", "m/m", "millimeter", "millimetre", "millimeters", "millimetres"), 1.0),
    **dict.fromkeys(("มม", "มิล", "มิลลิเมตร", "ミリ", "毫米", "metric"), 1.0),
    **dict.fromkeys(("cm", "ซม", "厘米"), 10.0),
    **dict.fromkeys(("um", "μm", "micron", "microns", "ミクロン"), 0.001),
    **dict.fromkeys(('"', "in", "inch", "ins", "inches", "imperial", "นิ้ว", "インチ", "英寸", "zoll"), INCH),
    **dict.fromkeys(("thou", "mil", "mils"), INCH / 1000),
    "หุน": INCH / 8,
    "m": 1000.0,
}
LENGTH_UNIT = "|".join(sorted(map(re.escape, LENGTH_UNITS), key=len, reverse=True))
_UNIT_AFTER_FIGURE = re.compile(rf"[\d.] ?({LENGTH_UNIT})(?![a-wyz])")
_FRACTION = re.compile(r"(?<![\d.,+-])(?:\d+-)?\d+/(?:2|4|8|16|32|64)(?![\d.,])")
THICKNESS = Span(*FIELDS["thickness"].span, "mm")
# In Thailand and Britain "3 mil" is 3 mm, so a small number of mils is not taken as thou.
_MIL_MAY_BE_MM = 6
_GAUGE_WORD = r"(?:ga|gauge|gage|g|番|เบอร์)\.?"
_NUMBER_SIGN = r"(?:#|no\.?|number) ?"
_GAUGE = re.compile(
    rf"(?:{_NUMBER_SIGN})?(\d{{1,2}})(?:th)? ?-?(?:u\.?s\.? ?)?{_GAUGE_WORD}"
    rf"|(?:{_NUMBER_SIGN}|{_GAUGE_WORD} ?(?:{_NUMBER_SIGN})?)(\d{{1,2}})"
)
_THICKNESS_MARKS = re.compile(
    r"^(?:t|s|pl|thk\.?|板厚|厚|หนา) ?[=:]? ?(?=[\d.,])"
    r"|(?<![a-ln-z]) ?(?:t|thk\.?|thick|厚)$| (?:thk\.?|thick)$"
)
_TOTAL = re.compile(
    r"total|both sides|(?:on )?dia(?:meter|metral)?|両側|直径|双边|双面|gesamt|beidseitig|รวม|สองข้าง"
)
_PER_SIDE = re.compile(
    r"(?:per|each|/) ?side|片側|单边|单面|(?:je|pro) seite|ต่อข้าง|einseitig|(?<=%) ?(?:of )?t\b"
)
_TOLERANCE = re.compile(rf"({NUMBER}) ?(?:±|\+/-) ?({NUMBER})(.*)")
_RANGE = re.compile(rf"({NUMBER}) ?%? ?[-~〜] ?({NUMBER})(.*)")


class Gauge(NamedTuple):
    number: int


class Clearance(NamedTuple):
    """Per side: a share of the sheet, or else mm."""

    share: float
    length: float


def bare_length(notation: Notation) -> float:
    return header_size(notation, LENGTH_UNITS) or (INCH if notation.units == "inch" else 1.0)


def written_in(cell: Cell, notation: Notation) -> str:
    """ "inch" or "metric" where a size that has been read, or its header, shows which. Else ""."""
    text = typed_text(cell) if isinstance(cell, str) else ""
    named = LENGTH_UNITS[unit[1]] if (unit := _UNIT_AFTER_FIGURE.search(text)) else None
    if size := named or header_size(notation, LENGTH_UNITS):
        return "inch" if size in (INCH, INCH / 8, INCH / 1000) else "metric"
    return "inch" if _FRACTION.search(text) else ""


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


def without_conversion(text: str) -> str:
    """A size with its unit, without the same size in another unit after it: 5mm (0.197") is 5mm."""
    dual = re.fullmatch(rf"(.*?({NUMBER}) ?(\D+?)) ?[(\[]({NUMBER}) ?(\D+)[)\]]", text)
    if not dual or not {dual[3], dual[5]} <= LENGTH_UNITS.keys():
        return text
    first, second = (read_number(dual[at], False, LENGTH_UNITS[dual[at + 1]]) for at in (2, 4))
    return dual[1] if abs(first - second) <= first / 50 else text


def read_thickness(cell: Cell, notation: Notation) -> float | Gauge:
    """A tolerance gives its upper end.

    Of a gauge and its decimal, the gauge is taken: it has no doubtful unit.
    """
    text = typed_text(cell)
    dual = re.fullmatch(r"(.+?) ?\((.+)\)", text)
    for part in dual.groups() if dual else [text]:
        if gauge := _GAUGE.fullmatch(part):
            return Gauge(int(gauge[1] or gauge[2]))
    if text.isdigit() and re.fullmatch(rf"(?:us )?{_GAUGE_WORD}", (notation.header_unit or "").lower()):
        return Gauge(int(text))
    text = _THICKNESS_MARKS.sub("", without_conversion(text))
    if even := _TOLERANCE.fullmatch(text):
        return round(
            sum(_length(part + even[3], cell, notation, THICKNESS) for part in (even[1], even[2])), 6
        )
    return _length(text, cell, notation, THICKNESS)


def gauge_thickness(gauge: Gauge, sheet: SheetGrade | None) -> tuple[float, bool]:
    """(mm, whether the figure is verified). One gauge number is a different thickness in each metal."""
    if sheet is None:
        raise InputError("values.gauge_needs_material", gauge=gauge.number)
    if gauge.number not in gauge_table(sheet.gauges):
        raise InputError("values.gauge_unknown", gauge=gauge.number, material=sheet.name)
    return gauge_table(sheet.gauges)[gauge.number]


def names_sides(text: str) -> bool:
    """Whether a clearance, or its header, says that it is per side or a total."""
    return bool(_TOTAL.search(text.lower()) or _PER_SIDE.search(text.lower()))


def read_clearance(cell: Cell, notation: Notation) -> Clearance:
    """A total clearance is halved, and a range gives its middle.

    With no unit anywhere, 1 and up is a percentage and less is a length.
    """
    text, header = typed_text(cell), (notation.header_unit or "").lower()
    sides = 2 if _TOTAL.search(text) or (_TOTAL.search(header) and not _PER_SIDE.search(text)) else 1
    text, header = (_PER_SIDE.sub("", _TOTAL.sub("", each)).strip(" (),") for each in (text, header))
    in_percent = "%" in header
    notation = replace(notation, header_unit=header.replace("%", "").strip())
    header_size(notation, LENGTH_UNITS)  # which refuses a word that it does not know
    both = _RANGE.fullmatch(text)
    ends = [
        _gap(end, cell, notation, in_percent)
        for end in ([both[1] + both[3], both[2] + both[3]] if both else [text])
    ]
    return Clearance(*(sum(part) / len(ends) / sides for part in zip(*ends, strict=True)))


def _gap(text: str, cell: Cell, notation: Notation, in_percent: bool) -> Clearance:
    sign, number, unit = split_unit(text, cell)
    value = sign * read_number(number, decimal_mark(cell, notation), span=Span(0, 100))
    if unit == "%" or (not unit and (in_percent or (value >= 1 and not header_size(notation, LENGTH_UNITS)))):
        return Clearance(Span(0.5, 100, "%").checked(value, cell) / 100, 0.0)
    return Clearance(0.0, _length(text, cell, notation, Span(*FIELDS["clearance"].span, "mm")))
