"""OpenDocument spreadsheets.

Read here because calamine gives neither their merges nor their errors, and expands repeated rows unchecked.
"""

import datetime
from functools import partial
from typing import Any
from xml.parsers import expat

from advisor.intake.spreadsheets.formats.number_formats import PERCENT, suffix_shown
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.grid import Grid, Marks, Merge, Sheet, error_cell, valueless_cell
from advisor.intake.spreadsheets.limits import MAX_CELL_CHARACTERS, check_extent
from advisor.language.errors import InputError

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")


def ods_sheets(package: Package) -> list[Sheet]:
    if any(element.tag == "encryption-data" for element in package.elements("META-INF/manifest.xml")):
        raise InputError("sheets.password")
    reader = _Reader()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    parser.StartDoctypeDeclHandler = _refuse
    parser.Parse(package.read("content.xml"), True)
    # Prefixes other than the customary ones would leave us with no sheet at all.
    return reader.sheets or _refuse()


def _refuse(*_: object) -> Any:
    raise InputError("sheets.corrupt")


def _grid(rows: dict[int, dict[int, Any]], marks: Marks) -> Grid:
    columns = sorted({column for cells in rows.values() for column in cells})
    dense = [[cells.get(column, "") for column in columns] for cells in rows.values()]
    return Grid(dense, list(rows), columns, marks)


class _Reader:
    """Keeps only the cells that hold something, so that repeated blanks cost nothing."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._rows: dict[int, dict[int, Any]] = {}
        self._marks = Marks()
        self._used: set[int] = set()
        self._row = self._column = self._repeat = 1
        self._cells: dict[int, Any] = {}
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False
        self._asides = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ASIDES or self._asides:
            self._asides += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p":
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), MAX_CELL_CHARACTERS))
        elif tag == "table:table-row":
            self._cells, self._column = {}, 1
            self._repeat = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag == "table:table":
            self._rows, self._marks, self._used, self._row = {}, Marks(), set(), 1
            visible = attributes.get("table:style-name") not in self._hidden_styles
            read = partial(_grid, self._rows, self._marks)
            self.sheets.append(Sheet(attributes.get("table:name", ""), visible, read))
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._asides:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self._asides:
            self._asides -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            repeat = max(int(self._cell.get("table:number-columns-repeated", 1)), 1)
            if (value := self._value()) != "":
                self._keep(value, range(self._column, self._column + repeat))
            self._column += repeat
        elif tag == "table:table-row":
            if self._cells:
                self._rows.update(dict.fromkeys(range(self._row, self._row + self._repeat), self._cells))
            self._row += self._repeat

    def _keep(self, value: Any, columns: range) -> None:
        check_extent(1, len(columns))
        self._used.update(columns)
        check_extent(len(self._rows) + self._repeat, len(self._used))
        self._cells.update(dict.fromkeys(columns, value))
        if (span := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            self._marks.merges += [Merge(column, self._row, self._row + span - 1) for column in columns]
        if isinstance(value, float):
            suffix = suffix_shown("".join(self._paragraphs), value)
            if self._cell.get("office:value-type") == "percentage":
                suffix = PERCENT
            if suffix:
                rows = range(self._row, self._row + self._repeat)
                self._marks.suffixes.update({(row, column): suffix for row in rows for column in columns})

    def _value(self) -> Any:
        cell, shown = self._cell, "\n".join(self._paragraphs)
        if cell.get("calcext:value-type") == "error":
            return error_cell(shown)
        match cell.get("office:value-type"):
            case "float" | "percentage" | "currency" if "office:value" in cell:
                return float(cell["office:value"])
            case "boolean":
                return cell.get("office:boolean-value") == "true"
            case "date":
                moment = datetime.datetime.fromisoformat(cell["office:date-value"])
                return moment.date() if moment.time() == datetime.time() else moment
        if "table:formula" in cell and not self._paragraphs and "office:string-value" not in cell:
            return valueless_cell(cell["table:formula"].removeprefix("of:"))
        return cell.get("office:string-value") or shown
