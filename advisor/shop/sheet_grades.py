"""Sheet materials: their strengths, families and gauges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import compress

import numpy as np
import pandas as pd

from advisor.bundled_tables import in_mpa, load_table, require
from advisor.language.words import name_key
from advisor.model.jobs import SheetGrade
from advisor.model.units import INCH

NAME_SYSTEMS = ("jis", "en", "us", "other")
_MATERIALS = "data/sheet_materials.csv"
_STRENGTHS = ("shear_min", "shear_max", "tensile_min", "tensile_max")
# Stainless steel comes nearest, at about 0.9.
_MOST_SHEAR_RATIO = 0.95


@cache
def families() -> dict[str, dict[str, str]]:
    numbers = ["clearance_min_pct", "clearance_max_pct", "from_tensile_mpa"]
    table = load_table("data/sheet_families.csv", numbers=numbers, key=["family"])
    return {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.to_numpy()}


def strong_steel_families() -> dict[str, float]:
    """Family → the tensile strength from which a steel belongs to it, rising."""
    limits = {name: float(row["from_tensile_mpa"]) for name, row in families().items()}
    return {name: limit for name, limit in limits.items() if limit > 0}


def family_by_strength(tensile: float, weaker: str = "other") -> str:
    """For a sheet that is known only by its tensile strength. A strong one is taken for a steel."""
    reached = [name for name, limit in strong_steel_families().items() if tensile >= limit]
    return "strong_hot_rolled" if reached and weaker == "hot_rolled" else [weaker, *reached][-1]


def matching_tensile(shear: float, listed: float, shear_ratio: float) -> float:
    """The tensile strength that goes with a shear strength. A standard's minimum may be far under it."""
    return shear / shear_ratio if shear > _MOST_SHEAR_RATIO * listed else listed


def at_least_mild_steel(sheet: SheetGrade, sheets: Sequence[SheetGrade], shear_ratio: float) -> SheetGrade:
    """A soft steel's coil is well above its standard's minimum, and no softer than SPCC or SPHC."""
    softest = families()[sheet.family]["softest_grade"]
    floor = next((each.shear for each in sheets if each.grade == softest), 0.0)
    if not (sheet.from_tensile and sheet.lower_bound and sheet.shear < floor):
        return sheet
    source = f"{sheet.source}; shear: that of {softest}"
    return replace(sheet, shear=floor, tensile=floor / shear_ratio, from_tensile=False, source=source)


def own_grade(
    name: str, family: str, shear: float | None, tensile: float | None, shear_ratio: float, source: str
) -> SheetGrade:
    """A grade in one temper, with at least one of its strengths."""
    return SheetGrade(
        name=name,
        grade=name,
        temper="",
        suffixes=(),
        family=family,
        shear=shear or shear_ratio * (tensile or np.nan),
        tensile=tensile or np.nan,
        from_tensile=not shear,
        lower_bound=False,
        verified=True,
        source=source,
        gauges=families()[family]["gauges"],
        wears_edge=families()[family]["wears_edge"] == "yes",
    )


def _sheets(table: pd.DataFrame, shear_ratio: float) -> tuple[SheetGrade, ...]:
    """Every row. A range gives its upper end; a row with no shear strength takes a share of its tensile."""
    shear_min, shear_max, tensile_min, tensile_max = (in_mpa(_MATERIALS, table, name) for name in _STRENGTHS)
    require(_MATERIALS, "shear_max", ~(shear_min > shear_max) & ~(tensile_min > tensile_max))
    published, tensile = np.fmax(shear_min, shear_max), np.fmax(tensile_min, tensile_max)
    from_tensile = np.isnan(published)
    shear = np.where(from_tensile, shear_ratio * tensile, published)
    require(_MATERIALS, "shear_min", shear > 0)
    lower_bound = np.isnan(np.where(from_tensile, tensile_max, shear_max))
    texts = table[["grade", "temper", "suffixes", "family", "verified", "source"]].to_numpy()
    return tuple(
        replace(
            own_grade(grade, family, float(shear[i]), None, shear_ratio, source),
            name=f"{grade}-{suffixes.split('|')[0]}" if suffixes else grade,
            temper=temper,
            suffixes=tuple(filter(None, suffixes.split("|"))),
            tensile=matching_tensile(float(shear[i]), float(tensile[i]), shear_ratio),
            from_tensile=bool(from_tensile[i]),
            lower_bound=bool(lower_bound[i]),
            verified=verified == "yes",
        )
        for i, (grade, temper, suffixes, family, verified, source) in enumerate(texts)
    )


@dataclass(frozen=True, eq=False)
class Grades:
    """The sheet grades that a shop knows. `grade_names.py` finds one by a typed name."""

    sheets: tuple[SheetGrade, ...]
    other_names: Mapping[str, Mapping[str, list[str]]]  # grade → naming system → names
    shear_ratio: float
    # Rows that a grade's bare name never means: "SUS304" is annealed sheet, not spring strip.
    only_by_suffix: frozenset[str] = frozenset()
    own: frozenset[str] = frozenset()  # the shop's grades, whose names win over any other's

    def including(self, own: Sequence[SheetGrade], own_names: Mapping[str, Sequence[str]]) -> "Grades":
        """A shop's grade takes the place of a row of its name, and is what that bare name means."""
        spelt = {name_key(grade): grade for grade in self.tempers}
        added = [replace(sheet, grade=spelt.get(name_key(sheet.name), sheet.name)) for sheet in own]
        taken, grades = {name_key(sheet.name) for sheet in own}, {sheet.grade for sheet in added}
        kept = [sheet for sheet in self.sheets if name_key(sheet.name) not in taken]
        names = dict(self.other_names)
        for sheet in added:
            known = self.names_of(sheet.grade)
            names[sheet.grade] = known | {"other": [*known["other"], *own_names.get(sheet.name, ())]}
        by_suffix = self.only_by_suffix | {sheet.name for sheet in kept if sheet.grade in grades}
        by_suffix -= {sheet.name for sheet in own}
        return Grades((*kept, *added), names, self.shear_ratio, by_suffix, frozenset(grades))

    def usual_tempers(self, grade: str) -> list[SheetGrade]:
        return [sheet for sheet in self.tempers[grade] if sheet.name not in self.only_by_suffix]

    @cached_property
    def tempers(self) -> dict[str, list[SheetGrade]]:
        found: dict[str, list[SheetGrade]] = {}
        for sheet in self.sheets:
            found.setdefault(sheet.grade, []).append(sheet)
        return found

    def has_tempers(self, sheet: SheetGrade) -> bool:
        return sheet.grade in self.tempers and len(self.usual_tempers(sheet.grade)) > 1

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
        return {key: [each for each in grades if each in self.own] or grades for key, grades in found.items()}


@cache
def bundled_grades(shear_ratio: float) -> Grades:
    table = load_table("data/material_names.csv", key=["grade"])
    names = {
        grade: {system: text.split("|") for system, text in zip(NAME_SYSTEMS, texts, strict=True) if text}
        for grade, *texts in table[["grade", *NAME_SYSTEMS]].to_numpy()
    }
    materials = load_table(_MATERIALS, numbers=_STRENGTHS, key=["grade", "temper", "suffixes"])
    require(_MATERIALS, "family", np.isin(materials["family"].to_numpy(), list(families())))
    listed = _sheets(materials, shear_ratio)
    by_suffix = frozenset(sheet.name for sheet in compress(listed, materials["by_suffix_only"]))
    sheets = tuple(at_least_mild_steel(sheet, listed, shear_ratio) for sheet in listed)
    return Grades(sheets, names, shear_ratio, by_suffix)


@cache
def gauge_table(name: str) -> dict[int, tuple[float, bool]]:
    """Gauge → (mm, whether the figure is verified)."""
    table = load_table("data/gauges.csv", numbers=["gauge", "inch"], key=["table", "gauge"])
    return {
        int(gauge): (round(inch * INCH, 6), verified == "yes")
        for kind, gauge, inch, verified in table[["table", "gauge", "inch", "verified"]].to_numpy()
        if kind == name
    }
