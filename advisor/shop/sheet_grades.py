"""Sheet materials: their strengths, families and gauges."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd

from advisor.bundled_tables import in_mpa, load_table, require
from advisor.language.words import name_key
from advisor.model.jobs import SheetGrade
from advisor.model.units import INCH

NAME_SYSTEMS = ("jis", "en", "us", "other")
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


def _table() -> pd.DataFrame:
    table = load_table(_MATERIALS, numbers=_STRENGTHS, key=["grade", "temper", "suffixes"])
    require(_MATERIALS, "family", np.isin(table["family"].to_numpy(), list(families())))
    return table


def _sheets(shear_ratio: float) -> tuple[SheetGrade, ...]:
    """Every row. A range gives its upper end; a row with no shear strength takes a share of its tensile."""
    table = _table()
    shear_min, shear_max, tensile_min, tensile_max = (in_mpa(_MATERIALS, table, name) for name in _STRENGTHS)
    require(_MATERIALS, "shear_max", ~(shear_min > shear_max) & ~(tensile_min > tensile_max))
    published, tensile = np.fmax(shear_min, shear_max), np.fmax(tensile_min, tensile_max)
    from_tensile = np.isnan(published)
    shear = np.where(from_tensile, shear_ratio * tensile, published)
    require(_MATERIALS, "shear_min", shear > 0)
    lower_bound = np.isnan(np.where(from_tensile, tensile_max, shear_max))
    texts = table[["grade", "temper", "suffixes", "family", "verified", "source"]].to_numpy()
    return tuple(
        SheetGrade(
            name=f"{grade}-{suffixes.split('|')[0]}" if suffixes else grade,
            grade=grade,
            temper=temper,
            suffixes=tuple(filter(None, suffixes.split("|"))),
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


@dataclass(frozen=True, eq=False)
class Grades:
    """The sheet grades that a shop knows. `grade_names.py` finds one by a typed name."""

    sheets: tuple[SheetGrade, ...]
    other_names: Mapping[str, Mapping[str, list[str]]]  # grade → naming system → names

    @cached_property
    def tempers(self) -> dict[str, list[SheetGrade]]:
        found: dict[str, list[SheetGrade]] = {}
        for sheet in self.sheets:
            found.setdefault(sheet.grade, []).append(sheet)
        return found

    def has_tempers(self, sheet: SheetGrade) -> bool:
        return len(self.tempers.get(sheet.grade, ())) > 1

    def names_of(self, grade: str) -> dict[str, list[str]]:
        return {system: self.other_names.get(grade, {}).get(system, []) for system in NAME_SYSTEMS}

    @cached_property
    def by_key(self) -> dict[str, list[str]]:
        """Name key → the grades that it can mean."""
        found: dict[str, list[str]] = {}
        for grade in self.tempers:
            names = [grade, *(name for names in self.names_of(grade).values() for name in names)]
            for key in dict.fromkeys(map(name_key, names)):
                found.setdefault(key, []).append(grade)
        return found


@cache
def bundled_grades(shear_ratio: float) -> Grades:
    table = load_table("data/material_names.csv", key=["grade"])
    names = {
        grade: {system: text.split("|") for system, text in zip(NAME_SYSTEMS, texts, strict=True) if text}
        for grade, *texts in table[["grade", *NAME_SYSTEMS]].to_numpy()
    }
    return Grades(_sheets(shear_ratio), names)


@cache
def gauge_table(name: str) -> dict[int, tuple[float, bool]]:
    """Gauge → (mm, whether the figure is verified)."""
    table = load_table("data/gauges.csv", numbers=["gauge", "inch"], key=["table", "gauge"])
    return {
        int(gauge): (round(inch * INCH, 6), verified == "yes")
        for kind, gauge, inch, verified in table[["table", "gauge", "inch", "verified"]].to_numpy()
        if kind == name
    }
