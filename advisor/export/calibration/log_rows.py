"""Cells added to a user's own CSV or workbook. All that was there is left as it was."""

import csv
import io
import re
from collections.abc import Mapping

from advisor.export.blocks import Column
from advisor.export.formats.csv_file import csv_bytes
from advisor.export.formats.excel.editing.markup import attribute, element, unprefixed
from advisor.export.formats.excel.editing.parts import Parts
from advisor.export.formats.excel.editing.sheet import Sheet, cell_xml, is_filled
from advisor.export.formats.excel.editing.tables import ExcelTable
from advisor.export.formats.excel.rows_xml import cell_end
from advisor.model.list_sheet import ListSheet

# Column number, from 1 → value.
Cells = Mapping[int, str | int]


class NoRoom(Exception):
    """A cell that the new row needs is in use."""


def _joined(cells: Cells, first: int, last: int, separator: str) -> str:
    """Quoted and guarded against formulas as any CSV cell is."""
    fields = (
        csv_bytes([Column(str(cells.get(column, "")), [])], for_excel=False).decode().removesuffix("\r\n")
        for column in range(first, last + 1)
    )
    return separator.join(fields)


def extended_text(text: str, header_row: int, headers: Cells, row: Cells) -> str:
    lines = list(io.StringIO(text, newline=""))
    skipped = int(bool(re.match('\ufeff?"?sep=', text, re.IGNORECASE)))  # Excel does not count this line
    separator = max("\t;,|", key="".join(lines[skipped + header_row - 1 :][:1]).count)
    records = csv.reader(lines[skipped:], delimiter=separator)
    width = [len(next(records)) for _ in range(header_row)][-1]
    at = skipped + records.line_num - 1
    header = lines[at].rstrip("\r\n")
    ending = lines[at][len(header) :] or "\r\n"
    if headers:
        lines[at] = header + separator + _joined(headers, width + 1, max(headers), separator) + ending
    if not lines[-1].endswith(("\r", "\n")):
        lines.append(ending)
    if row:
        lines.append(_joined(row, 1, max(width, *row), separator) + ending)
    return "".join(lines)


def extended_workbook(data: bytes, source: ListSheet, headers: Cells, row: Cells) -> bytes:
    """Only the log's own sheet is edited, so charts, formulas and macros stay whole."""
    parts, number = Parts(data), max(source.row_numbers, default=source.header_row) + 1
    xml = element("dimension").sub("", unprefixed(source.xml.decode(), "worksheet"))
    sheet = Sheet(_with_row(xml, number) if row else xml)

    def write(at: int, cells: dict[int, str]) -> None:
        for column, value in (headers if at == source.header_row else row).items():
            if is_filled(old := cells.get(column, "")):
                raise NoRoom
            cells[column] = cell_xml(at, column, cell_end(value, int(attribute(old, "s") or 0), {}))

    for at in (source.header_row, number):
        sheet.change_rows(at, at, write)
    parts[source.part] = sheet.xml
    for part in source.tables:  # an Excel Table grows, so that a sort takes the new row along
        if row and (area := ExcelTable(parts[part]).area).bottom == number - 1:
            parts[part] = parts[part].replace(f'ref="{area}"', f'ref="{area._replace(bottom=number)}"')
    return parts.saved()


def _with_row(xml: str, number: int) -> str:
    later = (found for found in re.finditer(r'<row r="(\d+)"', xml) if int(found[1]) >= number)
    if (found := next(later, None)) and int(found[1]) == number:
        return xml
    at = found.start() if found else xml.rindex("</sheetData>")
    return f'{xml[:at]}<row r="{number}"/>{xml[at:]}'
