"""The spelling of part numbers: `[prefix-]<code><D>-<L>-P<tip>[-W<width>][-R<radius>][-alterations]`."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from advisor.bundled_tables import load_table
from advisor.catalog.series import Catalog, code_key
from advisor.language.errors import InputError
from advisor.language.numbers import trimmed
from advisor.language.words import plain

LONGEST_PART_NUMBER = 120
_LEAST_SIZE = 0.01
NUMBER = r"(?:\d{1,4}(?:\.\d{0,6})?|\.\d{1,6})(?![\d.])"
_SIZES = re.compile(rf"-?({NUMBER})(?:-?(LC)|-?L|-)({NUMBER})(.*)")
_FIELD = re.compile(rf"-?([A-Z]++)({NUMBER})?")
_FIELDS = re.compile(rf"(?:{_FIELD.pattern})*+")


class PartNumber(NamedTuple):
    code: str
    shank: float
    length: float
    tip: float | None
    width: float | None = None
    radius: float | None = None
    tip_length: float | None = None  # BC
    lc: bool = False
    pc: bool = False
    wc: bool = False
    prefix: str = ""
    kept: tuple[str, ...] = ()  # key flats, tolerances and finishes, which the checks do not use

    @property
    def alterations(self) -> int:
        return (self.pc or self.wc) + (self.tip_length is not None) + self.lc

    @property
    def known_kept(self) -> tuple[str, ...]:
        return tuple(field for field in self.kept if letters_of(field) in kept_codes("suffix"))

    def __str__(self) -> str:
        """
        >>> str(PartNumber("SHAL", 5, 60, 2, tip_length=20))
        'SHAL5-60-P2.00-BC20'
        """
        text = f"{self.code}{self.shank:g}-{'LC' if self.lc else ''}{self.length:g}"
        if self.tip is not None:
            text += f"-{'PC' if self.pc else 'P'}{_hundredths(self.tip)}"
        if self.width is not None:
            text += f"-{'WC' if self.wc else 'W'}{_hundredths(self.width)}"
        if self.radius is not None:
            text += f"-R{_hundredths(self.radius)}"
        if self.tip_length is not None:
            text += f"-BC{self.tip_length:g}"
        return "-".join(filter(None, (self.prefix, text, *self.kept))) if self.prefix or self.kept else text


@lru_cache(maxsize=8192)
def _hundredths(size: float) -> str:
    return f"{size:.2f}" if round(size, 2) == size else trimmed(size, 6)


@cache
def kept_codes(place: str) -> dict[str, bool]:
    """The codes that may stand at a `prefix` or `suffix` → whether they change the head."""
    table = load_table("catalog/kept_codes.csv", key=["code", "place"])
    rows = table[["code", "place", "changes_head"]].to_numpy()
    return {code: changes == "yes" for code, where, changes in rows if where == place}


def letters_of(field: str) -> str:
    return field.rstrip("0123456789.")


def tidied(typed: str) -> str:
    """Upper case, with one dash wherever the user parted two fields."""
    text = plain(typed).upper()
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=[A-Z]) ?=? ?(?=[\d.])", "", text)
    return re.sub(r"[ ,_-]+", "-", text).strip("-")


def read_fields(text: str, typed: str) -> dict[str, str]:
    """The lettered fields of a number, such as {"P": "2.8", "WKC": ""}."""
    if not _FIELDS.fullmatch(text):
        raise InputError("parts.unreadable", value=typed)
    fields: dict[str, str] = {}
    for letters, number in _FIELD.findall(text):
        twin = {"P": "PC", "PC": "P", "W": "WC", "WC": "W"}.get(letters)
        if letters in fields or twin in fields:
            raise InputError("parts.field_twice", value=typed, field=letters)
        if letters in ("P", "PC", "W", "WC", "R", "BC", "LC") and float(number or 0) < _LEAST_SIZE:
            raise InputError("parts.field_empty", value=typed, field=letters)
        fields[letters] = number
    return fields


def parse_part_number(typed: str, catalog: Catalog) -> PartNumber:
    """Reads the form alone; whether the catalog offers the punch is another question.

    The catalog settles where the code ends, since a shop's codes may hold digits and dashes.
    """
    if len(typed) > LONGEST_PART_NUMBER:
        raise InputError("parts.unreadable", value=typed)
    text = tidied(typed).removeprefix("MISUMI-")
    readings = []
    for cut in range(1, len(text)):
        if (sizes := _SIZES.fullmatch(text, cut)) and min(float(sizes[1]), float(sizes[3])) >= _LEAST_SIZE:
            prefix, code = _prefix_and_code(text[:cut], catalog)
            rows = catalog.rows_by_code.get(code_key(code), [])
            if rows or re.fullmatch(r"[A-Z-]*[A-Z]", code):
                has_shank = float(sizes[1]) in catalog.series.shank[rows]
                spelling = catalog.series.code[rows[0]] if rows else code
                readings.append(((has_shank, bool(rows), -cut), prefix, spelling, sizes))
    if not readings:
        raise InputError("parts.unreadable", value=typed)
    _, prefix, code, sizes = max(readings, key=lambda reading: reading[0])
    if re.search(r"[\d.]O(?![A-Z]{2})|-O\d", sizes[0]):
        raise InputError("parts.letter_o", value=typed)
    fields = read_fields(re.sub(r"^-(?=[\d.])", "-P", sizes[4]), typed)
    pc, wc = "PC" in fields, "WC" in fields
    tip, width, radius, tip_length = (
        float(fields.pop(name)) if name in fields else None
        for name in ("PC" if pc else "P", "WC" if wc else "W", "R", "BC")
    )
    shank, lc, length = float(sizes[1]), bool(sizes[2]), float(sizes[3])
    if not lc and "LC" in fields:  # written after the tip, as the other alterations are
        lc, length = True, float(fields.pop("LC"))
    kept = tuple(sorted(letters + (number and f"{float(number):g}") for letters, number in fields.items()))
    return PartNumber(code, shank, length, tip, width, radius, tip_length, lc, pc, wc, prefix, kept)


def _prefix_and_code(head: str, catalog: Catalog) -> tuple[str, str]:
    prefix, _, rest = head.partition("-")
    known = catalog.rows_by_code
    if rest and prefix in kept_codes("prefix") and (code_key(rest) in known or code_key(head) not in known):
        return prefix, rest
    return "", head
