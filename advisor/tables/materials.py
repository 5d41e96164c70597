"""Sheet materials: their strengths, families and gauges."""

from functools import cache

import numpy as np
import pandas as pd

from advisor.model.jobs import Sheet
from advisor.model.units import INCH
from advisor.tables.bundled import in_mpa, load_table, require, rule
from advisor.tables.words import name_key

_MATERIALS = "data/sheet_materials.csv"
_STRENGTHS = ("shear_min", "shear_max", "tensile_min", "tensile_max")


@cache
def families() -> dict[str, dict[str, str]]:
    numbers = ["clearance_min_pct", "clearance_max_pct"]
    table = load_table("data/sheet_families.csv", numbers=numbers, key=["family"])
    return {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.to_numpy()}


def clearance_share(family: str) -> float:
    """The middle of the family's range, per side, as a share of the sheet."""
    row = families()[family]
    return (float(row["clearance_min_pct"]) + float(row["clearance_max_pct"])) / 200


@cache
def _table() -> pd.DataFrame:
    table = load_table(_MATERIALS, numbers=_STRENGTHS, key=["grade", "temper", "suffixes"])
    require(_MATERIALS, "family", np.isin(table["family"].to_numpy(), list(families())))
    return table


@cache
def sheets() -> tuple[Sheet, ...]:
    """Every row. A range gives its upper end; a row with no shear strength takes a share of its tensile."""
    table = _table()
    shear_min, shear_max, tensile_min, tensile_max = (in_mpa(_MATERIALS, table, name) for name in _STRENGTHS)
    require(_MATERIALS, "shear_max", ~(shear_min > shear_max) & ~(tensile_min > tensile_max))
    published, tensile = np.fmax(shear_min, shear_max), np.fmax(tensile_min, tensile_max)
    from_tensile = np.isnan(published)
    shear = np.where(from_tensile, rule("shear_ratio") * tensile, published)
    require(_MATERIALS, "shear_min", shear > 0)
    lower_bound = np.isnan(np.where(from_tensile, tensile_max, shear_max))
    texts = table[["grade", "temper", "suffixes", "family", "verified", "source"]].to_numpy()
    return tuple(
        Sheet(
            name=f"{grade}-{suffixes.split('|')[0]}" if suffixes else grade,
            grade=grade,
            temper=temper,
            family=family,
            shear=float(shear[i]),
            tensile=float(tensile[i]),
            from_tensile=bool(from_tensile[i]),
            lower_bound=bool(lower_bound[i]),
            verified=verified == "yes",
            source=source,
            clearance_share=clearance_share(family),
            gauges=families()[family]["gauges"],
            wears_edge=families()[family]["wears_edge"] == "yes",
        )
        for i, (grade, temper, suffixes, family, verified, source) in enumerate(texts)
    )


@cache
def tempers_of(grade: str) -> list[tuple[Sheet, set[str]]]:
    return [
        (sheet, {name_key(suffix) for suffix in suffixes.split("|") if suffix})
        for sheet, suffixes in zip(sheets(), _table()["suffixes"].to_numpy(), strict=True)
        if sheet.grade == grade
    ]


def has_tempers(sheet: Sheet) -> bool:
    return len(tempers_of(sheet.grade)) > 1


@cache
def gauge_table(name: str) -> dict[int, tuple[float, bool]]:
    """Gauge → (mm, whether the figure is verified)."""
    table = load_table("data/gauges.csv", numbers=["gauge", "inch"], key=["table", "gauge"])
    return {
        int(gauge): (round(inch * INCH, 6), verified == "yes")
        for kind, gauge, inch, verified in table[["table", "gauge", "inch", "verified"]].to_numpy()
        if kind == name
    }
