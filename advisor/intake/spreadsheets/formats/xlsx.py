"""What calamine does not tell about an xlsx sheet, found by scanning its XML as bytes.

An XML parser would take several times as long as calamine itself.
"""

import html
import re
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils import get_column_letter

from advisor.intake.spreadsheets.formats.number_formats import built_in_suffixes, suffix_of
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.grid import Marks, Merge, Run, column_number, error_cell, valueless_cell
from advisor.intake.spreadsheets.limits import MAX_CELLS, MAX_COLUMNS, check_extent, is_sparse
from advisor.language.errors import InputError

_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)(?<!/)>(.*?)</c>', re.DOTALL)
_TAG = re.compile(rb"<(row|c)(\s[^>]*?)?(/?)>")
_REFERENCE = re.compile(rb'\sr="\$?([A-Za-z]*)\$?(\d+)"')
_VALUE = re.compile(rb"<v(?:\s[^>]*)?(?<!/)>([^<]*)")
_FORMULA = re.compile(rb"<f(?:\s[^>]*)?(?<!/)>([^<]*)")
# A formula that is not followed by a value, or is followed by a 0 that may be a placeholder.
_DOUBTFUL = re.compile(rb"(?:</f>|<f\b[^>]*/>)(?!<v>(?:[^<0]|0[^<]))")
_HIDDEN = rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.0+)?["'])"""
_MERGE = re.compile(rb"""<mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_STRIKE = re.compile(rb"""<strike(?:\s+val=["'](?:1|true)["'])?\s*/?>""")
_ITEM = re.compile(rb"<si\s*/>|<si[\s>].*?</si>", re.DOTALL)
_RUN = re.compile(rb"<r[\s>].*?</r>", re.DOTALL)
_TEXT = re.compile(rb"<t(?:\s[^>]*)?(?<!/)>([^<]*)")
_STYLE = re.compile(rb"""\ss=["'](\d+)""")
_SHARED = re.compile(rb"""\st=["']s["']""")


class Scan(NamedTuple):
    content: bytes
    marks: Marks
    # Where the rows and columns of `content` stand in the sheet, if the empty ones were left out.
    row_numbers: Sequence[int] | None = None
    column_numbers: Sequence[int] | None = None


class Xlsx:
    def __init__(self, package: Package) -> None:
        self.package = package
        book, targets = package.elements(package.workbook), package.sheet_parts()
        self.parts = [
            (e.attrib["name"], e.get("state", "visible") == "visible", targets.get(e.get("id", ""), ""))
            for e in book
            if e.tag == "sheet"
        ]
        # Programs that cannot calculate store 0 for each formula, and ask Excel to calculate on opening.
        self._uncalculated = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book)
        styles = package.elements(package.shared("styles"))
        self._strikes = _Strikes(package, styles)
        formats = built_in_suffixes()
        for entry in (child for e in styles if e.tag == "numFmts" for child in e):
            formats[int(entry.attrib["numFmtId"])] = suffix_of(entry.get("formatCode", ""))
        self._suffixes = {
            str(index).encode(): suffix
            for index, style in enumerate(child for e in styles if e.tag == "cellXfs" for child in e)
            if (suffix := formats.get(int(style.get("numFmtId", 0))))
        }

    def scan(self, part: str) -> Scan:
        xml, cells = regular_xml(self.package.read(part))
        if cells > MAX_CELLS:
            raise InputError("sheets.too_many_cells", limit=MAX_CELLS)
        marks = self._marks(xml)
        rows = max(map(int, re.findall(rb'<row r="(\d+)"', xml)), default=0)
        columns = max(map(column_number, set(re.findall(rb'<c r="([A-Z]{2,})', xml))), default=26)
        misplaced = re.search(rb'<c r="[A-Z]+\d{%d}' % (len(str(rows)) + 1), xml)
        if misplaced or columns > MAX_COLUMNS or is_sparse(rows, columns, cells):
            return _compacted(xml, marks)
        check_extent(rows, columns)
        return Scan(xml, marks)

    def _marks(self, xml: bytes) -> Marks:
        marks = Marks()
        self._strikes.mark(xml, marks)
        _mark_hidden(xml, marks)
        for letters, top, bottom in _MERGE.findall(xml, max(xml.rfind(b"</sheetData>"), 0)):
            if top != bottom:
                marks.merges.append(Merge(column_number(letters), int(top), int(bottom)))
        if self._suffixes:
            styled = rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(%b)"' % b"|".join(self._suffixes)
            for letters, row, style in re.findall(styled, xml):
                marks.suffixes[int(row), column_number(letters)] = self._suffixes[style]
        for found in [*re.finditer(rb' t="e"', xml), *_DOUBTFUL.finditer(xml)]:
            cell = _CELL.match(xml, max(xml.rfind(b'<c r="', 0, found.start()), 0))
            if cell is None:
                continue
            letters, row, attributes, content = cell.groups()
            value, formula = _VALUE.search(content), _FORMULA.search(content)
            stored = value[1].strip() if value else b""
            place = int(row), column_number(letters)
            if b' t="e"' in attributes:
                marks.unreadable[place] = error_cell(_text(stored) or "#N/A")
            elif b"<f" in content and self._is_placeholder(stored, attributes, content):
                marks.unreadable[place] = valueless_cell("=" + (_text(formula[1]) if formula else "…"))
        return marks

    def _is_placeholder(self, stored: bytes, attributes: bytes, content: bytes) -> bool:
        if b' t="str"' in attributes or b"<is>" in content:
            return b"<v" not in content and b"<is>" not in content  # A formula may well give "".
        return not stored or (stored == b"0" and self._uncalculated and b' t="b"' not in attributes)


def _mark_hidden(xml: bytes, marks: Marks) -> None:
    """A row or column is also hidden when it has been dragged to no size."""
    if b"hidden=" in xml or b' ht="0' in xml:
        marks.hidden_rows.update(map(int, re.findall(rb'<row r="(\d+)"[^>]*?' + _HIDDEN, xml)))
    for column in re.findall(rb"<col\s[^>]*>", xml[: max(xml.find(b"<sheetData"), 0)]):
        first, last = (re.search(rb"""\s%b=["'](\d+)""" % end, column) for end in (b"min", b"max"))
        if first and last and re.search(_HIDDEN, column):
            marks.hide_columns(int(first[1]), int(last[1]))


def _text(escaped: bytes) -> str:
    return html.unescape(escaped.decode("utf-8", "replace"))


def regular_xml(xml: bytes) -> tuple[bytes, int]:
    """The XML as Excel spells it, with no prefix and each place given first, and its number of cells."""
    if prefixed := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefixed[1], b"<").replace(b"</" + prefixed[1], b"</")
    if b"</worksheet>" not in xml[-2000:] and b"<sheetData" in xml:
        raise InputError("sheets.corrupt")
    if not re.search(rb'<(?:c(?! r="[A-Z])|row(?! r="))[\s>/]', xml):
        return xml, xml.count(b'<c r="')
    row = column = 0

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        attributes = re.sub(rb"\s", b" ", tag[2] or b"").replace(b"'", b'"')
        given, rest = _REFERENCE.search(attributes), _REFERENCE.sub(b"", attributes) + tag[3]
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, 0
            return b'<row r="%d"%b>' % (row, rest)
        column = column_number(given[1].upper()) if given else column + 1
        number: int = int(given[2]) if given else row
        return b'<c r="%b%d"%b>' % (get_column_letter(column).encode(), number, rest)

    xml = _TAG.sub(placed, xml)
    return xml, xml.count(b'<c r="')


def _compacted(xml: bytes, marks: Marks) -> Scan:
    """The sheet without its empty rows and columns, so that a stray cell at XFD1048576 costs nothing."""
    cells = [(int(cell[2]), column_number(cell[1]), cell[3], cell[4]) for cell in _CELL.finditer(xml)]
    rows, columns = sorted({cell[0] for cell in cells}), sorted({cell[1] for cell in cells})
    check_extent(len(rows), len(columns))
    digits = {number: str(index).encode() for index, number in enumerate(rows, 1)}
    letters = {number: get_column_letter(index).encode() for index, number in enumerate(columns, 1)}
    body = b"".join(
        b'<row r="%b"><c r="%b%b"%b>%b</c></row>' % (digits[r], letters[c], digits[r], attributes, content)
        for r, c, attributes, content in sorted(cells)
    )
    return Scan(b"<worksheet><sheetData>%b</sheetData></worksheet>" % body, marks, rows, columns)


def _strikes(font: Element) -> bool:
    return any(e.tag == "strike" and e.get("val", "1") in ("1", "true") for e in font.iter())


def _runs(text: bytes) -> list[Run]:
    """A run with no properties of its own takes the cell's font."""
    return [
        Run(_text(b"".join(_TEXT.findall(run))), bool(_STRIKE.search(run)) if b"<rPr" in run else None)
        for run in _RUN.findall(text)
    ]


class _Strikes:
    """Struck-through cells and text. A workbook that has none costs two searches."""

    def __init__(self, package: Package, styles: list[Element]) -> None:
        def each(tag: str) -> list[tuple[int, Element]]:
            return list(enumerate(child for e in styles if e.tag == tag for child in e))

        fonts = {str(index) for index, font in each("fonts") if _strikes(font)}
        self._styles = {b"%d" % index for index, xf in each("cellXfs") if xf.get("fontId", "0") in fonts}
        self._rules = {b"%d" % index for index, rule in each("dxfs") if _strikes(rule)}
        strings = package.read(part) if (part := package.shared("sharedStrings")) else b""
        self._rich: dict[bytes, list[Run]] = {}
        if self._styles or b"strike" in strings:
            items = enumerate(_ITEM.findall(re.sub(rb"(</?)\w+:", rb"\1", strings)))
            self._rich = {b"%d" % index: runs for index, item in items if (runs := _runs(item))}

    def mark(self, xml: bytes, marks: Marks) -> None:
        if self._rules:
            marks.strikes_by_rule = not self._rules.isdisjoint(
                re.findall(rb'<cfRule [^>]*dxfId="(\d+)"', xml)
            )
        if not (self._styles or self._rich or b"<strike" in xml):
            return
        for letters, row, attributes, content in (cell.groups() for cell in _CELL.finditer(xml)):
            whole = (style[1] if (style := _STYLE.search(attributes)) else b"0") in self._styles
            runs = _runs(content) if b"</r>" in content else []
            if self._rich and _SHARED.search(attributes):
                runs = self._rich.get(re.sub(rb"<[^>]*>|\s", b"", content), [])
            if whole or runs:
                marks.strike(int(row), column_number(letters), whole, runs)
