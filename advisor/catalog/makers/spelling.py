"""What the makers' grammars share: known codes, and lettered fields such as P2.8 as people type them."""

import re
from functools import cache, lru_cache

from advisor.bundled_tables import load_table
from advisor.catalog.punch_spec import CodeMeaning
from advisor.language.errors import InputError
from advisor.language.numbers import trimmed
from advisor.language.words import plain
from advisor.model.punches import Style

LEAST_SIZE = 0.01
NUMBER = r"(?:\d{1,4}(?:\.\d{0,6})?|\.\d{1,6})(?![\d.])"
_SIZE_FIELDS = ("P", "PC", "W", "WC", "R", "BC", "LC", "LCT", "LMT", "XB", "XBR", "XL")
_FIELD = re.compile(rf"-?([A-Z]++)({NUMBER})?")
_FIELDS = re.compile(rf"(?:{_FIELD.pattern})*+")


@lru_cache(maxsize=8192)
def hundredths(size: float) -> str:
    return f"{size:.2f}" if round(size, 2) == size else trimmed(size, 6)


def letters_of(field: str) -> str:
    return field.rstrip("0123456789.")


def tidied(typed: str) -> str:
    """Upper case, with one dash wherever the user parted two fields."""
    text = plain(typed).upper()
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=[A-Z]) ?=? ?(?=[\d.])", "", text)
    return re.sub(r"[ ,_-]+", "-", text).strip("-")


def read_fields(text: str, typed: str, *, any_radius: bool = False) -> dict[str, str]:
    """The lettered fields of a number, such as {"P": "2.8", "WKC": ""}."""
    if not _FIELDS.fullmatch(text):
        raise InputError("parts.unreadable", value=typed)
    fields: dict[str, str] = {}
    for letters, number in _FIELD.findall(text):
        twin = {"P": "PC", "PC": "P", "W": "WC", "WC": "W"}.get(letters)
        if letters in fields or twin in fields:
            raise InputError("parts.field_twice", value=typed, field=letters)
        is_size = letters in _SIZE_FIELDS and not (letters == "R" and any_radius)
        if is_size and float(number or 0) < LEAST_SIZE:
            raise InputError("parts.field_empty", value=typed, field=letters)
        fields[letters] = number
    return fields


@cache
def families_of(maker: str) -> dict[str, CodeMeaning]:
    """A code without its shape letter → what it means, from `catalog/known_series.csv`."""
    table = load_table("catalog/known_series.csv", key=["maker", "families"])
    rows = table[["maker", "families", "form", "kind", "style", "traits", "verified"]].to_numpy()
    return {
        family: CodeMeaning(
            kind,
            Style.__members__.get(style.upper()),
            None,
            verified == "yes",
            form == "inch",
            **dict.fromkeys(traits.split(), True),
        )
        for whose, families, form, kind, style, traits, verified in rows
        if whose == maker
        for family in families.split()
    }
