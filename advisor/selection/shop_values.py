"""The "assumed" lines that say which values came from the shop file."""

from typing import TYPE_CHECKING

import numpy as np

from advisor.language.remark import Remark, remark
from advisor.language.voice import Message
from advisor.model.fields import FIELDS
from advisor.model.jobs import Basis
from advisor.shop.rules import bundled_rules
from advisor.shop.shop_file import ShopFile

if TYPE_CHECKING:
    from advisor.selection.results import Results


def shop_file_remarks(results: "Results") -> list[Remark]:
    jobs, shop = results.jobs, results.shop
    if (file := shop.file) is None:
        return []
    remarks = [remark("shop.file_used", jobs.valid, file=str(file.path))]
    for name in file.defaults:
        rows = jobs.valid & jobs.shop_gave(name)
        remarks.append(remark("shop.default", rows, file=file.name, value=_typed(name, file)))
    for name in file.settings.get("rules", {}):
        usual, own = bundled_rules()[name], shop.rules[name]
        remarks.append(remark("shop.rule", jobs.valid, file=file.name, rule=name, value=own, usual=usual))
    names = results.of_sheet(lambda sheet: sheet.name) if shop.own_grades else None
    for grade in shop.own_grades:
        rows = (names == grade.name) & (jobs.basis == Basis.TABLE)
        remarks.append(remark("shop.grade", rows, file=file.name, material=grade.name, shear=grade.shear))
    for at, steel in enumerate(shop.steels.rows):
        if steel.source == file.name:
            rows = np.asarray(results.punches.present & (results.punches.steel == at))
            remarks.append(
                remark("shop.own_steel", rows, file=file.name, steel=steel.name, modulus=steel.modulus)
            )
    tables = [path.name for key in ("catalog", "stock", "cost_index") for path in file.paths(key)]
    if named := [name for name in tables if name in {path.name for path in shop.tables_read}]:
        remarks.append(remark("shop.tables", jobs.valid, file=file.name, tables=named))
    return remarks


def _typed(name: str, file: ShopFile) -> Message:
    """As the file has it, with the unit of a bare length."""
    cell = file.defaults[name]
    value: Message | str = str(cell)
    if isinstance(cell, bool):
        value = Message("common.yes" if cell else "common.no")
    elif isinstance(cell, int | float) and FIELDS[name].kind == "length":
        value = f"{cell:g} {'in' if file.units == 'inch' else 'mm'}"
    return Message("shop.field_is", field=Message(f"field.{name}"), value=value)
