"""A copy of the user's own workbook with our columns added."""

import io
import math
import re
import warnings
import zipfile
from copy import copy
from typing import Any

from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Message, printable

# The fill of our headers is in none of Excel's palettes, and so marks them as ours wherever they are moved.
_FILL = "FFDCEAF5"
_CONVINCING_RUN = 6
_LAST_COLUMN = 16_384
_LONGEST_TEXT = 32_767
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


def annotated_copy(
    data: bytes,
    sheet: str | None,
    header_row: int,
    row_numbers: list[int],
    columns: list[tuple[str, list[object]]],
) -> tuple[bytes, list[Message]]:
    """The copy, and what it loses. `data` has been through the reader, which checks its size."""
    import openpyxl

    try:
        original = zipfile.ZipFile(io.BytesIO(data))
        original.getinfo("xl/workbook.xml")
        macros = b"macroEnabled.main" in original.read("[Content_Types].xml")
    except (zipfile.BadZipFile, KeyError):
        raise InputError("sheets.annotate_kind") from None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of what it drops, and _losses says it better.
        try:
            book = openpyxl.load_workbook(io.BytesIO(data), keep_vba=macros, rich_text=True)
        except Exception as error:  # openpyxl has no exception of its own for a part it cannot parse.
            raise InputError("sheets.annotate_failed") from error
        if sheet is not None and sheet not in book.sheetnames:
            raise InputError("sheets.no_such_sheet", sheet=sheet, sheets=book.sheetnames)
        _add_columns(book.worksheets[0] if sheet is None else book[sheet], header_row, row_numbers, columns)
        book.calculation.fullCalcOnLoad = True
        saved = io.BytesIO()
        try:
            book.save(saved)
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise InputError("sheets.annotate_failed") from error
        finally:
            if book.vba_archive:  # Left to the garbage collector, it prints a traceback.
                book.vba_archive.close()
    return saved.getvalue(), _losses(original, zipfile.ZipFile(saved))


def _add_columns(
    sheet: Any, header_row: int, row_numbers: list[int], columns: list[tuple[str, list[object]]]
) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    headers = [header for header, _ in columns]
    earlier = _clear_earlier(sheet, header_row, headers)
    # A header keeps its place, so that the user's formulas still point at the same result.
    kept = [earlier.pop(header, None) for header in headers]
    spare = sorted(earlier.values())
    spare += _free_columns(sheet, header_row, kept.count(None) - len(spare), {*spare, *filter(None, kept)})
    for place, (header, values) in zip(kept, columns, strict=True):
        column = place or spare.pop(0)
        top = sheet.cell(header_row, column)
        top.font, top.fill = Font(bold=True), PatternFill("solid", fgColor=_FILL)
        top.alignment = Alignment(wrap_text=True, vertical="center")
        _write(top, header)
        for row, value in zip(row_numbers, values, strict=True):
            _write(sheet.cell(row, column), value)
        longest = max((len(value) for value in values[:200] if isinstance(value, str)), default=0)
        _set_width(sheet, column, min(max(longest, len(header), 8) + 2, 60))


def _bare(header: str) -> str:
    return re.sub(r"\s*[(（].*", "", header)


def _clear_earlier(sheet: Any, header_row: int, headers: list[str]) -> dict[str, int]:
    """Empty the columns that an earlier run added, and return where each header stood."""
    from openpyxl.styles import PatternFill

    labels = [text for language in LANGUAGES for text in area_labels(language, "result").values()]
    ours = set(map(_bare, labels + headers))
    # `_cells` is read directly because every public way fills in the blanks up to the farthest cell.
    cells = {column: cell for (row, column), cell in sheet._cells.items() if row == header_row}
    texts = {column: str(cell.value) for column, cell in cells.items()}
    # Excel gives an inserted column its neighbour's fill, so the header has to be ours as well.
    earlier = {
        text: column
        for column, text in texts.items()
        if _bare(text) in ours and cells[column].fill.tagname == "patternFill"
        if cells[column].fill.fgColor.rgb == _FILL
    }
    # Recoloured headers are still ours if they are all there, in order.
    for start in texts if len(headers) >= _CONVINCING_RUN else ():
        if all(texts.get(column) == header for column, header in enumerate(headers, start)):
            earlier |= {header: column for column, header in enumerate(headers, start)}
    places = set(earlier.values())
    for (row, column), cell in sheet._cells.items():
        if row >= header_row and column in places and cell.value is not None:
            cell.value = None
            if row == header_row:
                cell.fill = PatternFill()
    return earlier


def _free_columns(sheet: Any, header_row: int, count: int, reserved: set[int]) -> list[int]:
    """The first run of wholly empty columns to the right of the header."""
    filled = [place for place, cell in sheet._cells.items() if cell.value is not None]
    used = {column for _, column in filled} | reserved
    for merged in sheet.merged_cells.ranges:
        if merged.max_row >= header_row:
            used.update(range(merged.min_col, merged.max_col + 1))
    start = max([0, *reserved, *(column for row, column in filled if row == header_row)]) + 1
    while not used.isdisjoint(range(start, start + count)):
        start += 1
    if start + count - 1 > _LAST_COLUMN:
        raise InputError("sheets.annotate_no_room", columns=count, sheet=sheet.title)
    return list(range(start, start + count))


def _write(cell: Any, value: object) -> None:
    if type(cell).__name__ == "MergedCell":  # The user has merged our earlier results.
        return
    if value is None or isinstance(value, int | float):
        cell.value = None if isinstance(value, float) and not math.isfinite(value) else value
        return
    text = "\n".join(map(printable, str(value).split("\n")))[:_LONGEST_TEXT]
    cell.value = text or None
    if text:
        cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error.
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True


def _set_width(sheet: Any, column: int, width: int) -> None:
    """Excel stores like columns as one span, and calls a file with overlapping spans damaged."""
    from openpyxl.utils import get_column_letter

    dimensions = sheet.column_dimensions
    for span in list(dimensions.values()):
        first, last = span.min, span.max
        if first and last and first <= column <= last and first < last:
            for low, high in ((first, column - 1), (column, column), (column + 1, last)):
                if low <= high:
                    piece = copy(span)
                    piece.index, piece.min, piece.max = get_column_letter(low), low, high
                    dimensions[piece.index] = piece
    own = dimensions[get_column_letter(column)]
    own.width, own.hidden = width, False


def _losses(original: zipfile.ZipFile, saved: zipfile.ZipFile) -> list[Message]:
    def parts(package: zipfile.ZipFile, pattern: str) -> list[str]:
        return [name for name in package.namelist() if re.match(pattern, name)]

    def pictures(package: zipfile.ZipFile) -> int:
        return len({package.getinfo(name).CRC for name in parts(package, "xl/media/.")})

    sheets = b"".join(map(original.read, parts(original, r"xl/worksheets/[^/]+\.xml")))
    drawings = b"".join(map(original.read, parts(original, r"xl/drawings/[^/]+\.xml")))
    found = [
        (_FORMULA.search(sheets), Message("sheets.annotate_formulas")),
        (parts(original, "xl/charts/."), Message("sheets.annotate_charts")),
        (re.search(rb"<(?:\w+:)?(?:sp|cxnSp|grpSp)[ >]", drawings), Message("sheets.annotate_shapes")),
        (pictures(saved) < pictures(original), Message("sheets.annotate_images")),
        (parts(original, "xl/pivotTables/."), Message("sheets.annotate_pivots")),
        (parts(original, "xl/(slicers|timelines)/."), Message("sheets.annotate_slicers")),
        (parts(original, "xl/(ctrlProps|activeX|embeddings)/."), Message("sheets.annotate_controls")),
        (parts(original, "xl/(connections|queryTables/.|model/.)"), Message("sheets.annotate_queries")),
        (parts(original, "xl/threadedComments/."), Message("sheets.annotate_threads")),
        (parts(original, "xl/comments"), Message("sheets.annotate_notes")),
        (parts(original, "_xmlsignatures/.|xl/vbaProjectSignature"), Message("sheets.annotate_signature")),
        (b":dataValidations" in sheets, Message("sheets.annotate_validation")),
        (b":conditionalFormattings" in sheets, Message("sheets.annotate_conditional")),
        (b":sparklineGroups" in sheets, Message("sheets.annotate_sparklines")),
        (b' cm="' in sheets, Message("sheets.annotate_spills")),
    ]
    return [message for present, message in found if present]
