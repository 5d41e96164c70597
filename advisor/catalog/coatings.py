"""Coatings: the prefix that orders each, and the families that take it."""

import re
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from advisor.catalog.size_tables import table_rows
from advisor.language.words import name_key
from advisor.model.arrays import Index, Objects

UNCOATED, NO_KNOWN_CODE = -1, -2
_UNCOATED_WORDS = frozenset(("none", "no", "uncoated", "なし", "無し", "ไม่มี", "ไม่เคลือบ"))
_PLAIN_PREFIXES = ("", "L")  # lapping is no coating


class Listing(IntEnum):
    """How sure it is that a family is made with a coating."""

    LISTED = 0
    CODE_ONLY = 1
    UNKNOWN = 2


class Coating(NamedTuple):
    name: str
    prefix: str
    names: set[str]
    families: dict[str, Listing]


@cache
def coatings() -> tuple[Coating, ...]:
    found: dict[str, Coating] = {}
    for row in table_rows("coatings"):
        name = row["coating"]
        coating = found.setdefault(name, Coating(name, row["prefix"], {name_key(name)}, {}))
        coating.names.update(map(name_key, filter(None, row.get("names", "").split("|"))))
        listing = Listing.LISTED if row["verified"] == "yes" else Listing.CODE_ONLY
        coating.families.update(dict.fromkeys(row["families"].split(), listing))
    return tuple(found.values())


@lru_cache(maxsize=256)
def coating_named(typed: str) -> int:
    """Its place in `coatings()`, else UNCOATED or NO_KNOWN_CODE."""
    if name_key(typed) in _UNCOATED_WORDS:
        return UNCOATED
    keys = {name_key(typed), re.sub("coating|coated|コーティング|コート|処理|เคลือบ", "", name_key(typed))}
    return next((at for at, each in enumerate(coatings()) if keys & each.names), NO_KNOWN_CODE)


def coatings_named(typed: Objects) -> Index:
    coating, given = np.full(len(typed), UNCOATED), typed.astype(bool)
    coating[given] = [coating_named(each) for each in typed[given]]
    return coating


def split_prefix(prefix: str) -> tuple[str, str]:
    """A leading A or G is the shank's tolerance or key flat, and the rest is the coating."""
    letters = prefix.removeprefix("G").removeprefix("A")
    return prefix.removesuffix(letters), letters


@lru_cache(maxsize=256)
def coating_of_prefix(prefix: str) -> int:
    """As `coating_named`, from a number."""
    letters = split_prefix(prefix)[1]
    if letters in _PLAIN_PREFIXES:
        return UNCOATED
    return next((at for at, each in enumerate(coatings()) if letters == each.prefix), NO_KNOWN_CODE)


def listings(family: Objects) -> Index:
    """One row a coating, then the rows that NO_KNOWN_CODE and UNCOATED index; one column a series."""
    known = [[each.families.get(name, Listing.UNKNOWN) for name in family] for each in coatings()]
    return np.array([*known, [Listing.UNKNOWN] * len(family), [Listing.LISTED] * len(family)], np.intp)
