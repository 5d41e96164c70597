"""What a job says about its sheet: material, strength, thickness and clearance."""

from functools import partial
from typing import Any

import numpy as np

from advisor.intake.rows import Parsed, Rows, combinations
from advisor.intake.values.lengths import Gauge, gauge_thickness, read_clearance, read_thickness
from advisor.intake.values.numbers import Span
from advisor.intake.values.scalars import read_strength, read_text, read_word
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Objects
from advisor.model.fields import FIELDS
from advisor.model.jobs import Basis
from advisor.shop.grade_names import find_sheet
from advisor.shop.sheet_grades import clearance_share
from advisor.shop.shop import Shop


def sheet_fields(rows: Rows, given: dict[str, Mask], shop: Shop) -> dict[str, Any]:
    """The `Jobs` fields that describe the sheet. Which of them each row gave is added to `given`."""
    material = rows.parse("material", lambda cell, _: read_text(cell))
    temper = rows.parse("temper", lambda cell, _: read_word(cell, "temper"))
    shear, tensile = (
        rows.parse(name, partial(read_strength, span=Span(*FIELDS[name].span, "MPa")))
        for name in ("shear", "tensile")
    )
    thickness = rows.parse("thickness", read_thickness)
    clearance = rows.parse("clearance", read_clearance)

    # A shear strength given for the whole list must not overrule a row's own tensile strength.
    own_shear = np.where(tensile.own & ~shear.own, np.nan, shear.numbers())
    own_tensile = np.where(shear.own & ~tensile.own, np.nan, tensile.numbers())
    basis = np.where(
        np.isnan(own_shear), np.where(np.isnan(own_tensile), Basis.TABLE, Basis.TENSILE), Basis.SHEAR
    )
    given |= {"material": material.given, "temper": temper.given, "thickness": thickness.given}
    given |= {"shear": ~np.isnan(own_shear), "tensile": ~np.isnan(own_tensile), "clearance": clearance.given}

    sheet, mm = np.full(rows.count, None), thickness.numbers(lambda t: np.nan if isinstance(t, Gauge) else t)
    table_shear, table_tensile = np.full((2, rows.count), np.nan)
    usual_share = np.full(rows.count, clearance_share("other"))
    for alike in combinations(material.which, temper.which):
        if (name := material.distinct[material.which[alike[0]]]) is None:
            continue
        try:
            found = find_sheet(shop.grades, name, temper.distinct[temper.which[alike[0]]])
        except InputError as error:
            _unknown(rows, alike, basis, name, error)
            continue
        sheet[alike], table_shear[alike], table_tensile[alike] = found, found.shear, found.tensile
        usual_share[alike] = found.clearance_share
    _read_gauges(rows, thickness, material.which * len(temper.distinct) + temper.which, sheet, mm)

    share = np.where(clearance.given, clearance.numbers(lambda c: c.share), usual_share)
    gap = share * mm + clearance.numbers(lambda c: c.length, 0.0)
    rows.fault_where(gap > mm / 2, "clearance", "values.clearance_too_wide", gap=gap, thickness=mm)
    return {
        "material": material.each(),
        "sheet": sheet,
        "temper": temper.each(),
        "basis": basis,
        "shear": np.choose(basis, [own_shear, shop.rules["shear_ratio"] * own_tensile, table_shear]),
        "tensile": np.where(basis == Basis.TABLE, table_tensile, own_tensile),
        "thickness": mm,
        "clearance": gap,
    }


def _unknown(rows: Rows, alike: Index, basis: Index, name: str, error: InputError) -> None:
    """A name that the table lacks is only a label where the row gives its own strength."""
    if (
        rows.table is not None
        and rows.given.values.get("material") == name
        and (basis[alike] == Basis.TABLE).all()
    ):
        column = rows.table.columns.get("material")
        if column is None and error.reason.code != "no_hard_temper":
            raise error.at(rows.given.name_of("material"), "material")
    for row in alike[basis[alike] == Basis.TABLE].tolist():
        rows.fault(row, "material", error)
    rows.note(alike[basis[alike] != Basis.TABLE], Message("notes.material_unlisted", value=name))


def _read_gauges(
    rows: Rows, thickness: Parsed[float | Gauge], kind: Index, sheet: Objects, mm: Array
) -> None:
    gauged = np.flatnonzero(thickness.given & np.isnan(mm) & ~rows.faulted("material"))
    for group in combinations(thickness.which[gauged], kind[gauged]):
        alike = gauged[group]
        gauge, own_sheet = thickness.distinct[thickness.which[alike[0]]], sheet[alike[0]]
        if not isinstance(gauge, Gauge):
            continue
        try:
            mm[alike], verified = gauge_thickness(gauge, own_sheet)
        except InputError as error:
            for row in alike.tolist():
                rows.fault(row, "thickness", error)
            continue
        key = "notes.gauge" if verified else "notes.gauge_unverified"
        rows.note(alike, Message(key, gauge=gauge.number, material=own_sheet.name, thickness=mm[alike[0]]))
