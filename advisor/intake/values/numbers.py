"""Numbers and their units."""

import datetime
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from advisor.intake.table import Cell, Unreadable
from advisor.language.errors import InputError
from advisor.language.numbers import significant
from advisor.language.words import meanings, plain
from advisor.model.units import UnitSystem

LONGEST_VALUE = 200
# Digits with any marks and groups, or a fraction. `read_number` decides what the marks mean.
NUMBER = (
    r"(?:(?:\d+[ -])?\d+/\d+(?![\d.,])"
    r"|(?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d+)*(?:\.(?!\.))?(?:e[+-]?\d{1,3})?)"
)
_WITH_UNIT = re.compile(rf"([+-]?) ?({NUMBER}) ?(.*)")
_POWER_OF_TEN = re.compile(r"(?:(?<=\d) ?[x×*] ?|(?<![\d.,])(?=10\^))10\^(\d{1,2})")
_SUPERSCRIPT = re.compile("(?<=10)([⁰¹²³⁴-⁹]+)")
_VULGAR = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")
_QUOTES = re.compile("[”“„〃]|′′|''|’’")
# A date as Excel saves it to CSV.
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez|[ก-๙]{1,3}[.][ก-๙][.])"
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}|{_MONTH}[- ]\d\d?|(?:\d{{4}}年)?\d\d?月\d\d?日"
    r"|(?:\d\d?([./-])\d\d?\1\d{4}|\d{4}([./-])\d\d?\2\d\d?)(?: [\d:]+)?",
    re.IGNORECASE,
)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True)
class Notation:
    """What is known about how a value was written, apart from the value itself."""

    units: UnitSystem | None = None
    decimal_comma: bool | None = None
    # From the column's header or units row, as written.
    header_unit: str | None = None


@dataclass(frozen=True)
class Span:
    """The values that make sense, in `unit`."""

    low: float
    high: float
    unit: str = ""

    def holds(self, value: float) -> bool:
        return self.low * (1 - math.copysign(1e-9, self.low)) <= value <= self.high * (1 + 1e-9)

    def checked(self, value: float, typed: Cell) -> float:
        if self.holds(value):
            return value
        if value <= 0 < self.low:
            raise InputError("values.not_positive", value=typed)
        low, high, read = (f"{significant(v, 4)} {self.unit}".strip() for v in (self.low, self.high, value))
        raise InputError("values.out_of_range", value=typed, read=read, low=low, high=high)


def typed_text(cell: Cell) -> str:
    """The cell as lower-case, half-width text. What Excel has damaged is named."""
    if isinstance(cell, Unreadable):
        raise InputError(cell.reason.key, **cell.reason.fields)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise InputError("values.date", value=str(cell).removesuffix(" 00:00:00"))
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, int) and abs(cell) > 10**30:
        return "inf"
    text = str(cell)
    if len(text) > LONGEST_VALUE:
        raise InputError("values.too_long", value=text, most=LONGEST_VALUE)
    if _DATE.fullmatch(text):
        raise InputError("values.date", value=text)
    if not text.isascii():
        text = _VULGAR.sub(" ", _SUPERSCRIPT.sub(r"^\1", text))
    return _QUOTES.sub('"', plain(text)).replace("⁄", "/").replace("’", "'").lower()


def unit_key(text: str) -> str:
    return re.sub(r"[\s.^()\[\]·*]", "", plain(text).lower())


def read_number(text: str, decimal_comma: bool | None, size: float = 1.0, span: Span | None = None) -> float:
    """A match of NUMBER, times `size`.

    "1,250" and "1.250" can be read two ways. The file's decimal mark decides; without one, the only reading
    that lies in `span` does.

    >>> read_number("1,2", None), read_number("1.234,5", None), read_number("1 1/4", None)
    (1.2, 1234.5, 1.25)
    """
    if "/" in text:
        *whole, above, below = map(int, re.split("[ /-]", text))
        if not below:
            raise InputError("values.not_a_number", value=text)
        return (sum(whole) + above / below) * size
    if either := _EITHER.fullmatch(text):
        as_decimal, as_grouped = (float(text.replace(either[1], mark)) * size for mark in (".", ""))
        if decimal_comma is not None:
            return as_decimal if decimal_comma == (either[1] == ",") else as_grouped
        if span and span.holds(as_decimal) != span.holds(as_grouped):
            return as_decimal if span.holds(as_decimal) else as_grouped
        if either[1] == "," and (span is None or span.holds(as_decimal)):
            raise InputError(
                "values.two_readings", value=text, small=as_decimal / size, large=as_grouped / size
            )
        return as_decimal if either[1] == "." else as_grouped
    digits, exponent_mark, exponent = text.replace(" ", "").replace("'", "").partition("e")
    for decimal, group in ((".", ","), (",", ".")):
        whole_part, _, fraction = digits.partition(decimal)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{2,3}})*[{group}]\d{{3}}|\d*", whole_part)
        if grouped and re.fullmatch(r"\d*", fraction):
            return float(f"0{whole_part.replace(group, '')}.{fraction}{exponent_mark}{exponent}") * size
    raise InputError("values.not_a_number", value=text)


def split_unit(text: str, typed: Cell) -> tuple[int, str, str]:
    """(sign, number, unit key)."""
    text = _POWER_OF_TEN.sub(lambda power: f"{'' if power[0][0] != '1' else '1'}e{power[1]}", text)
    if not (found := _WITH_UNIT.fullmatch(text)):
        raise InputError("values.not_a_number", value=typed)
    return -1 if found[1] == "-" else 1, found[2], unit_key(found[3])


@lru_cache(maxsize=256)
def _header_words(header_unit: str) -> tuple[str, ...]:
    text = _QUOTES.sub('"', plain(header_unit))
    return (unit_key(text), *map(unit_key, re.split(r"[\s,;:]+", text)))


def header_size(notation: Notation, units: Mapping[str, float]) -> float | None:
    """The size of the unit that the header names, if any.

    A word that is neither a unit nor known to be harmless, such as "x10", "radius" or "per min", may change
    every value beneath it, so it is refused.
    """
    if not notation.header_unit:
        return None
    whole, *words = _header_words(notation.header_unit)
    if whole in units:
        return units[whole]
    sizes = {units[word] for word in words if word in units}
    if len(sizes) > 1 or any(
        word and word not in units and word not in meanings("harmless") for word in words
    ):
        raise InputError("values.header_unit", unit=notation.header_unit)
    return next(iter(sizes), None)


def read_measure(
    cell: Cell, notation: Notation, units: Mapping[str, float], bare: float, span: Span, like: str
) -> float:
    """A number with one of `units` (unit key → size), else the header's unit, else of size `bare`.

    `like` shows how to write one, as in "1.5 kNm".
    """
    sign, number, unit = split_unit(typed_text(cell), cell)
    if unit and unit not in units:
        raise InputError("values.unknown_unit", value=cell, like=like)
    size = units[unit] if unit else header_size(notation, units) or bare
    return span.checked(sign * read_number(number, decimal_mark(cell, notation), size, span), cell)


def decimal_mark(cell: Cell, notation: Notation) -> bool | None:
    """Whether a comma is the decimal mark. A cell that Excel holds as a number has no doubt about it."""
    return notation.decimal_comma if isinstance(cell, str) else False
