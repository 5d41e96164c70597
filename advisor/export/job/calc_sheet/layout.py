"""Rows of merged cells on a fine grid, laid out as pages of equal height."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from advisor.export.formats.excel.book import Book
from advisor.export.formats.excel.page import row_height
from advisor.export.job.calc_sheet.figures import Figure
from advisor.language.labels import Language

COLUMNS, COLUMN_PIXELS = 24, 36
POINTS_PER_PIXEL = 0.75
_LETTER_PIXELS = 6.0  # an average letter of 10-point text
# Thai stacks its vowels and tone marks, and both fonts are wider than Calibri.
_LINE: dict[Language, float] = {"en": 13.5, "th": 16.5, "ja": 15.5}
_WIDER: dict[Language, float] = {"en": 1.0, "th": 1.15, "ja": 1.15}
_PAGE_SHAPE = 1.41  # the height of A4 over its width, inside the margins
_A4_WIDTH, _PRINTED_HEIGHT = 8.27, 10.2  # inches, with a little of the height to spare
_TALLEST_ROW = 400


@dataclass(frozen=True)
class Span:
    columns: int
    content: str | Figure = ""
    look: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Row:
    spans: Sequence[Span] = ()
    least_height: float = 0
    # Charts that stand on this row, each with its first column.
    charts: list[tuple[int, Any]] = field(default_factory=list)

    def height(self, language: Language) -> float:
        heights = [self.least_height]
        for span in self.spans:
            text = span.content.value if isinstance(span.content, Figure) else span.content
            scale = span.look.get("font_size", 10) / 10
            letters = (span.columns * COLUMN_PIXELS - 8) / (_LETTER_PIXELS * scale * _WIDER[language])
            wrapped = text if isinstance(text, str) and not span.look.get("shrink") else ""
            heights.append(row_height(wrapped, letters, _LINE[language] * scale))
        # Whole pixels, as Excel keeps them.
        return math.ceil(max(heights) / POINTS_PER_PIXEL) * POINTS_PER_PIXEL


def as_pages(pages: Sequence[Sequence[Row]], language: Language) -> list[list[Row]]:
    """Excel may ignore a page break when it scales to fit. Full pages of one height break there anyway."""
    heights = [sum(row.height(language) for row in page) for page in pages]
    full = max(*heights, COLUMNS * COLUMN_PIXELS * POINTS_PER_PIXEL * _PAGE_SHAPE) + 3
    padded = []
    for page, height in zip(pages, heights, strict=True):
        count = math.ceil((full - height) / _TALLEST_ROW)
        padded.append([*page, *[Row(least_height=(full - height) / count)] * count])
    return padded


def side_margin(page: Sequence[Row], language: Language) -> float:
    """In inches. The sheet is scaled to the width between the margins, so wider ones fit a taller page."""
    shape = sum(row.height(language) for row in page) / (COLUMNS * COLUMN_PIXELS * POINTS_PER_PIXEL)
    return max(0.5, (_A4_WIDTH - _PRINTED_HEIGHT / shape) / 2)


class Canvas:
    """Writes rows from top to bottom, and remembers where each named figure went."""

    def __init__(self, book: Book, name: str, language: Language) -> None:
        self.book, self.name, self.language, self.row = book, name, language, 0
        self.sheet = book.add_sheet(name)
        self.sheet.hide_gridlines(2)
        self.sheet.set_column_pixels(0, COLUMNS - 1, COLUMN_PIXELS)
        self.places: dict[str, list[tuple[int, int]]] = defaultdict(list)

    def write(self, row: Row) -> None:
        sheet, at, column = self.sheet, self.row, 0
        sheet.set_row(at, row.height(self.language))
        # A streamed row with no cell would lose its height.
        for span in row.spans or [Span(1)]:
            content = span.content
            look = {"valign": "vcenter", "text_wrap": not span.look.get("shrink")} | span.look
            cell = self.book.format(**look)
            if span.columns > 1:
                sheet.merge_range(at, column, at, column + span.columns - 1, "", cell)
            if isinstance(content, str):
                self.book.put(sheet, at, column, content, cell)
            elif content.formula:
                sheet.write_formula(at, column, f"={content.formula}", cell, content.value)
            else:
                self.book.put(sheet, at, column, content.value, cell)
            if isinstance(content, Figure) and content.name:
                self.places[content.name].append((at, column))
            column += span.columns
        for first, chart in row.charts:
            sheet.insert_chart(at, first, chart, {"object_position": 1})
        self.row += 1

    def reference(self, first: tuple[int, int], last: tuple[int, int]) -> str:
        return f"={quote_sheetname(self.name)}!{xl_range_abs(*first, *last)}"

    def define_names(self) -> None:
        """On this sheet only, so that every calculation sheet can use the same ones."""
        for name, places in self.places.items():
            self.book.workbook.define_name(
                f"{quote_sheetname(self.name)}!{name}", self.reference(places[0], places[-1])
            )
