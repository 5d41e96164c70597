"""Prices and currencies."""

import re
from typing import NamedTuple

import numpy as np

from advisor.intake.table import Cell
from advisor.intake.values.numbers import NUMBER, Notation, Span, decimal_mark, read_number, typed_text
from advisor.language.errors import InputError
from advisor.language.words import meanings, name_key
from advisor.model.arrays import Mask, Objects

_PRICE = re.compile(rf"([^\d.,+-]*?) ?(-?)({NUMBER})(?:[.,]-)? ?(\D*)")
# These signs each stand for several currencies, so they are kept as signs.
_SHARED_SIGNS = {"$": ("USD", "CAD", "AUD", "SGD", "MXN", "HKD", "TWD", "NZD"), "¥": ("JPY", "CNY")}


class Price(NamedTuple):
    amount: float
    currency: str


def read_currency(cell: Cell) -> str:
    key = name_key(typed_text(cell)).replace(
        "\\", "¥"
    )  # cp932 holds the yen sign where ASCII has a backslash
    if key in meanings("currency"):
        return meanings("currency")[key]
    if key in _SHARED_SIGNS or re.fullmatch("[a-z]{3}", key):
        return key.upper()
    raise InputError("catalogs.currency", value=cell)


def read_price(cell: Cell, notation: Notation) -> Price | None:
    """
    >>> read_price("฿1,250.50", Notation())
    Price(amount=1250.5, currency='THB')
    """
    if name_key(typed_text(cell)) in meanings("no_price"):
        return None
    if not (found := _PRICE.fullmatch(typed_text(cell))):
        raise InputError("values.not_a_number", value=cell)
    sign = found[1] or found[4]
    currency = read_currency(sign) if sign else _header_currency(notation.header_unit or "")
    # Nobody prices a punch to a thousandth, so "1,250" is grouped unless the file says otherwise.
    amount = read_number(found[3], bool(decimal_mark(cell, notation))) * (-1 if found[2] else 1)
    return Price(Span(0, 1e9).checked(amount, cell), currency)


def _header_currency(unit: str) -> str:
    for word in re.split(r"[\s/]+", unit):
        if name_key(word) in meanings("currency") or word in _SHARED_SIGNS or re.fullmatch("[A-Z]{3}", word):
            return read_currency(word)
    return ""


def same_currency(one: Objects, other: Objects) -> Mask:
    same = np.asarray(one == other)
    for sign, codes in _SHARED_SIGNS.items():
        same |= ((one == sign) & np.isin(other, codes)) | ((other == sign) & np.isin(one, codes))
    return same
