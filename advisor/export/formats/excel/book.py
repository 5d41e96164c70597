"""A workbook being written: its formats, and cells that keep text as text."""

import datetime
import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from advisor.export.blocks import Progress, Tone
from advisor.export.formats.excel.rows_xml import LONGEST_TEXT, Body, BodyColumn, fitted, with_bodies
from advisor.language.labels import Language

INK, RULE, HEADER_FILL = "#1F4E79", "#BFC7D0", "#E8EDF2"
# A bad verdict is also bold and a doubtful one italic, so that both stand out in black and white.
TONES: dict[Tone, dict[str, Any]] = {
    "good": {"font_color": "#1E6B34", "bg_color": "#E3F2E6"},
    "warn": {"font_color": "#7A5200", "bg_color": "#FFF2CC", "italic": True},
    "bad": {"font_color": "#9C1C1C", "bg_color": "#F8D7D7", "bold": True},
    "plain": {},
}
_HIDDEN = "Lists"
_LAST_COLUMN = 16_383
_FONTS: dict[Language, str] = {"en": "Calibri", "th": "Leelawadee UI", "ja": "Meiryo UI"}
_DATE_FORMATS: dict[type, str] = {
    datetime.datetime: "yyyy-mm-dd hh:mm",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}


class Book:
    """Rows of a sheet must be written from top to bottom: each is flushed when the next begins."""

    def __init__(self, language: Language) -> None:
        self._buffer = io.BytesIO()
        self.font = _FONTS[language]
        self.workbook = xlsxwriter.Workbook(self._buffer, {"constant_memory": True})
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        self._hidden: list[Any] = []
        self._bodies: dict[int, list[Body]] = {}

    def format(self, **properties: Any) -> Any:
        """The font is set here, not as the workbook's default, because column widths are measured in that."""
        key = tuple(sorted((name, value) for name, value in properties.items() if value is not None))
        if key not in self._formats:
            font = {"font_name": self.font, "font_size": 10}
            self._formats[key] = self.workbook.add_format(font | dict(key))
        return self._formats[key]

    def style(self, **properties: Any) -> int:
        """A format's number. XlsxWriter has no public way to ask for it."""
        return int(self.format(**properties)._get_xf_index())

    def add_sheet(self, name: str, *, landscape: bool = False, printed: bool = True) -> Any:
        """A4, one page wide."""
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&A&R&P / &N")
        if not printed:  # short of hiding the sheet, a file can only name an empty cell to print
            sheet.print_area(0, _LAST_COLUMN, 0, _LAST_COLUMN)
        if landscape:
            sheet.set_landscape()
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: Any, cell_format: Any = None) -> None:
        """`Worksheet.write` would turn some text into formulas and links."""
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value, cell_format)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value, cell_format)
        elif value is None or value == "":
            sheet.write_blank(row, column, None, cell_format)
        else:
            sheet.write_string(row, column, cell_text(str(value)), cell_format)

    def fill(
        self,
        sheet: Any,
        top: int,
        columns: Sequence[BodyColumn],
        heights: Sequence[float],
        progress: Progress | None = None,
    ) -> None:
        """The rows of a table, from row `top`. They are written when the workbook is finished."""
        dates = {kind: self.style(num_format=text, valign="top") for kind, text in _DATE_FORMATS.items()}
        if len(body := Body(top, columns, dates, heights, progress)):
            self._bodies.setdefault(sheet.index, []).append(body)

    def hidden_range(self, values: Sequence[Any]) -> str:
        """A reference to these values on a hidden sheet, for a drop-down or a chart."""
        start = len(self._hidden)
        self._hidden.extend(values)
        return f"={_HIDDEN}!{xl_range_abs(start, 0, max(start, len(self._hidden) - 1), 0)}"

    def finish(self) -> bytes:
        if self._hidden:
            sheet = self.workbook.add_worksheet(_HIDDEN)
            values = [None if each != each else each for each in self._hidden]
            self.fill(sheet, 0, [BodyColumn(values, 0)], ())
            sheet.hide()
        self.workbook.close()
        return with_bodies(self._buffer.getvalue(), self._bodies)


def cell_text(text: str) -> str:
    if not text.isascii():
        text = text.encode("utf-8", "replace").decode()
    text = fitted(text, LONGEST_TEXT - 1)
    # XlsxWriter takes text between these tags for its own XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
