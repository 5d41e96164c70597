"""What each line of a list is. Only what is surely no punch or die goes on the order unchecked."""

import re
from functools import lru_cache
from typing import get_args

from advisor.catalog.ball_lock import shank_held_by
from advisor.catalog.makers import as_typed, read_number
from advisor.catalog.makers.spelling import tidied
from advisor.catalog.punch_spec import Kind, PunchSpec, code_key
from advisor.catalog.series import Catalog
from advisor.intake.orders.words import meaning_of, words_of
from advisor.language.errors import InputError
from advisor.language.words import name_key
from advisor.purchasing.misspellings import near_codes
from advisor.shop.shop import bundled_catalog

IN_HOUSE = "in_house"  # in place of a maker
_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}
# A tip's field, as in -P2.8, P.250 and P=6. A letter O or l may stand for a digit.
_TIP_FIELD = re.compile(r"[\d.O][^\dA-Z]*PC?[=:-]?\.?[\dO]")
# A punch's number without its P: a code and three sizes, the last with a point, or Dayton's inch form.
_WITHOUT_P = re.compile(r"[A-Z-]+\d+-(?:LC)?\d+-[A-Z]?\d+\.\d|[A-Z]{3}\d{2,3}-[A-Z]\d{3}\b")
_CODE = re.compile(r"(?:[A-Z]{1,3}-)?([A-Z]{3,})")


@lru_cache(maxsize=4096)
def kind_named(text: str | None) -> Kind | None:
    """By the first of our words that the text holds: a pilot punch is a pilot, and a punch plate is none."""
    key = name_key(text or "")
    return next((_KINDS[kind] for word, kind in words_of("part").items() if word in key), None)


def has_tip_field(text: str) -> bool:
    return bool(_TIP_FIELD.search(tidied(text)))


def _names_a_drawing(typed: str) -> bool:
    """As "SEE DWG 12" does. A part number beside such words is still to be checked."""
    key = name_key(typed).replace(".", "")
    return any(word in key for word in words_of("drawing")) and not re.search(r"\d-PC?\.?\d", tidied(typed))


def _without_maker(typed: str) -> str:
    *first, rest = typed.split(maxsplit=1)
    return rest if first and meaning_of("maker", first[0]) not in (None, IN_HOUSE) else typed


class LineReader:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.codes = tuple(catalog.rows_by_code | bundled_catalog().rows_by_code)

    def read(
        self,
        typed: str | None,
        description: str | None = None,
        *,
        in_house: bool = False,
        trusted: bool = False,
    ) -> PunchSpec:
        """A `trusted` number is taken as typed if its series is unknown."""
        described = kind_named(description)
        if typed is None or not any(map(str.isalnum, typed)) or meaning_of("no_number", typed):
            if in_house:
                return as_typed("", described or "other")
            if typed is None and description and not self._may_be_tooling(description, described):
                return as_typed("", "other")
            raise InputError("order.needs_number" if typed is None else "parts.unreadable", value=typed)
        if _names_a_drawing(typed):
            return as_typed(typed, described or "other", to_drawing=True)
        if shank_held_by(_without_maker(typed)) is not None:
            return as_typed(_without_maker(typed), "retainer")
        if trusted and not self.knows(typed):
            is_tooling = self._may_be_tooling(typed, described)
            return as_typed(typed, described or ("punch" if is_tooling else "other"))
        try:
            number = read_number(_without_maker(typed), self.catalog)
        except InputError as error:
            if in_house:
                return as_typed(typed, described or "other")
            is_known = error.reason.key in ("parts.foreign_unreadable", "parts.inch_shank")
            if (is_known and described != "other") or self._may_be_tooling(typed, described):
                raise
            return as_typed(typed, "other")
        if self._has_known_code(number):
            return number
        if in_house or not self._may_be_tooling(typed, described):
            return as_typed(typed, described or "other")
        if described in ("pilot", "button_die"):  # so that no punch is suggested for it
            raise InputError("parts.code", code=number.code)
        return number

    def knows(self, typed: str) -> bool:
        """Whether it is the number of a punch, a pilot or a button die of a known series."""
        try:
            return self._has_known_code(read_number(_without_maker(typed), self.catalog))
        except InputError:
            return False

    def _has_known_code(self, number: PunchSpec) -> bool:
        return bool(number.meaning) or code_key(number.code) in self.codes

    def _may_be_tooling(self, text: str, described: Kind | None) -> bool:
        if {described, kind_named(text)} - {None, "other"}:
            return True
        tidy = tidied(text)
        if _TIP_FIELD.search(tidy) and not (described == "other" and "." not in tidy):
            return True
        code = _CODE.match(tidy)
        if any(tidy[:at] in self.codes for at, char in enumerate(tidy[:40]) if char.isdigit()):
            return True
        looks_alike = _WITHOUT_P.match(tidy) or (code and near_codes(code[1], self.codes))
        return bool(looks_alike) and "other" not in (described, kind_named(text))
