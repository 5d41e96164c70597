"""Quantities as buyers write them: 2+2, spares in their own column, dozens, packs and "as required"."""

import re
from functools import lru_cache
from typing import NamedTuple

from advisor.intake.orders.words import meaning_of, words_of
from advisor.intake.table import Cell, Unreadable
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_count
from advisor.language.errors import InputError
from advisor.language.words import plain
from advisor.model.fields import FIELDS

_SPAN = Span(0, FIELDS["quantity"].span[1])
_FIGURE = re.compile(r"(\d+(?:\.\d{1,2})?)(?![\d.,]) ?(\D.*)?")
_PLUS_SPARES = re.compile(r"([^+()]+?)(?<!\de) ?(?:\+(.+)|\(\+(.+)\))")  # 4e+00 is one number
# What stands around a pack's size, as in "box of 50", "10/pk" and "袋(10本入)".
_AROUND_PACK_SIZE = re.compile(r"\b(?:of|per|pcs?|ea)\b|[本個]?入り?|[本個]|ละ|ชิ้น|ตัว|[/()x×@=.]")


class Count(NamedTuple):
    needed: Cell  # in pieces; as typed where it is the job reader's to read
    spares: int | None = None
    each: int = 1  # the pieces in one of the list's units
    unit: str | None = None  # as typed, unless it is plain pieces
    is_open: bool = False


@lru_cache(maxsize=4096, typed=True)
def read_order_count(
    cell: Cell, spare: str | None, unit: str | None, decimal_comma: bool | None, is_tooling: bool
) -> Count:
    """A punch or a die must come to a number of pieces. Any other part may keep the buyer's own unit.

    >>> read_order_count("2+1", None, "doz", None, True)[:3]
    (24, 12, 12)
    """
    text = plain(cell).lower() if isinstance(cell, str) else None
    if not is_tooling and meaning_of("count", text) == "open":
        return Count(1, unit=str(cell), is_open=True)
    needed, added = cell, None
    if text and (both := _PLUS_SPARES.fullmatch(text)):
        needed, added = both[1], _without_spare_word(both[2] or both[3])
    # "2+2 doz" is dozens throughout.
    own = _split(needed)[1] or _split(added)[1] or unit
    each = _pieces_in(own, is_tooling)
    shown = own if own and meaning_of("unit", own) != "1" else None
    if each == 1 and not (shown or added or spare) and not _split(needed)[1]:
        return Count(cell)
    try:
        spares = {_pieces(part, each, decimal_comma, is_tooling) for part in (added, spare) if part} - {0}
    except InputError:
        raise InputError("order.spares_unreadable", value=cell if added else spare) from None
    if len(spares) > 1:
        raise InputError("order.spares_twice", value=cell, spares=spare)
    if needed is None and each > 1:
        raise InputError("order.needs_count", unit=own)
    pieces = None if needed is None else _pieces(needed, each, decimal_comma, is_tooling)
    if pieces == 0 and spares:  # only spares are wanted
        return Count(spares.pop(), None, each, shown)
    return Count(pieces, next(iter(spares), None), each, shown)


def _without_spare_word(text: str) -> str:
    words = [word for word, meaning in words_of("count").items() if meaning == "spare"]
    return re.sub("|".join(sorted(["spare", *words], key=len, reverse=True)), "", text).strip(" .()")


def _split(cell: Cell) -> tuple[Cell, str | None]:
    """The figure and the unit after it. What is no unit of ours, such as the k of 2k, stays on the figure."""
    found = _FIGURE.fullmatch(plain(cell).lower()) if isinstance(cell, str) else None
    if found and found[2] and (meaning_of("unit", found[2]) or _pack_size(found[2])):
        return found[1], found[2]
    return cell, None


def _pack_size(unit: str) -> int | None:
    found = re.fullmatch(r"(\D*)([1-9]\d{0,3})(\D*)", plain(unit).lower())
    name = found and _AROUND_PACK_SIZE.sub("", f"{found[1]} {found[3]}")
    return int(found[2]) if found and meaning_of("unit", name) in ("pack", "set") else None


def _pieces_in(unit: str | None, is_tooling: bool) -> int:
    if unit is None or (meaning := meaning_of("unit", unit)) == "set":
        return 1
    if size := int(meaning) if meaning and meaning.isdecimal() else _pack_size(unit):
        return size
    if is_tooling:
        raise InputError("order.pack_size" if meaning else "order.unknown_unit", unit=unit)
    return 1


def _pieces(cell: Cell, each: int, decimal_comma: bool | None, is_tooling: bool) -> int:
    figure, unit = _split(cell)
    each = _pieces_in(unit, is_tooling) if unit else each
    if each > 1 and not isinstance(figure, Unreadable) and re.fullmatch(r"\d{1,6}\.\d\d?", str(figure)):
        figure, each = float(str(figure)) * each, 1  # half a dozen
    return each * int(read_count(figure, Notation(None, decimal_comma), _SPAN))
