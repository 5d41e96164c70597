"""The makers whose part numbers are read and written."""

from typing import TYPE_CHECKING

from advisor.catalog.makers.dayton import DAYTON
from advisor.catalog.makers.lane import LANE
from advisor.catalog.makers.misumi import MISUMI
from advisor.catalog.makers.punch_industry import PUNCH_INDUSTRY
from advisor.catalog.makers.spelling import tidied
from advisor.catalog.punch_spec import CodeMeaning, Kind, Maker, PunchSpec, code_key
from advisor.language.errors import InputError
from advisor.model.punches import Style

if TYPE_CHECKING:
    from advisor.catalog.series import Catalog

# A catalog row that names no maker is numbered as the first of these numbers it.
MAKERS = (MISUMI, DAYTON, LANE, PUNCH_INDUSTRY)
_LONGEST_NUMBER = 120
_ANY_MAKER = Maker("", lambda typed, catalog: None, lambda spec: tidied(spec.typed), MISUMI.sizing)


def as_typed(text: str, kind: Kind, *, to_drawing: bool = False) -> PunchSpec:
    """A part whose number is not read, such as a spring. It has no code, and its text may be empty."""
    meaning = CodeMeaning(kind, to_drawing=to_drawing)
    return PunchSpec(_ANY_MAKER, "", 0.0, 0.0, None, meaning=meaning, typed=text)


def read_number(typed: str, catalog: "Catalog") -> PunchSpec:
    """The catalog's own codes come first, so that a shop may list another maker's.

    Next comes a code that its maker knows, then a maker's objection, then a number that is only well formed.
    """
    readings, faults = [], []
    for maker in MAKERS if len(typed) <= _LONGEST_NUMBER else ():
        try:
            spec = maker.read(typed, catalog)
        except InputError as error:
            faults.append(error)
            continue
        if spec is None:
            continue
        rows = catalog.rows_by_code.get(code_key(spec.code))
        if rows and MAKERS[catalog.series.maker[rows[0]]] is maker:
            straight = catalog.series.style[rows[0]] == Style.STRAIGHT
            return spec._replace(tip=spec.shank) if straight and spec.tip is None else spec
        readings.append(spec)
    if known := [spec for spec in readings if spec.meaning]:
        # KDR is MISUMI's, or with a steel Dayton's.
        return max(known, key=lambda spec: spec.steel is not None)
    if faults or not readings:
        raise faults[-1] if faults else InputError("parts.unreadable", value=typed)
    return readings[0]
