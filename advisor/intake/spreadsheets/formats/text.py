"""CSV, TSV and Excel's "Unicode text"."""

import csv
import io
import math
import re
from itertools import islice
from typing import TYPE_CHECKING

from advisor.intake.spreadsheets.formats.codepages import decode
from advisor.intake.spreadsheets.grid import Grid
from advisor.intake.spreadsheets.headers.header import find_header
from advisor.intake.spreadsheets.limits import check_extent
from advisor.intake.table import Layout, ReadOptions
from advisor.language.errors import InputError
from advisor.language.voice import Message

if TYPE_CHECKING:
    from _csv import Reader

# The comma is late so that it loses a tie: in a file of one column, `2,8` is one value.
_SEPARATORS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 50_000
_CHUNK_ROWS = 1000


def read_text(data: bytes, layout: Layout, options: ReadOptions) -> tuple[Grid, list[Message]]:
    text, notices = decode(data, options.encoding)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("sheets.not_text", line=text.count("\n", 0, text.index("\x00")) + 1)
    # Excel does not count this line, and row numbers are the ones that Excel shows.
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]
    sample = text[:_SAMPLE_CHARACTERS]
    separators = [declared[1]] if declared else _SEPARATORS
    fits = {separator: _fit(sample, separator, layout, options) for separator in separators}
    separator = max(fits, key=fits.__getitem__)

    rows: list[list[str]] = []
    seen: dict[str, str] = {}  # so that equal cells are held once
    width = 0
    records = _records(with_dittos_quoted(text, separator, fits[separator][1]), separator)
    try:
        while chunk := list(islice(records, _CHUNK_ROWS)):
            rows += [list(map(seen.setdefault, row, row)) for row in chunk]
            width = max(width, *map(len, chunk))
            check_extent(len(rows), width)
    except csv.Error:
        raise InputError("sheets.endless_cell", row=len(rows) + 1) from None
    if records.line_num > len(rows):
        _check_quotes(rows, separator, fits[separator][1])
    return Grid.whole(rows, separator), notices


def with_dittos_quoted(text: str, separator: str, width: int) -> str:
    """A lone quotation mark is a ditto mark, unless the rows fit the header better with it as a quote."""
    if '"' not in text:
        return text
    edge = rf"[^{re.escape(separator)}\r\n]"
    quoted, count = re.subn(rf'"(?<!{edge}")(?= *(?!{edge}))', '"' * 4, text)

    def misfit(reading: str) -> tuple[float, int]:
        try:
            off = [abs(len(row) - width) for row in _records(reading, separator) if len(row) >= min(width, 2)]
        except csv.Error:
            return math.inf, 0
        return sum(off), -len(off)

    return min(text, quoted, key=misfit) if count else text


def _records(text: str, separator: str) -> "Reader":
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _fit(sample: str, separator: str, layout: Layout, options: ReadOptions) -> tuple[int, int]:
    """How many fields and columns the header has when split this way."""
    rows = [row[:1000] for row in _records(sample, separator)] if separator in sample + "\t" else []
    if header := find_header(Grid.whole(rows), layout, options):
        return len(header.fields), len(header.texts)
    return 0, max(map(len, rows), default=0)


def _check_quotes(rows: list[list[str]], separator: str, width: int) -> None:
    """A stray quote, such as a ditto mark, makes one cell of the lines that follow it."""
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell or "\r" in cell:
                breaks = len(cell.strip().splitlines()) - 1
                separators = cell.count(separator) - cell.count(separator + " ")
                if breaks > 0 and width > 1 and separators >= (width - 1) * breaks:
                    raise InputError("sheets.open_quote", row=number)
