"""Die clearance per side, as a share of the sheet: by the hole's finish, or by the sheet's strength alone."""

from functools import cache

import numpy as np
import pandas as pd

from advisor.bundled_tables import in_mpa, load_table
from advisor.language.words import name_key
from advisor.model.arrays import Array, Objects
from advisor.resources import word_list
from advisor.shop.sheet_grades import clearance_share, families, strong_steel_families

_FILE = "data/sheet_finishes.csv"
FINISHES = ("precise", "ordinary")


def finish_named(text: str) -> str | None:
    rows, key = word_list("sheet_finish_words.csv"), name_key(text)
    return next((row["finish"] for row in rows if key in map(name_key, row["words"].split("|"))), None)


def share_by_strength(tensile: Array) -> Array:
    """For a sheet with no name. A strong one has the clearance of a steel that strong."""
    share = np.full(len(tensile), clearance_share("other"))
    for family, least in strong_steel_families().items():
        share[tensile >= least - 1e-6] = clearance_share(family)
    return share


@cache
def _finishes() -> pd.DataFrame:
    table = load_table(_FILE, numbers=["from_tensile", "precise_pct", "ordinary_pct"], key=["table", "sheet"])
    return table.assign(from_tensile=in_mpa(_FILE, table, "from_tensile"))


def finish_rows(sheets: Objects, tensile: Array) -> dict[str, Array]:
    """Finish → each sheet's share; NaN for a sheet that the table lacks. One with no name counts as steel.

    Copper alloys go by their temper where they have one, since their strengths overlap.
    """
    which, _ = pd.factorize(np.fromiter(map(id, sheets), np.int64, len(sheets)))
    distinct = sheets[np.unique(which, return_index=True)[1]]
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
