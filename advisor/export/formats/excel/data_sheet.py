"""A worksheet that is one table."""

from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from advisor.export.blocks import Column, DataSheet, Progress, as_text, text_width
from advisor.export.formats.excel.book import HEADER_FILL, RULE, TONES, Book
from advisor.export.formats.excel.page import column_look, mark_unknown, row_height
from advisor.export.formats.excel.rows_xml import BodyColumn

_SAMPLE = 300  # rows looked at for a column's width
_PROSE_WIDTH = 60
_PAGE_WIDTH = 142  # characters on landscape A4, at full size
_LEAST_PRINT_SCALE = 80  # %, which prints the text at 8 points
_MOST_WRAPPED_ROWS = 2000  # past this a list is filtered, not read, and one line a row suits that better
_SPARE_ROWS = 1000  # drop-downs reach this far below the last row


def _width(column: Column) -> float:
    texts = [as_text(value, column.format) for value in column.values[:_SAMPLE] if value is not None]
    longest = max(map(text_width, [*texts, *column.tones, *column.choices]), default=0)
    header = max(max(map(text_width, column.header.split()), default=0), text_width(column.header) / 2 + 1)
    return min(max(longest * 1.1, header + 2, column.least_width), _PROSE_WIDTH) + 2


def write_data_sheet(book: Book, data: DataSheet, progress: Progress | None = None) -> None:
    sheet, count = (
        book.add_sheet(data.name, landscape=True, printed=data.printed),
        len(data.columns[0].values),
    )
    wraps, widths = count <= _MOST_WRAPPED_ROWS, [_width(column) for column in data.columns]
    header = book.format(
        bold=True, bg_color=HEADER_FILL, bottom=1, bottom_color=RULE, text_wrap=True, valign="top"
    )
    sheet.set_row(0, max(row_height(c.header, w - 2) for c, w in zip(data.columns, widths, strict=True)) + 4)
    body = []
    for at, (column, width) in enumerate(zip(data.columns, widths, strict=True)):
        look = column_look(column) | {"text_wrap": wraps and column.prose}
        body.append(BodyColumn(column.values, book.style(**look), formula=column.formula))
        sheet.set_column(at, at, width, book.format(**look))
        book.put(sheet, 0, at, column.header, header)
        _rules(book, sheet, at, column, count)
    sheet.freeze_panes(1, data.frozen_columns)
    sheet.autofilter(0, 0, max(count, 1), len(data.columns) - 1)
    sheet.hide_gridlines(0)  # which prints them
    sheet.repeat_rows(0)
    sheet.repeat_columns(0, max(data.frozen_columns - 1, 0))
    if sum(widths) * _LEAST_PRINT_SCALE / 100 > _PAGE_WIDTH:  # one page wide would be too small to read
        sheet.set_print_scale(_LEAST_PRINT_SCALE)
        sheet.print_across()

    prose = [
        (c.values, width - 2) for c, width in zip(data.columns, widths, strict=True) if c.prose and wraps
    ]
    heights = [
        max(row_height(values[row] or "", width) for values, width in prose) for row in range(count) if prose
    ]
    book.fill(sheet, 1, body, heights, progress)


def _rules(book: Book, sheet: Any, at: int, column: Column, count: int) -> None:
    mark_unknown(book, sheet, column, at, top=1)
    if caveat := column.caveat:
        both = f'=AND({xl_rowcol_to_cell(1, at)}="{caveat.value}",COUNTIF(2:2,"{caveat.word}")>0)'
        look = book.workbook.add_format(TONES["warn"] | {"num_format": f';;;"{caveat.shown}"'})
        first = {"type": "formula", "criteria": both, "format": look, "stop_if_true": True}
        sheet.conditional_format(1, at, max(count, 1), at, first)
    for text, tone in column.tones.items():
        look = book.workbook.add_format(TONES[tone])
        rule = {"type": "cell", "criteria": "==", "value": f'"{text}"', "format": look}
        sheet.conditional_format(1, at, max(count, 1), at, rule)
    if column.choices or column.hint:
        # A list only suggests: any spelling that the reader knows is as good.
        rule = {"validate": "any", "show_error": False, "input_message": column.hint[:255]}
        if column.choices:
            rule |= {"validate": "list", "source": _choice_source(book, column)}
        sheet.data_validation(1, at, count + _SPARE_ROWS, at, rule)


def _choice_source(book: Book, column: Column) -> list[str] | str:
    if len(",".join(column.choices)) <= 255:  # Excel's limit for a list held in the rule itself
        return list(column.choices)
    return book.hidden_range(column.choices)
