"""A worksheet's rows and column widths."""

import re
from collections.abc import Callable, Iterator

from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.xml.constants import MAX_COLUMN

from advisor.export.formats.excel.editing.markup import Area, attribute, element, unprefixed, with_attributes

_ROW = re.compile(r'(<row r="(\d+)"[^>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
_CELL = re.compile(r'<c r="([A-Z]+)\d+"[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_CONTENT = re.compile(r"<(?:f|is)[\s>/]|<v(?:\s[^>]*)?(?<!/)>[^<]")
_SPANS = re.compile(r'\sspans="[^"]*"')
_ON = ("1", "true")
_USUAL_WIDTH = 64 / 7  # characters
_EMU_PER_CHARACTER = 7 * 9525

# A row's cells as XML, by column from 1.
Cells = dict[int, str]


def _cells(row: re.Match[str]) -> Cells:
    return {column_index_from_string(cell[1]): cell[0] for cell in _CELL.finditer(row[3] or "")}


def is_filled(cell: str) -> bool:
    return _CONTENT.search(cell) is not None


def is_formula(cell: str) -> bool:
    return "<f" in cell and re.search(r"<f[\s>/]", cell) is not None


def cell_xml(row: int, column: int, ending: str) -> str:
    return f'<c r="{get_column_letter(column)}{row}{ending}'


class Sheet:
    """Only the rows that are asked for are looked at, so formatting down to the last row costs nothing."""

    def __init__(self, xml: str) -> None:
        xml = unprefixed(xml, "worksheet")
        start, end = xml.index("<sheetData"), xml.rindex("</sheetData>")
        self._head, self._body, self._tail = xml[:start], xml[start:end], xml[end:]

    @property
    def xml(self) -> str:
        return self._head + self._body + self._tail

    def areas(self, name: str) -> list[Area]:
        """The ranges of every `mergeCell` or `autoFilter`."""
        references = (attribute(tag, "ref") for tag in element(name).findall(self._tail))
        return [Area.of(each) for each in references if each]

    @property
    def tail(self) -> str:
        return self._tail

    @property
    def arrays(self) -> list[Area]:
        """The ranges that array formulas and data tables fill, though their cells may look empty."""
        tags = re.findall(r"""<f\s[^>]*?\bt=["'](?:array|dataTable)["'][^>]*>""", self._body)
        return [Area.of(reference) for tag in tags if (reference := attribute(tag, "ref"))]

    @property
    def filled_columns(self) -> set[int]:
        letters = re.findall(r'<c r="([A-Z]+)\d+"[^>]*(?<!/)>(?!\s*</c>)', self._body)
        return set(map(column_index_from_string, set(letters)))

    @property
    def hidden_columns(self) -> set[int]:
        """But for the empty ones of those hidden up to the last, which only give a form its edge."""
        hidden = {column for column, width in self.widths.items() if not width}
        edge = next((column for column in range(MAX_COLUMN, 0, -1) if column not in hidden), 0)
        filled = self.filled_columns if edge < MAX_COLUMN else set()
        return {column for column in hidden if column < edge or column in filled}

    @property
    def widths(self) -> dict[int, int]:
        """Every column's, in EMU. A hidden one has none."""
        usual = attribute(self._tag("sheetFormatPr"), "defaultColWidth") or _USUAL_WIDTH
        widths = dict.fromkeys(range(1, MAX_COLUMN + 1), round(float(usual) * _EMU_PER_CHARACTER))
        for span in element("col").findall(self._head):
            width = 0 if attribute(span, "hidden") in _ON else float(attribute(span, "width") or usual)
            columns = range(int(attribute(span, "min")), min(int(attribute(span, "max")), MAX_COLUMN) + 1)
            widths |= dict.fromkeys(columns, round(width * _EMU_PER_CHARACTER))
        return widths

    @property
    def sorts_under_protection(self) -> bool:
        tag = self._tag("sheetProtection")
        return attribute(tag, "sheet") in _ON and attribute(tag, "sort") in ("0", "false")

    @property
    def shrinks_to_page_width(self) -> bool:
        fitted = attribute(self._tag("pageSetUpPr"), "fitToPage") in _ON
        return fitted and attribute(self._tag("pageSetup"), "fitToWidth") != "0"

    def _tag(self, name: str) -> str:
        """The sheet's own, and not that of a custom view."""
        found = element(name).search(self._head + element("customSheetViews").sub("", self._tail))
        return found[0] if found else ""

    def change_tail(self, change: Callable[[str], str]) -> None:
        self._tail = change(self._tail)

    def rows(self, top: int, bottom: int) -> Iterator[tuple[int, Cells]]:
        return ((int(row[2]), _cells(row)) for row in self._rows(top, bottom))

    def change_rows(self, top: int, bottom: int, change: Callable[[int, Cells], None]) -> None:
        """`change` edits the cells of each row that the sheet has."""
        pieces, at = [], 0
        for row in self._rows(top, bottom):
            change(int(row[2]), cells := _cells(row))
            content = "".join(cells[column] for column in sorted(cells)) + _CELL.sub("", row[3] or "")
            pieces += [self._body[at : row.start()], _SPANS.sub("", row[1]), ">", content, "</row>"]
            at = row.end()
        self._body = "".join([*pieces, self._body[at:]])

    def _rows(self, top: int, bottom: int) -> Iterator[re.Match[str]]:
        for row in _ROW.finditer(self._body):
            if int(row[2]) > bottom:
                return
            if int(row[2]) >= top:
                yield row

    def reach(self, column: int) -> None:
        """Widen the stated extent, past which some programs do not read."""

        def widened(tag: re.Match[str]) -> str:
            area = Area.of(attribute(tag[0], "ref") or "A1")
            return with_attributes(tag[0], ref=area._replace(right=max(area.right, column)))

        self._head = element("dimension").sub(widened, self._head)

    def set_column(self, column: int, **values: object) -> None:
        """Excel stores like columns as one span, and calls a file with overlapping spans damaged."""
        own, spans = "<col/>", {}
        for span in element("col").findall(self._head):
            first, last = int(attribute(span, "min")), int(attribute(span, "max"))
            own = span if first <= column <= last else own
            for low, high in ((first, min(last, column - 1)), (max(first, column + 1), last)):
                if low <= high:
                    spans[low] = with_attributes(span, min=low, max=high)
        spans[column] = with_attributes(own, min=column, max=column, **values)
        ordered = "".join(spans[first] for first in sorted(spans))
        self._head = element("cols").sub("", self._head) + f"<cols>{ordered}</cols>"
