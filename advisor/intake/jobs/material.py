"""What a job says about its sheet: material, strength, thickness and clearance."""

from functools import partial
from operator import eq
from typing import Any

import numpy as np

from advisor.intake.rows import Parsed, Rows, combinations
from advisor.intake.table import Cell
from advisor.intake.values.lengths import Clearance, Gauge, gauge_thickness, read_clearance, read_thickness
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_strength, read_text, read_word
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Objects
from advisor.model.fields import FIELDS
from advisor.model.jobs import Basis
from advisor.shop.clearances import FINISHES, default_share, finish_named, finish_rows
from advisor.shop.grade_names import find_sheet, rule_reading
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
    clearance = rows.parse("clearance", _clearance)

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
    for alike in combinations(material.which, temper.which):
        if (name := material.distinct[material.which[alike[0]]]) is None:
            continue
        try:
            found = find_sheet(shop.grades, name, temper.distinct[temper.which[alike[0]]])
        except InputError as error:
            _unknown(rows, alike, basis, name, error)
            continue
        sheet[alike], table_shear[alike], table_tensile[alike] = found, found.shear, found.tensile
        if (by_rule := rule_reading(shop.grades, name)) and by_rule.note:
            rows.note(alike[basis[alike] == Basis.TABLE], by_rule.note)
    _read_gauges(rows, thickness, material.which * len(temper.distinct) + temper.which, sheet, mm)

    ratio = shop.rules["shear_ratio"]
    used_shear = np.choose(basis, [own_shear, ratio * own_tensile, table_shear])
    used_tensile = np.where(basis == Basis.TABLE, table_tensile, own_tensile)
    strength = np.where(np.isnan(used_tensile), used_shear / ratio, used_tensile)
    gap = _gap(rows, clearance, sheet, strength, mm)
    rows.fault_where(gap > mm / 2, "clearance", "values.clearance_too_wide", gap=gap, thickness=mm)
    return {
        "material": material.each(),
        "sheet": sheet,
        "temper": temper.each(),
        "basis": basis,
        "shear": used_shear,
        "tensile": used_tensile,
        "thickness": mm,
        "clearance": gap,
    }


def _clearance(cell: Cell, notation: Notation) -> Clearance | str:
    """A size, or one of FINISHES."""
    if isinstance(cell, str) and (finish := finish_named(cell)):
        return finish
    if isinstance(cell, str) and not any(map(str.isdigit, cell)):
        raise InputError("shop.clearance_word", value=cell)
    return read_clearance(cell, notation)


def _gap(rows: Rows, clearance: Parsed[Clearance | str], sheet: Objects, tensile: Array, mm: Array) -> Array:
    """Per side."""
    share = clearance.numbers(lambda each: np.nan if isinstance(each, str) else each.share)
    for finish in FINISHES:
        if (asked := np.flatnonzero(clearance.numbers(partial(eq, finish)) == 1)).size:
            share[asked] = finish_rows(sheet[asked], tensile[asked])[finish]
            unlisted = np.isnan(share[asked]) & ~np.isnan(tensile[asked])
            rows.note(asked[unlisted], Message("shop.finish_unlisted"))
    length = clearance.numbers(lambda each: 0.0 if isinstance(each, str) else each.length, 0.0)
    return np.asarray(np.where(np.isnan(share), default_share(sheet, tensile), share) * mm + length)


def _unknown(rows: Rows, alike: Index, basis: Index, name: str, error: InputError) -> None:
    """A name that the table lacks is only a label where the row gives its own strength."""
    needs_table = basis[alike] == Basis.TABLE
    if rows.table is not None and rows.given.values.get("material") == name and needs_table.all():
        column = rows.table.columns.get("material")
        if column is None and error.reason.code not in ("no_hard_temper", "needs_temper"):
            raise error.at(rows.given.name_of("material"), "material")
    for row in alike[needs_table].tolist():
        rows.fault(row, "material", error)
    rows.note(alike[~needs_table], Message("notes.material_unlisted", value=name))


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
