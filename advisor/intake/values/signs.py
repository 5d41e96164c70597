"""What makes a cell look like a hole's callout or a sheet's grade, whatever its header says."""

import re
from contextlib import suppress
from functools import lru_cache

from advisor.intake.table import Signs
from advisor.intake.values.callouts import CALLOUT_WORDS, pierced_part
from advisor.intake.values.holes import read_hole
from advisor.intake.values.numbers import Notation
from advisor.language.errors import InputError
from advisor.shop.grade_names import find_sheet
from advisor.shop.rules import bundled_rules
from advisor.shop.sheet_grades import bundled_grades

_TAG = re.compile(r"(?:[A-Za-z]{1,2}|#)-?\d+")


@lru_cache(maxsize=256)
def is_material(name: str) -> bool:
    try:
        find_sheet(bundled_grades(bundled_rules()["shear_ratio"]), name)
    except InputError:
        return False
    return True


def _could_be_hole(text: str) -> bool:
    return any(map(str.isdigit, text)) and not _TAG.fullmatch(text)


def _is_callout(text: str) -> bool:
    """A bare 6 or 12x5 could be the size of anything."""
    with suppress(InputError):
        shape = read_hole(pierced_part(text), Notation()).shape
        return _could_be_hole(text) and (shape is not None or CALLOUT_WORDS.search(text) is not None)
    return False


HOLE_SIGNS = Signs(_is_callout, _could_be_hole)
GRADE_SIGNS = Signs(
    lambda text: len(text) > 2 and text[0].isalpha() and is_material(text),
    could_be=bool,
    unless=("shear", "tensile"),
)
