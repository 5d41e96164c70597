"""The ways in which a catalog's rows can contradict themselves or each other."""

import re

import numpy as np

from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.punch_spec import code_key
from advisor.catalog.series import Series
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Mask
from advisor.model.punches import Style, has_ejector, headless
from advisor.model.shapes import Shape

NO_SUCH_FAMILY = re.compile("AH([ADREG][SL])")


def faults(series: Series) -> list[tuple[int, str, Message]]:
    """(row, column, what is wrong) for every row that contradicts itself or an earlier row."""
    s = series
    stepped, ejector = s.style != Style.STRAIGHT, s.style == Style.EJECTOR
    longest = np.array([max(lengths, default=np.nan) for lengths in s.lengths])
    needed = {"style": s.style < 0, "steel": s.steel < 0, "shape": s.shape < 0, "lengths": np.isnan(longest)}
    needed |= {name: np.isnan(getattr(s, name)) for name in ("shank", "tip_min", "tip_max")}
    needed |= {"code": s.code == "", "tip_length": stepped & np.isnan(s.tip_length)}
    needed |= {"pin_hole": ejector & (s.pin_hole == 0), "screw": ejector & (s.screw == 0)}
    # A screw size alone stands for the dowel hole in a head.
    bored = (s.pin_hole > 0) | (headless(s.style) & (s.screw > 0))
    rules = [(column, rows, "tables.needed") for column, rows in needed.items()] + [
        ("tip_min", s.tip_min > s.tip_max, "tables.upside_down"),
        ("width_min", (s.width_min > s.tip_max) & (s.tip_min <= s.tip_max), "tables.upside_down"),
        ("tip_max", s.tip_max > s.shank + HAIR, "tables.tip_over_shank"),
        ("screw", s.screw >= s.shank, "tables.screw_over_shank"),
        ("pin_hole", s.pin_hole >= s.tip_max, "tables.pin_over_tip"),
        ("head", ~headless(s.style) & (s.head <= s.shank), "tables.head_under_shank"),
        ("tip_length", stepped & (s.tip_length >= longest), "tables.tip_over_length"),
        ("style", ~has_ejector(s.style, s.pin_hole) & (s.style >= 0) & bored, "tables.bore_not_ejector"),
        ("shape", ~stepped & (s.shape > Shape.ROUND), "tables.straight_shaped"),
    ]
    found = [(int(row), column, Message(key)) for column, rows, key in rules for row in np.flatnonzero(rows)]
    found += [(row, "code", Message("tables.duplicate", code=s.code[row])) for row, _ in overlaps(series)]
    return sorted(found, key=lambda fault: fault[0])


def overlaps(series: Series) -> list[tuple[int, int]]:
    """(later, earlier) rows that would give one part number to two punches."""
    s, found = series, []
    seen: dict[tuple[object, ...], list[int]] = {}
    stems = [f"{code_key(code)}{shank:g}" for code, shank in zip(s.code, s.shank.tolist(), strict=True)]
    spelled_out = s.spells_out_tip
    keys = (s.shape == Shape.ROUND, np.where(spelled_out, s.tip_length, 0), np.where(spelled_out, s.steel, 0))
    for row, key in enumerate(zip(stems, *(each.tolist() for each in keys), strict=True)):
        for earlier in seen.setdefault(key, []):
            tips_meet = s.tip_min[row] <= s.tip_max[earlier] and s.tip_min[earlier] <= s.tip_max[row]
            if tips_meet and set(s.lengths[row]) & set(s.lengths[earlier]):
                found.append((row, earlier))
                break
        seen[key].append(row)
    return found


def released_mistakes(s: Series, is_powder: Mask) -> dict[str, Mask]:
    """Version 0.1.0 exported heavy-duty rows under AH, which does not exist, and AP as powder steel.

    The rows of each mistake, by the label that says how to mend them.
    """
    heavy = (s.style == Style.HEAVY) & ((s.brand == "") | (s.brand == USUAL_MAKER.name))
    no_such_code = heavy.copy()
    no_such_code[heavy] = [bool(NO_SUCH_FAMILY.fullmatch(code_key(code))) for code in s.code[heavy]]
    wrong_steel = heavy & (s.family == "AP") & is_powder[s.steel]
    return {"catalogs.old_code": no_such_code, "catalogs.old_steel": wrong_steel}
