"""A worksheet of blocks, read from top to bottom."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from xlsxwriter.utility import xl_range

from advisor.export.blocks import Block, Chart, Column, Facts, Grid, Lines, Page, Title, text_width
from advisor.export.formats.excel.book import HEADER_FILL, INK, RULE, TONES, Book
from advisor.export.formats.excel.chart import native_chart
from advisor.export.formats.excel.rows_xml import BodyColumn
from advisor.model.distinct import each_distinct

LINE = 14.5  # points
_ROW_PIXELS = 20
# The printed part of an A4 sheet in points, across and down, for portrait and for landscape.
_PRINTED = {False: (523, 748), True: (770, 502)}
_POINTS_A_CHARACTER = 5.4
_BLANK_ROW = 15.0
# Programs differ a little in how much a page holds, so ours ends before theirs would.
_PAGE_FILLED = 0.94
_LEAST_SCALE = 65  # %, which prints the text at 6.5 points
_MOST_BREAKS, _TALLEST_ROW = 1023, 409.5  # Excel's limits; the height is in points
_MOST_PADDING = 8  # points that a caller may add to a height


def row_height(text: str, width: float, line: float = LINE) -> float:
    """Excel does not size a row to merged or streamed text, so the lines are counted here."""
    lines = sum(max(1, math.ceil(text_width(part) * 1.04 / max(width, 1))) for part in text.split("\n"))
    return min(lines * line + 1, _TALLEST_ROW - _MOST_PADDING)


def _cell_height(value: Any, width: float) -> float:
    return row_height(value, width) if isinstance(value, str) else LINE


def column_look(column: Column) -> dict[str, Any]:
    """Figures stand to the right, and text wraps."""
    wraps = column.format in (None, "@")
    align = "left" if wraps else "right"
    return {"num_format": column.format, "align": align, "indent": 1, "valign": "top", "text_wrap": wraps}


class _Writer:
    def __init__(self, book: Book, page: Page) -> None:
        self.book, self.widths, self.row = book, page.widths, 0
        self.sheet = book.add_sheet(page.name, landscape=page.landscape, printed=page.printed)
        self.repeats_header = page.repeats_header
        self.sheet.hide_gridlines(2)
        self.heights: dict[int, float] = {}
        for at, width in enumerate(page.widths):
            self.sheet.set_column(at, at, width)

    def set_height(self, points: float) -> None:
        self.sheet.set_row(self.row, points)
        self.heights[self.row] = points

    def across(
        self, text: str, first: int = 0, size: float = 10, label: str | None = None, **look: Any
    ) -> None:
        """One row of text from column `first` to the last."""
        height = row_height(text, sum(self.widths[first:]) * 10 / size, LINE * size / 10)
        self.set_height(max(height, row_height(label or "", self.widths[0])))
        cell = self.book.format(text_wrap=True, valign="top", font_size=size, **look)
        if label is not None:
            quiet = self.book.format(font_color="#55606B", valign="top", text_wrap=True)
            self.book.put(self.sheet, self.row, 0, label, quiet)
        if first < len(self.widths) - 1:
            self.sheet.merge_range(self.row, first, self.row, len(self.widths) - 1, "", cell)
        self.book.put(self.sheet, self.row, first, text, cell)
        self.row += 1

    def heading(self, text: str) -> None:
        if text:
            self.across(text, size=12, bold=True, font_color=INK)

    def block(self, block: Block) -> None:
        match block:
            case Title():
                colour = TONES[block.tone].get("font_color", INK)
                self.across(block.text, size=15, bold=True, font_color=colour)
                for line in block.below:
                    self.across(line)
            case Chart():
                self.sheet.insert_chart(self.row, 0, native_chart(self.book, block))
                self.row += math.ceil(block.height / _ROW_PIXELS) + 1
            case Grid() if len(block):
                self.heading(block.heading)
                self.grid(block)
            case Facts() if block.rows:
                self.heading(block.heading)
                for label, value in block.rows:
                    self.across(value, first=1, label=label)
            case Lines() if block.items:
                self.heading(block.heading)
                for item in block.items:
                    self.across(f"• {item}")
            case _:
                return
        self.row += 1

    def grid(self, grid: Grid) -> None:
        """The last column takes whatever width is left."""
        last = len(grid.columns) - 1
        spare = len(self.widths) - 1 - last if grid.columns[last].prose else 0
        widths = [*self.widths[:last], sum(self.widths[last : last + spare + 1])]
        looks = [column_look(column) | {"bottom": 1, "bottom_color": RULE} for column in grid.columns]
        if self.repeats_header:
            self.sheet.repeat_rows(self.row)
            self.repeats_header = False
        self.header(grid, looks, widths, spare)
        first = self.row
        self.rows(grid.columns, looks, widths, spare)
        if any(column.total for column in grid.columns):
            self.totals(grid, first, looks)

    def header(self, grid: Grid, looks: list[dict[str, Any]], widths: list[float], spare: int) -> None:
        texts = [column.header for column in grid.columns]
        heights = (row_height(text, width - 2) for text, width in zip(texts, widths, strict=True))
        self.set_height(max(heights) + 2)
        for at, (text, look) in enumerate(zip(texts, looks, strict=True)):
            cell = self.book.format(**look | {"bold": True, "bg_color": HEADER_FILL, "text_wrap": True})
            if spare and at == len(texts) - 1:
                self.sheet.merge_range(self.row, at, self.row, at + spare, "", cell)
            self.book.put(self.sheet, self.row, at, text, cell)
        self.row += 1

    def rows(
        self, columns: Sequence[Column], looks: list[dict[str, Any]], widths: list[float], spare: int
    ) -> None:
        """The last column is merged with the `spare` ones to its right."""
        book, last = self.book, len(columns) - 1
        rows = range(self.row, self.row + len(columns[0].values))
        body = [
            BodyColumn(
                column.values,
                book.style(**look),
                {value: book.style(**look | TONES[tone]) for value, tone in column.tones.items()},
                column.formula,
                ruled=True,
            )
            for column, look in zip(columns, looks, strict=True)
        ]
        for at, column in enumerate(columns):
            mark_unknown(book, self.sheet, column, at, rows.start)
        if spare:
            body += [BodyColumn([None] * len(rows), body[last].style, ruled=True)] * spare
            # `merge_range` would write the row a second time.
            self.sheet.merge += [[row, last, row, last + spare] for row in rows]
        needed = [
            each_distinct(column.values, partial(_cell_height, width=width - 2), LINE)
            for column, width in zip(columns, widths, strict=True)
        ]
        heights = [max(each) + 2 for each in zip(*needed, strict=True)]
        self.heights.update(zip(rows, heights, strict=True))
        book.fill(self.sheet, self.row, body, heights)
        self.row = rows.stop

    def totals(self, grid: Grid, first: int, looks: list[dict[str, Any]]) -> None:
        for at, (column, look) in enumerate(zip(grid.columns, looks, strict=True)):
            cell = self.book.format(**look | {"bold": True, "top": 1, "bottom": 0})
            if column.total:
                total = sum(value for value in column.values if value is not None)
                formula = f"=SUM({xl_range(first, at, self.row - 1, at)})"
                self.sheet.write_formula(self.row, at, formula, cell, total)
            else:
                self.book.put(self.sheet, self.row, at, None if at else grid.total_label, cell)
        self.row += 1


def mark_unknown(book: Book, sheet: Any, column: Column, at: int, top: int) -> None:
    if column.unknown_if and len(column.values):
        look = book.workbook.add_format(TONES["warn"] | {"num_format": '"?"'})
        rule = {"type": "formula", "criteria": column.unknown_if.format(row=top + 1), "format": look}
        sheet.conditional_format(top, at, top + len(column.values) - 1, at, rule)


def _page_breaks(blocks: list[range], heights: dict[int, float], room: float) -> list[int]:
    """The rows that start a page. A block of up to half a page is not split."""
    breaks, filled = [], 0.0
    for rows in blocks:
        points = [heights.get(row, _BLANK_ROW) for row in rows]
        # A longer block needs room for its heading, its header and a line.
        together = sum(points[:-1]) if sum(points) < room / 2 else sum(points[:3])
        for row, height in zip(rows, points, strict=True):
            if filled + (together if row == rows.start else height) > room and row != rows[-1]:
                breaks.append(row)
                filled = 0.0
            filled += height
    return breaks[:_MOST_BREAKS]


def write_page(book: Book, page: Page) -> None:
    writer, blocks = _Writer(book, page), []
    for block in page.blocks:
        first = writer.row
        writer.block(block)
        blocks.append(range(first, writer.row))
    across, down = _PRINTED[page.landscape]
    widest = min(1, across / sum(page.widths) / _POINTS_A_CHARACTER)
    breaks = _page_breaks(blocks, writer.heights, down * _PAGE_FILLED / widest)
    if len(breaks) >= page.pages > 0:
        tall = sum(writer.heights.get(row, _BLANK_ROW) for row in range(writer.row - 1))
        if tall * _LEAST_SCALE / 100 <= page.pages * down:
            writer.sheet.fit_to_pages(1, page.pages)
            return
    writer.sheet.set_h_pagebreaks(breaks)
