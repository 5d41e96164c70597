"""The makers whose part numbers are read and written."""

from typing import Protocol

from advisor.catalog.makers.dayton import DAYTON
from advisor.catalog.makers.lane import LANE
from advisor.catalog.makers.misumi import MISUMI
from advisor.catalog.makers.punch_industry import PUNCH_INDUSTRY
from advisor.catalog.makers.spelling import letters_of, tidied
from advisor.catalog.punch_spec import CodeMeaning, Codes, Kind, Maker, PunchSpec, code_key
from advisor.language.errors import InputError
from advisor.language.words import name_key, plain

MAKERS = (MISUMI, DAYTON, LANE, PUNCH_INDUSTRY)
# Whose the bundled catalog is, and how a catalog row that names no maker is numbered.
USUAL_MAKER = MAKERS[0]
_LONGEST_NUMBER = 120
_ANY_MAKER = Maker("", lambda typed, catalog: None, lambda spec: tidied(spec.typed), USUAL_MAKER.sizing)


class HasCodes(Protocol):
    @property
    def codes(self) -> Codes: ...


def maker_name(typed: str) -> str:
    """A maker whose numbers we know gets its usual name: "Dayton Progress" is Dayton."""
    for maker in MAKERS:
        if name_key(typed).startswith((name_key(maker.name), *maker.other_names)):
            return maker.name
    return plain(typed)


def changes_head(field: str) -> bool:
    return any(maker.further_codes().get(letters_of(field)) for maker in MAKERS)


def known_kept(spec: PunchSpec) -> tuple[str, ...]:
    return tuple(field for field in spec.kept if letters_of(field) in spec.maker.further_codes())


def as_typed(text: str, kind: Kind, *, to_drawing: bool = False) -> PunchSpec:
    """A part whose number is not read, such as a spring. It has no code, and its text may be empty."""
    meaning = CodeMeaning(kind, to_drawing=to_drawing)
    return PunchSpec(_ANY_MAKER, "", 0.0, 0.0, None, meaning=meaning, typed=text)


def read_number(typed: str, catalog: HasCodes) -> PunchSpec:
    """The catalog's own codes come first, so that a shop may list another maker's.

    Next comes a code that its maker knows, then a maker's objection, then a number that is only well formed.
    """
    readings, faults = [], []
    for maker in MAKERS if len(typed) <= _LONGEST_NUMBER else ():
        try:
            spec = maker.read(typed, catalog.codes)
        except InputError as error:
            faults.append(error)
            continue
        if spec is None:
            continue
        if (listed := catalog.codes.get(code_key(spec.code))) and listed.maker is maker:
            return spec._replace(tip=spec.shank) if listed.straight and spec.tip is None else spec
        readings.append(spec)
    if known := [spec for spec in readings if spec.meaning]:
        # KDR is MISUMI's, or with a steel Dayton's.
        return max(known, key=lambda spec: spec.steel is not None)
    if faults or not readings:
        raise faults[-1] if faults else InputError("parts.unreadable", value=typed)
    return readings[0]
