"""Sheets to the bytes of an xlsx file."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xlsxwriter.exceptions import FileCreateError

from advisor.export.blocks import DataSheet, Page, Progress
from advisor.export.formats.excel.book import Book
from advisor.export.formats.excel.data_sheet import write_data_sheet
from advisor.export.formats.excel.page import write_page
from advisor.language.errors import InputError
from advisor.language.labels import Language

# A sheet with a layout of its own is a function that writes it.
Worksheet: TypeAlias = Page | DataSheet | Callable[[Book], None]


def workbook_bytes(
    sheets: Sequence[Worksheet], language: Language, progress: Progress | None = None
) -> bytes:
    try:
        book = Book(language)
        for sheet in sheets:
            if isinstance(sheet, Page):
                write_page(book, sheet)
            elif isinstance(sheet, DataSheet):
                write_data_sheet(book, sheet, progress)
            else:
                sheet(book)
        return book.finish()
    except (OSError, FileCreateError) as error:  # rows are streamed through temporary files
        raise InputError("output.no_scratch", cause=str(error)) from None
