"""Die clearance per side, as a share of the sheet: the default, each finish's, and the usual range."""

from functools import cache

import numpy as np
import pandas as pd

from advisor.bundled_tables import in_mpa, load_table
from advisor.language.words import name_key
from advisor.model.arrays import HAIR, Array, Index, Objects
from advisor.model.jobs import SheetGrade
from advisor.resources import word_list
from advisor.shop.sheet_grades import families, family_by_strength, strong_steel_families

_FILE = "data/sheet_finishes.csv"
FINISHES = ("precise", "ordinary")


def finish_named(text: str) -> str | None:
    rows, key = word_list("sheet_finish_words.csv"), name_key(text)
    return next((row["finish"] for row in rows if key in map(name_key, row["words"].split("|"))), None)


def clearance_family(sheet: SheetGrade) -> str:
    """A hardened or high-strength grade of a mild family has the clearance of a steel that strong."""
    if sheet.family in ("cold_rolled", "galvanised") and sheet.temper != "soft":
        return family_by_strength(sheet.tensile, sheet.family)
    return sheet.family


def _range_of(family: str) -> Array:
    return np.array([float(families()[family][f"clearance_{end}_pct"]) / 100 for end in ("min", "max")])


def _distinct(sheets: Objects) -> tuple[Objects, Index]:
    which, _ = pd.factorize(np.fromiter(map(id, sheets), np.int64, len(sheets)))
    return sheets[np.unique(which, return_index=True)[1]], which


def _family_ranges(sheets: Objects, tensile: Array) -> Array:
    """A row of (low, high) for each sheet. A strong one with no name is taken for a steel."""
    distinct, which = _distinct(sheets)
    ranges = np.reshape(
        [_range_of(clearance_family(each) if each else "other") for each in distinct], (-1, 2)
    )
    ranges, unnamed = ranges[which], ~distinct.astype(bool)[which]
    for family, least in strong_steel_families().items():
        ranges[unnamed & (tensile >= least - HAIR)] = _range_of(family)
    return ranges


def default_share(sheets: Objects, tensile: Array) -> Array:
    """The middle of the family's range."""
    return np.asarray(_family_ranges(sheets, tensile).mean(axis=1).round(6))


def usual_percent(sheets: Objects, tensile: Array) -> tuple[Array, Array]:
    """What no caution or diagnosis may blame: the family's range, and the sheet's two finishes.

    Where the tables give one figure and no range, it is the range of all the families.
    """
    shares = [*_family_ranges(sheets, tensile).T, *finish_rows(sheets, tensile).values()]
    low, high, every = np.fmin.reduce(shares), np.fmax.reduce(shares), list(map(_range_of, families()))
    low, high = np.where(low < high, [low, high], [[np.min(every)], [np.max(every)]])
    return (100 * low).round(6), (100 * high).round(6)


@cache
def _finishes() -> pd.DataFrame:
    table = load_table(_FILE, numbers=["from_tensile", "precise_pct", "ordinary_pct"], key=["table", "sheet"])
    return table.assign(from_tensile=in_mpa(_FILE, table, "from_tensile"))


def finish_rows(sheets: Objects, tensile: Array) -> dict[str, Array]:
    """Finish → each sheet's share; NaN for a sheet that the table lacks. One with no name counts as steel.

    Copper alloys go by their temper where they have one, since their strengths overlap.
    """
    distinct, which = _distinct(sheets)
    tables = np.array([families()[each.family]["finish_table"] if each else "steel" for each in distinct])
    tempers = np.array([each.temper if each else "" for each in distinct])
    shares = {finish: np.full(len(sheets), np.nan) for finish in FINISHES}
    for row in _finishes().to_dict("records"):  # softest first, so that a harder row overrules
        by_temper = np.isin(tempers, ("soft", "hard")) & bool(row["temper"])
        reached = np.where(
            by_temper[which], (tempers == row["temper"])[which], tensile >= row["from_tensile"]
        )
        for finish in FINISHES:
            shares[finish][(tables == row["table"])[which] & reached] = row[f"{finish}_pct"] / 100
    return shares
