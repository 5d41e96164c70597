"""A copy of the user's own workbook with corrected cells marked, and removed rows struck through."""

import re
from collections.abc import Collection, Mapping
from functools import cache

from openpyxl.utils import get_column_letter

from advisor.export.formats.excel.editing.markup import attribute, with_attributes
from advisor.export.formats.excel.editing.parts import Parts
from advisor.export.formats.excel.editing.sheet import Cells, Sheet, cell_xml, is_formula
from advisor.export.formats.excel.editing.styles import Styles
from advisor.export.formats.excel.rows_xml import cell_end
from advisor.language.errors import InputError
from advisor.language.voice import printable
from advisor.model.list_sheet import ListSheet

_FILL = "FFFFF2CC"
# One that Excel shows as it was typed. "007" and "1.50" may be names.
_NUMBER = re.compile(r"(?:0|[1-9][0-9]{0,9})(?:\.[0-9]{0,4}[1-9])?")


def corrected_copy(
    data: bytes, source: ListSheet, texts: Mapping[int, Mapping[int, str]], removed: Collection[int]
) -> bytes:
    """`texts` are by row and column, from 1."""
    parts, sheet = Parts(data), Sheet(source.xml.decode())
    styles = Styles(source.styles and parts[source.styles])
    marked, struck, merged = cache(styles.marked), cache(styles.struck), sheet.areas("mergeCell")

    def change(row: int, cells: Cells) -> None:
        for column in cells if row in removed else ():
            cells[column] = with_attributes(cells[column], s=struck(attribute(cells[column], "s")))
        for column, text in texts.get(row, {}).items():
            old = cells.get(column, "")
            # Other cells stand on these, and would change with them.
            if is_formula(old) or any(
                area.meets_rows(row, row) and column in area.columns for area in merged
            ):
                raise InputError("bench.cannot_correct", cell=f"{get_column_letter(column)}{row}")
            style = marked(attribute(old, "s"), _FILL)
            value = float(text) if _NUMBER.fullmatch(text) else printable(text)
            cells[column] = cell_xml(row, column, cell_end(value, style, {}) if text else f'" s="{style}"/>')

    sheet.change_rows(source.header_row + 1, max(source.row_numbers), change)
    parts[source.part] = sheet.xml
    parts[source.styles or parts.add_styles(source.workbook)] = styles.xml
    parts.recalculate_on_opening(source.workbook)
    return parts.saved()
