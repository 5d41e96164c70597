"""Holes as they are written on drawings and lists."""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from advisor.intake.table import Cell
from advisor.intake.values.lengths import LENGTH_UNIT, length_size, without_conversion
from advisor.intake.values.numbers import (
    NUMBER,
    Notation,
    Span,
    decimal_mark,
    read_number,
    typed_text,
    unit_key,
)
from advisor.language.errors import InputError
from advisor.language.words import meanings, name_key, plain
from advisor.model.fields import FIELDS
from advisor.model.shapes import Shape
from advisor.resources import word_list
from advisor.shop.fits import deviations

HOLE = Span(*FIELDS["hole"].span, "mm")
WIDEST_BAND = 10.0  # mm

_MEASURE = rf"({NUMBER}) ?(?:({LENGTH_UNIT})\.?(?!\.))?"
_DIAMETER = re.compile(
    r"<mod-diam>|%%c|[øφϕ⌀∅ф]|(?<![a-z])(?:diameter|diam|dia)\.?|^d ?=? ?(?=[\d.])|パイ|ファイ"
)
_THROUGH = re.compile(
    r"(?:through|thru)(?: all)?|(?<![a-z])(?:typ\.?|holes?|durch(?: alles|gang|gehend)?)"
    r"|全?貫通|完全贯穿|贯穿|ทะลุตลอด|通し|通孔|キリ|ทะลุ|[穴孔]"
)
_COUNT_BEFORE = re.compile(
    r"\(?(\d{1,4})(?:\) ?x?| ?[x-]) ?(?=[ø□])|(\d{1,4})(?:x |- ?)(?=[\d.,]+ ?\D{0,3}x)"
)
_COUNT_AFTER = re.compile(
    r"[ ,(]+(\d{1,4}) ?(?:x|plcs?\.?|places|pcs|off|[箇ヶケか个]所|รู)\)?$|\(x ?(\d{1,4})\)$"
)
_HOLES = r"(?:holes|pcs|個|[箇ヶケか个]所|รู)"
# Normalising may part the vowel of จำนวน in two.
_COUNTED_HOLES = re.compile(
    rf"(?: ?x ?|(?:(?<=\d)|(?<=mm)|(?<=thru))[ ,(]+(?:จ.{{1,2}}นวน ?)?)([1-9]\d{{0,3}}) ?{_HOLES}\)?$"
    r"|[ ,]+typ\.? ?([1-9]\d{0,3})$"
)
_HOLES_FIRST = re.compile(rf"^([1-9]\d{{0,3}}) ?(?:{_HOLES}|off|plcs?\.?|places)[ ,:]*(?=[ø□\d.])(.+)")
# What a hole is for says nothing of its size, unlike such words as AFTER PLATING.
_PURPOSE = re.compile(
    r"[ ,]*\(?(?:(?:datum|データム|基準) ?穴? ?(?:[a-z]|-[a-z]-|\[[a-z]\])?"
    r"|(?:pilot|locating|tooling)(?: holes?)?|パイロット穴?|รูอ้างอิง|รูไพล็อต)\)?$|^รู ?(?=ø)"
)
# "4X .201 THRU" and "4-5キリ" are four holes, where "4x5" and "4-5" alone could be one.
_CALLOUT_COUNT = re.compile(r"(\d{1,4})x (?=[\d.])|(\d{1,4})-(?=[\d.,]+$)")
_RADIUS = re.compile(rf"[ ,(x-]*(?<![a-z])r ?=? ?{_MEASURE}\)?$")
_SIZE = re.compile(rf"{_MEASURE} ?(.*)")
_OFFSET = r"([+-]?) ?((?:\d+|(?=[.,]\d))(?:[.,]\d+)?)"
_TO = re.compile(rf"(\.\.\.?|~|〜|to|bis|-|/) ?{_MEASURE}")
_PLUS_MINUS = re.compile(r"%%p|\+/?-(?=[ \d.])|<mod-pm>")
_EVEN = re.compile(rf"± ?{_MEASURE}")
_UNEVEN = re.compile(rf"(?=[+0-]){_OFFSET}(?:(?: ?[/^] ?| |(?=[+-])){_OFFSET})? ?({LENGTH_UNIT})?")
FIT = r"(?:JS|Js|[A-HJKMNP])\d{1,2}"
# 8E9 is a fit, and no power of ten.
_E_FIT = re.compile(r"(?<=\d)(?=e(?:[3-9]|1[0-8])(?!\d))")
# Most cells of a long list: plain sides with no unit, tolerance or count, such as 2.8, 12x5 or 20x6 R1.5.
_USUAL = re.compile(r"(\d+(?:\.\d+)?)(?: ?x ?(\d+(?:\.\d+)?)(?: ?r(\d+(?:\.\d+)?))?)?")
SQUARE_WORDS = ("square", "sq", "角", "角穴", "正方形", "quadrat", "vierkant", "方孔", "方形")
_TIMES = re.compile(r" ?x ?")


class Hole(NamedTuple):
    """In mm. With a band, `length` and `width` are its low end."""

    length: float
    width: float
    sizes: int  # how many were written: one or two
    band: float = 0.0
    shape: Shape | None = None  # where the text itself says
    radius: float | None = None
    quantity: int | None = None
    fit: str | None = None  # such as H7. With no band, the table lacks it
    written_in: str = ""  # see `lengths.written_in`


class Tolerance(NamedTuple):
    """An ISO class, or else two deviations in mm."""

    fit: str | None = None
    lower: float = 0.0
    upper: float = 0.0

    def __str__(self) -> str:
        return self.fit or "/".join(f"{each:+.6f}".rstrip("0").rstrip(".") for each in self[:0:-1]) + " mm"


@cache
def shape_words() -> tuple[re.Pattern[str], dict[str, str]]:
    words = {
        plain(word).lower(): row["meaning"]
        for row in word_list("words.csv")
        if row["topic"] == "shape"
        for word in (row["meaning"], *row["words"].split("|"))
        if word != "dia"
    }
    choice = "|".join(sorted(map(re.escape, words), key=len, reverse=True))
    return re.compile(rf"(?<![a-z])(?:{choice})(?![a-z])"), words


class _Marks(NamedTuple):
    """What a hole's text says apart from its sizes."""

    sizes: str
    shape: Shape | None
    quantity: int | None
    radius: re.Match[str] | None
    square: bool
    diameter: bool


def _take_marks(text: str, is_callout: bool) -> _Marks:
    text = re.sub(r"[×*✕]| by ", "x", _PLUS_MINUS.sub("±", text))
    text = re.sub(r"[■◻☐口]|<mod-box>", "□", text)
    shape = quantity = None
    if word := shape_words()[0].search(text):
        shape = Shape[shape_words()[1][word[0]].upper()]
        text = text.replace(word[0], "□" if word[0] in SQUARE_WORDS else " ", 1)
    text = _PURPOSE.sub("", _DIAMETER.sub("ø", text))
    text = _HOLES_FIRST.sub(r"\2 (\1x)", _COUNTED_HOLES.sub(r" (\1\2x)", text))
    is_callout = is_callout or bool(_THROUGH.search(text))
    text = _THROUGH.sub("", text).strip(" ,")
    count = _COUNT_BEFORE.match(text) or _COUNT_AFTER.search(text)
    if count := count or (_CALLOUT_COUNT.match(text) if is_callout and shape is None else None):
        quantity, text = int(count[1] or count[2]), text[: count.start()] + text[count.end() :]
    sizes = " ".join(re.sub("[ø□]", " ", text).split())
    radius = _RADIUS.search(sizes)
    return _Marks(
        sizes[: radius.start()] if radius else sizes, shape, quantity, radius, "□" in text, "ø" in text
    )


def read_hole(cell: Cell, notation: Notation) -> Hole:
    """
    >>> read_hole("4-φ5 +0.1/0", Notation())[:4]
    (5.0, 5.0, 1, 0.1)
    """
    if isinstance(cell, int | float) and cell >= 1e6:
        raise InputError("values.fit_as_number", value=cell)
    text = typed_text(cell)
    is_callout = isinstance(cell, str) and bool(re.match(r"\d+X \S", cell))  # 4X .201, as on a US drawing
    if not is_callout and (usual := _USUAL.fullmatch(text)):
        return _usual_hole(usual, cell, notation)
    marks = _take_marks(without_conversion(_E_FIT.sub(" ", text)), is_callout)
    text, shape, quantity, radius, square = (
        marks.sizes,
        marks.shape,
        marks.quantity,
        marks.radius,
        marks.square,
    )
    parts = [_SIZE.fullmatch(part) for part in _TIMES.split(text)]
    sides = [part for part in parts if part]
    if len(sides) != len(parts) or len(sides) > 2 or quantity == 0:
        if text.startswith("-"):
            raise InputError("values.not_positive", value=cell)
        raise InputError("values.hole_unreadable", value=cell)
    if marks.diameter and shape is None and len(sides) == 2 and sides[1][0].isdigit() and _is_smaller(sides):
        raise InputError("values.count_or_side", value=cell)
    # A unit written once, at the end, holds for the whole hole.
    last_unit = re.search(rf"(?<![a-z])({LENGTH_UNIT})\.?$", text)
    unit = last_unit[1] if last_unit else next((side[2] for side in sides if side[2]), "")
    if not unit and radius and radius[2] and not any("/" in side[1] for side in sides):
        unit = radius[2]  # but a fraction is inches
    limits = [_limits(side, unit, cell, notation) for side in sides]
    bands = [high - low for low, high, _ in limits if high > low]
    band = round(min(bands, default=0.0), 6)
    if len(bands) == 1 and len(sides) == 2:
        limits = _shared_tolerance(limits, sides, cell, notation, unit)
        band = round(min(high - low for low, high, _ in limits), 6)
    if band > WIDEST_BAND:
        raise InputError("values.band_too_wide", value=cell, most=WIDEST_BAND)
    lows = [HOLE.checked(round(low, 6), cell) for low, _, _ in limits]
    corner = None
    if radius:
        corner = round(_measure(radius[1], radius[2] or unit, cell, notation), 6)
        shape = shape if shape in (Shape.OBLONG, Shape.ROUND, Shape.FLATTED) else Shape.ROUNDED
    elif square:
        shape = Shape.RECTANGLE
    elif marks.diameter and len(sides) == 1:
        shape = shape or Shape.ROUND
    fit = next((fit for _, _, fit in limits if fit), None)
    return Hole(max(lows), min(lows), 2 if square else len(sides), band, shape, corner, quantity, fit)


def _is_smaller(sides: list[re.Match[str]]) -> bool:
    """Ø5x20 is a slot by its end diameter, but Ø5x4 cannot be."""
    return int(sides[1][0]) < read_number(sides[0][1], False)


def _usual_hole(found: re.Match[str], cell: Cell, notation: Notation) -> Hole:
    first, second, radius = (
        None if n is None else round(_measure(n, "", cell, notation), 6) for n in found.groups()
    )
    sides = [HOLE.checked(side, cell) for side in (first, second) if side is not None]
    return Hole(
        max(sides), min(sides), len(sides), shape=None if radius is None else Shape.ROUNDED, radius=radius
    )


Limits = tuple[float, float, str | None]


def _shared_tolerance(
    limits: list[Limits], sides: list[re.Match[str]], cell: Cell, notation: Notation, unit: str
) -> list[Limits]:
    """A tolerance written once, at the end, holds for both sides."""
    low, high, fit = limits[1]
    if high == low or _TO.fullmatch(sides[1][3].strip("() ")):
        raise InputError("values.band_one_side", value=cell)
    if fit:  # which is wider on the longer side
        return [_fit_limits(limits[0][0], fit, cell), limits[1]]
    nominal = _measure(sides[1][1], sides[1][2] or unit, cell, notation)
    return [(limits[0][0] + low - nominal, limits[0][0] + high - nominal, None), limits[1]]


def _measure(number: str, unit: str, cell: Cell, notation: Notation) -> float:
    return _millimetres(number, unit, decimal_mark(cell, notation), notation)


@lru_cache(maxsize=16384)  # a long list has far more distinct holes than distinct sides
def _millimetres(number: str, unit: str, decimal_comma: bool | None, notation: Notation) -> float:
    size = length_size(number, unit_key(unit), notation, f"{number} {unit}".strip())
    return read_number(number, decimal_comma, size, HOLE)


def _limits(side: re.Match[str], shared_unit: str, cell: Cell, notation: Notation) -> Limits:
    """(low, high, fit class) of one side."""
    number, unit, rest = side[1], side[2] or shared_unit, side[3].strip("() ")
    size = _measure(number, unit, cell, notation)
    if not unit and "/" in number:
        unit = "in"
    if not rest:
        return size, size, None
    if fit := _fit_class(rest, cell):
        return _fit_limits(size, fit, cell)
    if to := _TO.fullmatch(rest):
        other = _measure(to[2], to[3] or unit, cell, notation)
        # "2.8-2.9" is a range, "2.8-0.05" a tolerance, and "4-5" may be four holes of 5.
        close = abs(other - size) <= size / 4 and not (number.isdigit() and to[2].isdigit())
        if to[1] not in "-/" or close:
            return min(size, other), max(size, other), None
    offsets = _offsets(rest, unit, cell, notation)
    if offsets and (rest.startswith("±") or max(map(abs, offsets)) <= size / 4):
        return size + offsets[0], size + offsets[1], None
    raise InputError("values.hole_unreadable", value=cell)


def _fit_class(text: str, cell: Cell) -> str | None:
    """Only in capitals: h7 is a shaft's."""
    is_class = re.fullmatch(FIT, text.upper())
    if is_class and not re.search(rf"(?<![A-Za-z]){text[0].upper()}[Ss]?\d", plain(str(cell))):
        raise InputError("values.fit_unknown", value=cell)
    return text.upper() if is_class else None


def _fit_limits(size: float, fit: str, cell: Cell) -> Limits:
    """An H hole starts at its nominal size, whether or not the table has it."""
    lower, upper = map(float, deviations(fit, size))
    if not math.isnan(lower):
        return size + lower, size + upper, fit
    if fit.startswith("H"):
        return size, size, fit
    raise InputError("values.fit_unknown", value=cell)


def _offsets(text: str, unit: str, cell: Cell, notation: Notation) -> list[float] | None:
    """The lower and the upper deviation, if each has its sign."""
    if even := _EVEN.fullmatch(text):
        offset = _measure(even[1], even[2] or unit, cell, notation)
        return [-offset, offset]
    if not (uneven := _UNEVEN.fullmatch(text)):
        return None
    offsets = [
        _measure(digits, uneven[5] or unit, cell, notation) * (-1 if sign == "-" else 1)
        for sign, digits in ((uneven[1], uneven[2]), (uneven[3], uneven[4] or "0"))
    ]
    signed = all(sign or not offset for sign, offset in zip((uneven[1], uneven[3]), offsets, strict=True))
    return sorted(offsets) if signed else None


def read_tolerance(cell: Cell, notation: Notation) -> Tolerance:
    """With no size. "none" and "any" are no tolerance.

    >>> str(read_tolerance("±0.002 in", Notation())), str(read_tolerance("H12", Notation()))
    ('+0.0508/-0.0508 mm', 'H12')
    """
    text = _PLUS_MINUS.sub("±", typed_text(cell)).strip("() ")
    if name_key(text) in (*meanings("any"), "none"):
        return Tolerance()
    if fit := _fit_class(text, cell):
        if math.isnan(deviations(fit, 1)[0]):
            raise InputError("values.fit_unknown", value=cell)
        return Tolerance(fit)
    if not (offsets := _offsets(text, "", cell, notation)) or 0 != offsets[0] == offsets[1]:
        raise InputError("values.tolerance_unreadable", value=cell)
    if offsets[1] - offsets[0] > WIDEST_BAND:
        raise InputError("values.band_too_wide", value=cell, most=WIDEST_BAND)
    return Tolerance(None, *(round(each, 6) + 0.0 for each in offsets))
