"""A table's rows as worksheet XML, spliced into the workbook that XlsxWriter made.

XlsxWriter writes cell by cell, which would be most of the time that a long report takes. Here each distinct
value of a column becomes XML once.
"""

import datetime
import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from advisor.export.blocks import Progress
from advisor.export.formats.excel.limits import fitted
from advisor.model.distinct import each_distinct

_CHUNK = 10_000
_ZIP64_CELLS = 20_000_000  # about 1 GB of XML
# Excel's days count from here, once past the 29 February 1900 that it believes in.
_EPOCH, _FIRST_DAY = datetime.datetime(1899, 12, 30), 61
# What XML cannot hold is written _xHHHH_, so text that looks like that is itself escaped.
_SPECIAL = re.compile("[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


@dataclass(frozen=True)
class Body:
    """What goes under a sheet's header row. Styles are the workbook's own numbers for them."""

    columns: Sequence[Sequence[Any]]
    styles: Sequence[int]
    date_styles: Mapping[type, int]
    heights: Sequence[float] = ()
    progress: Progress | None = None

    def __len__(self) -> int:
        return len(self.columns[0])


def _escaped(found: re.Match[str]) -> str:
    char = "\ufffd" if "\ud800" <= found[0] <= "\udfff" else found[0]
    return _ENTITIES.get(char) or f"_x{ord(char):04X}_"


def _days(value: Any) -> float | None:
    match value:
        case datetime.timedelta():
            return value.total_seconds() / 86400
        case datetime.time():
            return _days(datetime.datetime.combine(_EPOCH, value, tzinfo=None) - _EPOCH)
        case datetime.datetime():
            days = (value.replace(tzinfo=None) - _EPOCH).total_seconds() / 86400
            return days if days >= _FIRST_DAY else None
        case datetime.date():
            return _days(datetime.datetime.combine(value, datetime.time()))
    return None


def cell_end(value: Any, style: int, date_styles: Mapping[type, int]) -> str:
    """A cell's XML from just after its address. Text is always text."""
    if isinstance(value, bool):
        return f'" s="{style}" t="b"><v>{int(value)}</v></c>'
    if isinstance(value, int | float) and math.isfinite(value):
        return f'" s="{style}"><v>{value:.16g}</v></c>'
    if not isinstance(value, str) and (days := _days(value)) is not None:
        style = next(index for kind, index in date_styles.items() if isinstance(value, kind))
        return f'" s="{style}"><v>{days:.16g}</v></c>'
    text = _SPECIAL.sub(_escaped, fitted(str(value)))
    return f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _rows(body: Body) -> Iterator[bytes]:
    ends = [
        each_distinct(values, partial(cell_end, style=style, date_styles=body.date_styles), blank="")
        for values, style in zip(body.columns, body.styles, strict=True)
    ]
    for start in range(0, len(body), _CHUNK):
        rows = range(start, min(start + _CHUNK, len(body)))
        numbers = [str(row + 2) for row in rows]
        heights = [f' ht="{body.heights[row]}" customHeight="1"' if body.heights else "" for row in rows]
        pieces = [[f'<row r="{number}"{height}>' for number, height in zip(numbers, heights, strict=True)]]
        for at, column in enumerate(ends):
            opening, own = f'<c r="{xl_col_to_name(at)}', column[start : rows.stop]
            pieces.append(
                [end and f"{opening}{number}{end}" for number, end in zip(numbers, own, strict=True)]
            )
        pieces.append(["</row>"] * len(rows))
        yield "".join(map("".join, zip(*pieces, strict=True))).encode()
        if body.progress:
            body.progress(rows.stop, len(body))


def with_bodies(workbook: bytes, bodies: Mapping[int, Body]) -> bytes:
    """`bodies` are by the sheet's position, from 0."""
    by_part = {
        f"xl/worksheets/sheet{position + 1}.xml": body for position, body in bodies.items() if len(body)
    }
    if not by_part:
        return workbook
    whole = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in source.namelist():
            if (body := by_part.get(name)) is None:
                target.writestr(name, source.read(name))
                continue
            head, closing, tail = source.read(name).partition(b"</sheetData>")
            extent = f'<dimension ref="A1:{xl_col_to_name(len(body.columns) - 1)}{len(body) + 1}"/>'
            with target.open(name, "w", force_zip64=len(body) * len(body.columns) > _ZIP64_CELLS) as part:
                part.write(re.sub(rb"<dimension [^>]*>", extent.encode(), head, count=1))
                part.writelines(_rows(body))
                part.write(closing + tail)
    return whole.getvalue()
