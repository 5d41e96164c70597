"""A workbook's sheets as grids. Calamine reads the values, once each sheet is known to be safe to load."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from advisor.intake.spreadsheets.files import COMPOUND_MARK, ZIP_MARK
from advisor.intake.spreadsheets.formats.ods import ods_sheets
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.formats.xls import scan_xls
from advisor.intake.spreadsheets.formats.xlsb import Xlsb
from advisor.intake.spreadsheets.formats.xlsx import Xlsx, regular_xml
from advisor.intake.spreadsheets.grid import Grid, Marks, Sheet, index_of
from advisor.intake.spreadsheets.headers.header import text_of
from advisor.intake.table import Table, Upload
from advisor.language.errors import InputError
from advisor.model.list_sheet import ListSheet


@contextmanager
def _plain_errors() -> Iterator[None]:
    """A damaged file fails in zipfile, zlib, expat, struct or calamine, each with exceptions of its own."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except PasswordError:
        raise InputError("sheets.password") from None
    except BaseException as error:  # A Rust panic is not an Exception.
        raise InputError("sheets.corrupt") from error


def open_workbook(data: bytes) -> list[Sheet]:
    with _plain_errors():
        if data.startswith(COMPOUND_MARK):
            return _xls_sheets(data)
        package = Package(data)
        if package.workbook:
            book = Xlsb(package) if package.workbook.endswith(".bin") else Xlsx(package)
            return [
                Sheet(name, visible, partial(_packaged_grid, book, name, part))
                for name, visible, part in book.parts
                if part
            ]
        if "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype"):
            return ods_sheets(package)
    raise InputError("sheets.not_a_table")


def _packaged_grid(book: Xlsx | Xlsb, name: str, part: str) -> Grid:
    with _plain_errors():
        scan = book.scan(part)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(book.package.for_sheet(part, scan.content)))
        grid = Grid.whole(_values(workbook, name))
    if scan.row_numbers is not None and scan.column_numbers is not None:
        return _marked(Grid(grid.rows, scan.row_numbers, scan.column_numbers), scan.marks)
    return _marked(grid, scan.marks)


def _xls_sheets(data: bytes) -> list[Sheet]:
    marks = scan_xls(data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def read(name: str, own: Marks) -> Grid:
        with _plain_errors():
            return _marked(Grid.whole(_values(workbook, name)), own)

    return [
        Sheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, partial(read, sheet.name, own))
        for sheet, own in zip(workbook.sheets_metadata, marks, strict=True)
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _values(workbook: CalamineWorkbook, name: str) -> list[list[Any]]:
    return workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)


def _marked(grid: Grid, marks: Marks) -> Grid:
    """Put in corrected and unreadable cells, which may lie beyond the last value that calamine saw."""
    if isinstance(grid.row_numbers, range) and marks.unreadable:
        grid.row_numbers = range(1, max(len(grid.rows), *(row for row, _ in marks.unreadable)) + 1)
        width = max(len(grid.column_numbers), *(column for _, column in marks.unreadable))
        grid.column_numbers = range(1, width + 1)
    grid.rows += [[] for _ in range(len(grid.row_numbers) - len(grid.rows))]
    if grid.rows and min(len(grid.rows[0]), len(grid.rows[-1])) < len(grid.column_numbers):
        for cells in grid.rows:
            cells += [""] * (len(grid.column_numbers) - len(cells))
    corrected = {place: left for place, left in marks.struck.items() if left}
    for (number, letter), cell in (corrected | marks.unreadable).items():
        row, column = index_of(grid.row_numbers, number), index_of(grid.column_numbers, letter)
        if row is not None and column is not None:
            grid.rows[row][column] = cell
    grid.marks = marks
    return grid


def list_sheet(upload: Upload, table: Table) -> ListSheet:
    """The parts of an xlsx workbook that hold a table that has been read."""
    package = Package(upload.data) if upload.data.startswith(ZIP_MARK) else None
    if package is None or not package.workbook.lower().endswith(".xml"):
        raise InputError("sheets.annotate_kind")
    book = Xlsx(package)
    name, part = next((name, part) for name, _, part in book.parts if name == table.sheet)
    grid = _packaged_grid(book, name, part)
    row = grid.rows[index_of(grid.row_numbers, table.header_row) or 0]
    headers = {n: text for n, cell in zip(grid.column_numbers, row, strict=False) if (text := text_of(cell))}
    related = [each for each in package.relations(part).values() if each.part in package]
    return ListSheet(
        name,
        table.header_row,
        table.row_numbers,
        headers,
        regular_xml(package.read(part))[0],
        part,
        package.workbook,
        package.shared("styles"),
        [each.part for each in related if each.kind == "table"],
        [each.part for each in related if each.kind == "drawing"],
    )
