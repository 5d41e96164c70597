"""OpenDocument spreadsheets.

Read here because calamine gives neither their merges nor their errors, and expands repeated rows unchecked.
"""

import datetime
import re
from functools import partial
from typing import Any
from xml.parsers import expat

from openpyxl.xml.constants import MAX_COLUMN

from advisor.intake.spreadsheets.formats.number_formats import PERCENT, suffix_shown
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.grid import Grid, Marks, Merge, Run, Sheet, error_cell, valueless_cell
from advisor.intake.spreadsheets.limits import MAX_CELL_CHARACTERS, check_extent
from advisor.language.errors import InputError

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DEFAULT_STYLE = "table:default-cell-style-name"
_LINE_THROUGH = ("style:text-line-through-style", "style:text-line-through-type")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")


def ods_sheets(package: Package) -> list[Sheet]:
    if any(element.tag == "encryption-data" for element in package.elements("META-INF/manifest.xml")):
        raise InputError("sheets.password")
    reader = _Reader()
    for part in ("styles.xml", "content.xml") if "styles.xml" in package else ("content.xml",):
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.text
        parser.StartDoctypeDeclHandler = _refuse
        parser.Parse(package.read(part), True)
    # Prefixes other than the customary ones would leave us with no sheet at all.
    return reader.sheets or _refuse()


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("table:visibility", "visible") != "visible"


def _style_key(shown_name: str) -> str:
    """A style's name as the file spells it: "Old rows" is "Old_20_rows"."""
    return re.sub(r"[ _]", lambda found: f"_{ord(found[0]):x}_", shown_name)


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
        # Whether each style strikes through, where it says; and the styles of cells that name none.
        self._strikes: dict[str, bool | None] = {}
        self._column_styles: list[str] = []
        self._row_attributes: dict[str, str] = {}
        self._spans: list[bool | None] = [None]
        self._runs: list[Run] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ASIDES or self._asides:
            self._asides += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs, self._runs = attributes, [], []
        elif tag == "text:span":
            own = self._strikes.get(attributes.get("text:style-name", ""))
            self._spans.append(self._spans[-1] if own is None else own)
        elif tag == "text:p":
            self._runs += [Run("\n", False)] * bool(self._paragraphs)
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), MAX_CELL_CHARACTERS))
        elif tag == "table:table-row":
            self._cells, self._column, self._row_attributes = {}, 1, attributes
            self._repeat = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag == "table:table-column":
            first = len(self._column_styles) + 1
            count = min(int(attributes.get("table:number-columns-repeated", 1)), MAX_COLUMN + 1 - first)
            self._column_styles += [attributes.get(_DEFAULT_STYLE, "")] * count
            if _is_hidden(attributes):
                self._marks.hide_columns(first, first + count - 1)
        elif tag == "table:table":
            self._column_styles = []
            self._rows, self._marks, self._used, self._row = {}, Marks(), set(), 1
            visible = attributes.get("table:style-name") not in self._hidden_styles
            read = partial(_grid, self._rows, self._marks)
            self.sheets.append(Sheet(attributes.get("table:name", ""), visible, read))
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
            self._strikes[self._style] = self._strikes.get(attributes.get("style:parent-style-name", ""))
        elif tag == "style:text-properties" and self._style:
            if lines := [attributes[name] for name in _LINE_THROUGH if name in attributes]:
                self._strikes[self._style] = "none" not in lines
        elif tag == "calcext:condition" and self._strikes.get(
            _style_key(attributes["calcext:apply-style-name"])
        ):
            self._marks.strikes_by_rule = True
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._asides:
            self._paragraphs[-1] += text
            self._runs.append(Run(text, self._spans[-1]))

    def end(self, tag: str) -> None:
        if self._asides:
            self._asides -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "text:span":
            self._spans.pop()
        elif tag == "style:style":
            self._style = ""
        elif tag in _CELLS:
            repeat = max(int(self._cell.get("table:number-columns-repeated", 1)), 1)
            if (value := self._value()) != "":
                self._keep(value, range(self._column, self._column + repeat))
            self._column += repeat
        elif tag == "table:table-row":
            if self._cells:
                rows = range(self._row, self._row + self._repeat)
                self._rows.update(dict.fromkeys(rows, self._cells))
                self._marks.hidden_rows.update(rows if _is_hidden(self._row_attributes) else ())
            self._row += self._repeat

    def _keep(self, value: Any, columns: range) -> None:
        check_extent(1, len(columns))
        self._used.update(columns)
        check_extent(len(self._rows) + self._repeat, len(self._used))
        for column in columns:
            self._cells[column] = self._unstruck(value, column)
        if (span := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            self._marks.merges += [Merge(column, self._row, self._row + span - 1) for column in columns]
        if isinstance(value, float):
            suffix = suffix_shown("".join(self._paragraphs), value)
            if self._cell.get("office:value-type") == "percentage":
                suffix = PERCENT
            if suffix:
                rows = range(self._row, self._row + self._repeat)
                self._marks.suffixes.update({(row, column): suffix for row in rows for column in columns})

    def _unstruck(self, value: Any, column: int) -> Any:
        style = self._cell.get("table:style-name") or self._row_attributes.get(_DEFAULT_STYLE)
        struck = bool(self._strikes.get(style or "".join(self._column_styles[column - 1 : column])))
        if not (struck or any(run.struck for run in self._runs)):
            return value
        for row in range(self._row, self._row + self._repeat):
            self._marks.strike(row, column, struck, self._runs)
        return self._marks.struck.get((self._row, column)) or value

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
