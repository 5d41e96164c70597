"""Strengths, counts and words."""

import re
from collections.abc import Sequence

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
from advisor.language.words import choices, meanings, name_key
from advisor.model.fields import FIELDS
from advisor.model.units import KGF, KSI, PSI

STRESS_UNITS = {
    **dict.fromkeys(("mpa", "n/mm2", "nmm-2", "mn/m2", "เมกะปาสคาล", "兆帕"), 1.0),
    **dict.fromkeys(("kgf/mm2", "kg/mm2", "kp/mm2", "kgf", "kg", "กก/มม2"), KGF),
    **dict.fromkeys(("kgf/cm2", "kg/cm2", "ksc"), KGF / 100),
    **dict.fromkeys(("gpa", "kn/mm2"), 1000.0),
    **dict.fromkeys(("ksi", "kpsi"), KSI),
    **dict.fromkeys(("psi", "lb/in2", "lbf/in2"), PSI),
    "dan/mm2": 10.0,
}
DASHES = frozenset(("-", "--", "–", "—", "―", "ー", "－"))
SHEET_STRENGTH = Span(*FIELDS["tensile"].span, "MPa")
# Bare strengths that can only be meant one way.
_SURELY_MPA = Span(200, 2500)
_MOST_KSI, _LEAST_PSI = 400, 1000
_AT_LEAST = re.compile(r"^(?:[≥≧]|>=|min\.?) ?|(?<=\S) ?(?:min\.?|以上)$")
_RANGE = re.compile(rf"({NUMBER}) ?(?:-|~|〜|\.\.|to) ?({NUMBER})(.*)")

_MULTIPLES = {
    **dict.fromkeys(
        ("k", "thousand", "thousands", "tsd", "tstk", "千", "พัน", "x1000", "×1000", "1000s", "000s", "'000"),
        1e3,
    ),
    **dict.fromkeys(("万", "萬", "หมื่น", "x10000", "×10000"), 1e4),
    **dict.fromkeys(("แสน", "lakh", "十万"), 1e5),
    **dict.fromkeys(("m", "million", "millions", "mio", "百万", "ล้าน"), 1e6),
    "千万": 1e7,
    "億": 1e8,
    "亿": 1e8,
}
_COUNTED = re.compile(
    r"(?:shots?|hits?|strokes?|cycles?|hübe|hub|回|ショット|次|ช็อต|ชอต|ครั้ง"
    r"|pcs?|pieces?|ea|off|stk|stück|本|個|ヶ|ケ|コ|个|件|ชิ้น|ตัว|อัน|x)$"
)


def ksi_or_psi(figure: float) -> str | None:
    """The unit of a bare stress in inch units, told by its size. None where it could be either."""
    return "ksi" if figure <= _MOST_KSI else "psi" if figure >= _LEAST_PSI else None


def read_strength(cell: Cell, notation: Notation, span: Span = SHEET_STRENGTH) -> float:
    """In MPa.

    A range gives its upper end. Read in the wrong unit it is wrong tenfold, so a doubtful one is refused.
    """
    text = _AT_LEAST.sub("", typed_text(cell))
    if both := _RANGE.fullmatch(text):
        return max(read_strength(end + both[3], notation, span) for end in (both[1], both[2]))
    sign, number, unit = split_unit(text, cell)
    mark = decimal_mark(cell, notation)
    if unit and unit not in STRESS_UNITS:
        raise InputError("values.unknown_unit", value=cell, like="590 MPa, 60 kgf/mm2, 85 ksi")
    size = STRESS_UNITS[unit] if unit else header_size(notation, STRESS_UNITS)
    size = size or {"si": 1.0, "kgf": KGF}.get(notation.units or "")
    if size:
        return span.checked(sign * read_number(number, mark, size, span), cell)
    value = sign * read_number(number, False if notation.units and mark is None else mark, span=_SURELY_MPA)
    if notation.units == "inch" and (meant := ksi_or_psi(value)):
        return span.checked(value * STRESS_UNITS[meant], cell)
    if value <= 0 or (notation.units is None and _SURELY_MPA.holds(value)):
        return span.checked(value, cell)
    raise InputError("values.which_unit", value=cell, number=text)


def read_count(cell: Cell, notation: Notation, span: Span, is_life: bool = False) -> float:
    """A whole number, as in 100k, 5万回 or 1 แสน."""
    sign, number, unit = split_unit(typed_text(cell), cell)
    unit = _COUNTED.sub("", unit)
    if unit and unit not in _MULTIPLES:
        raise InputError("values.unknown_unit", value=cell, like="100000, 100k, 10万")
    words = (notation.header_unit or "").lower().replace(",", "").replace("x 1", "x1").split()
    header = " ".join(word if word in _MULTIPLES else _COUNTED.sub("", word.rstrip(".")) for word in words)
    size = _MULTIPLES[unit] if unit else header_size(Notation(header_unit=header), _MULTIPLES) or 1.0
    mark = decimal_mark(cell, notation)
    if isinstance(cell, str) and size == 1 and (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", number)):
        # Nobody counts in thousandths, but a spreadsheet may show 100 as 100.000.
        # Where the file does not show its decimal mark, a life is taken as the longer one.
        doubtful = (grouped[1] == ",") == bool(mark) and not (mark is None and is_life)
        if doubtful and number.endswith("000"):
            whole = number[:-4]
            raise InputError("values.two_readings", value=cell, small=float(whole), large=float(whole) * 1000)
        mark = grouped[1] == "."
    value = sign * read_number(number, bool(mark), size)
    span.checked(value, cell)
    if abs(value - round(value)) > 1e-6:
        raise InputError("values.not_whole", value=cell)
    return float(round(value))


def read_word(cell: Cell, topic: str, among: Sequence[str] = ()) -> str:
    """One of a topic's meanings in `data/words.csv`, or a word of `among`, which needs no row there."""
    key = name_key(typed_text(cell)).rstrip(".")
    word = meanings(topic).get(key) or next((each for each in among if name_key(each) == key), None)
    if word is None:
        raise InputError("values.unknown_word", value=cell, choices=list(among) or choices(topic))
    return word


def read_yes_no(cell: Cell) -> bool:
    if cell in DASHES:
        return False
    if typed_text(cell) == "x":
        raise InputError("values.cross")
    return read_word(cell, "yes_no") == "yes"


def read_text(cell: Cell) -> str:
    """A name, in the user's own spelling; a number loses the ".0" that Excel gave it."""
    text = typed_text(cell)
    return cell if isinstance(cell, str) else text
