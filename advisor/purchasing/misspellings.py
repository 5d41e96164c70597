"""The codes that an unknown series code may be a slip for."""

import re
from functools import lru_cache

from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.makers.spelling import families_of
from advisor.catalog.punch_spec import code_key
from advisor.catalog.series import Catalog
from advisor.language.words import one_slip_apart

# MISUMI's shape and tip length letters. What stands before them is the family, which sets the steel.
_SHAPE_AND_TIP = re.compile(r"[ADREG][SLX]$")
_LETTERS_KEPT = 2


def _swapped(typed: str, known: str) -> bool:
    return any(
        typed[:at] + typed[at + 1] + typed[at] + typed[at + 2 :] == known for at in range(len(typed) - 1)
    )


@lru_cache(maxsize=1024)
def near_codes(typed: str, keys: tuple[str, ...]) -> list[str]:
    """The code keys that are at most one slip of the finger away."""
    return [key for key in keys if one_slip_apart(typed, key)]


def meant_codes(code: str, catalog: Catalog) -> list[str]:
    """The near codes that are safe to suggest.

    Another family is another steel, or a punch in place of a pilot, so only the letters after the family
    are corrected, or two letters that changed places. Where that leaves the steel open, none is suggested.
    """
    typed = code_key(code)
    if typed in families_of(USUAL_MAKER.name):  # a known family that lacks its letters
        return []
    near = near_codes(typed, tuple(catalog.rows_by_code))
    meant = [key for key in near if _swapped(typed, key)]
    if not meant and not _SHAPE_AND_TIP.search(typed):
        meant = [key for key in near if key[:_LETTERS_KEPT] == typed[:_LETTERS_KEPT]]
    rows, s = [catalog.rows_by_code[key][0] for key in meant], catalog.series
    return list(s.code[rows[:3]]) if len(set(s.steel[rows].tolist())) == 1 else []
