"""Finding the parts of an xlsx workbook that hold a table that has been read."""

from advisor.intake.spreadsheets.files import ZIP_MARK
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.formats.workbook import packaged_grid
from advisor.intake.spreadsheets.formats.xlsx import Xlsx, regular_xml
from advisor.intake.spreadsheets.grid import index_of
from advisor.intake.spreadsheets.headers.header import text_of
from advisor.intake.table import Table, Upload
from advisor.language.errors import InputError
from advisor.model.list_sheet import ListSheet


def list_sheet(upload: Upload, table: Table) -> ListSheet:
    package = Package(upload.data) if upload.data.startswith(ZIP_MARK) else None
    if package is None or not package.workbook.lower().endswith(".xml"):
        raise InputError("sheets.annotate_kind")
    book = Xlsx(package)
    name, part = next((name, part) for name, _, part in book.parts if name == table.sheet)
    grid = packaged_grid(book, name, part)
    row = grid.rows[index_of(grid.row_numbers, table.header_row) or 0]
    headers = {n: text for n, cell in zip(grid.column_numbers, row, strict=False) if (text := text_of(cell))}
    tables = [each.part for each in package.relations(part).values() if each.kind == "table"]
    return ListSheet(
        name,
        table.header_row,
        table.row_numbers,
        headers,
        regular_xml(package.read(part))[0],
        part,
        package.workbook,
        package.shared("styles"),
        [each for each in tables if each in package],
    )
