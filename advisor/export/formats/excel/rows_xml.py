"""A table's rows as worksheet XML, spliced into the workbook that XlsxWriter made.

XlsxWriter writes cell by cell, which would be most of the time that a long report takes. Here each distinct
value of a column becomes XML once.
"""

import datetime
import io
import math
import re
import tempfile
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from advisor.export.blocks import Progress
from advisor.export.cells import pieces
from advisor.model.distinct import each_distinct

_ROW = "\0"  # stands for the row's number, and cannot be in any XML
_ROW_START = re.compile(rb'<row r="(\d+)"')
_EXTENT = re.compile(rb'(<dimension ref="A1)(:[A-Z]+|)(\d*)')
_ZIP64_CELLS = 20_000_000  # about 1 GB of XML
_FIRST_DAY = 61  # Excel counts days rightly once past the 29 February 1900 that it believes in
# What XML cannot hold is written _xHHHH_, so text that looks like that is itself escaped.
_SPECIAL = re.compile("[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
LONGEST_TEXT = 32_767


@dataclass(frozen=True)
class BodyColumn:
    """Styles are the workbook's own numbers for them."""

    values: Sequence[Any]
    style: int
    styles_by_value: Mapping[str, int] = field(default_factory=dict)
    formula: str | None = None  # as in `Column`
    ruled: bool = False  # so a blank cell is written too, for its border


@dataclass(frozen=True)
class Body:
    """The rows under a table's header. `top` counts from 0."""

    top: int
    columns: Sequence[BodyColumn]
    date_styles: Mapping[type, int]
    heights: Sequence[float] = ()
    progress: Progress | None = None

    def __len__(self) -> int:
        return len(self.columns[0].values)


def _escaped(found: re.Match[str]) -> str:
    char = "\ufffd" if "\ud800" <= found[0] <= "\udfff" else found[0]
    return _ENTITIES.get(char) or f"_x{ord(char):04X}_"


def _days(value: Any) -> float | None:
    if not isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return None
    naive = value.replace(tzinfo=None) if isinstance(value, datetime.datetime) else value
    days: float | None = to_excel(naive)  # type: ignore[no-untyped-call]
    return None if isinstance(value, datetime.date) and (days or 0) < _FIRST_DAY else days


def cell_end(value: Any, style: int, date_styles: Mapping[type, int]) -> str:
    """A cell's XML from just after its address. Text is always text."""
    if isinstance(value, bool):
        return f'" s="{style}" t="b"><v>{int(value)}</v></c>'
    if isinstance(value, (int, float)) and math.isfinite(value):
        return f'" s="{style}"><v>{value:.16g}</v></c>'
    if not isinstance(value, str) and (days := _days(value)) is not None:
        style = next(index for kind, index in date_styles.items() if isinstance(value, kind))
        return f'" s="{style}"><v>{days:.16g}</v></c>'
    text = _SPECIAL.sub(_escaped, fitted(str(value)))
    return f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _cells(column: BodyColumn, letter: str, rows: slice, date_styles: Mapping[type, int]) -> list[bytes]:
    opening, formula = f'<c r="{letter}{_ROW}', column.formula
    formula = (
        formula and "<f>" + _SPECIAL.sub(_escaped, formula.removeprefix("=")).format(row=_ROW) + "</f><v>"
    )
    blank = f'{opening}" s="{column.style}"/>'.encode() if column.ruled else b""

    def cell(value: Any) -> bytes:
        if value == "":
            return blank
        end = cell_end(value, column.styles_by_value.get(value, column.style), date_styles)
        return (opening + (end.replace("<v>", formula) if formula else end)).encode()

    return each_distinct(column.values[rows], cell, blank)


def _rows(body: Body) -> Iterator[bytes]:
    mark = _ROW.encode()
    for rows in pieces(len(body)):
        numbers = range(body.top + rows.start + 1, body.top + rows.stop + 1)
        heights = [f' ht="{height}" customHeight="1"' for height in body.heights[rows]] or [""] * len(numbers)
        openings = [f'<row r="{_ROW}"{height}>'.encode() for height in heights]
        cells = [
            _cells(column, get_column_letter(at), rows, body.date_styles)
            for at, column in enumerate(body.columns, 1)
        ]
        lines = map(b"".join, zip(openings, *cells, [b"</row>"] * len(numbers), strict=True))
        yield from (line.replace(mark, b"%d" % row) for row, line in zip(numbers, lines, strict=True))
        if body.progress:
            body.progress(rows.stop, len(body))


def _spliced(sheet: bytes, bodies: Sequence[Body]) -> Iterator[bytes]:
    """Each body goes before the first row that lies below it."""
    last_row = bodies[-1].top + len(bodies[-1])
    sheet = _EXTENT.sub(
        lambda found: b"%b%b%d" % (found[1], found[2] or b":A", max(int(found[3] or 1), last_row)),
        sheet,
        count=1,
    )
    sheet, written = sheet.replace(b"<sheetData/>", b"<sheetData></sheetData>"), 0
    for body in bodies:
        below = (row for row in _ROW_START.finditer(sheet, written) if int(row[1]) > body.top)
        place = next((row.start() for row in below), None) or sheet.index(b"</sheetData>")
        yield sheet[written:place]
        yield from _rows(body)
        written = place
    yield sheet[written:]


def with_bodies(workbook: bytes, bodies: Mapping[int, Sequence[Body]]) -> bytes:
    """`bodies` are by the sheet's position, from 0, and each sheet's are in order from the top."""
    if not bodies:
        return workbook
    by_part = {f"xl/worksheets/sheet{position + 1}.xml": own for position, own in bodies.items()}
    with tempfile.TemporaryFile() as whole:  # a buffer would leave a copy behind each time that it grew
        with (
            zipfile.ZipFile(io.BytesIO(workbook)) as source,
            zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as target,
        ):
            for name in source.namelist():
                if (own := by_part.get(name)) is None:
                    target.writestr(name, source.read(name))
                    continue
                cell_count = sum(len(body) * len(body.columns) for body in own)
                part: Any = target.open(name, "w", force_zip64=cell_count > _ZIP64_CELLS)
                with io.BufferedWriter(part, 1 << 18) as buffered:
                    buffered.writelines(_spliced(source.read(name), own))
        whole.seek(0)
        return whole.read()


def fitted(text: str, most: int = LONGEST_TEXT) -> str:
    """The text cut to `most` UTF-16 units, in which Excel counts: an emoji or a rare kanji takes two.

    >>> fitted("a𠮷b", 2), fitted("a𠮷b", 3)
    ('a', 'a𠮷')
    """
    if 2 * len(text) <= most:
        return text
    return text.encode("utf-16-le", "replace")[: 2 * most].decode("utf-16-le", "ignore")
