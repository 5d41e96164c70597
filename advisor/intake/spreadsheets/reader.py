"""From a file to the one table in it that the command wants."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from advisor.intake.spreadsheets.assemble import assemble
from advisor.intake.spreadsheets.files import is_workbook
from advisor.intake.spreadsheets.formats.text import read_text
from advisor.intake.spreadsheets.formats.workbook import open_workbook
from advisor.intake.spreadsheets.grid import Grid, Sheet
from advisor.intake.spreadsheets.headers.contents import header_over_values
from advisor.intake.spreadsheets.headers.header import Header, as_header, find_header, is_report, text_of
from advisor.intake.spreadsheets.headers.mapping import check_options
from advisor.intake.spreadsheets.headers.vocabulary import fold
from advisor.intake.spreadsheets.limits import HEADER_SEARCH_ROWS
from advisor.intake.table import Layout, ReadOptions, Table, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Message

_DEFAULTS = ReadOptions()
# --column and --sheet do not reach a shop's own files, so their messages give another fix.
_SHOP_FILES = ("stock", "prices", "catalog", "curves")
_WITHOUT_OPTIONS = {
    "sheets.no_header": "sheets.no_header_rename",
    "sheets.no_header_in_any": "sheets.no_header_in_any_rename",
    "sheets.no_key_column": "sheets.no_key_column_rename",
    "sheets.two_columns": "sheets.two_columns_rename",
    "sheets.misspelt_header": "sheets.misspelt_header_rename",
    "sheets.possible_column": "sheets.possible_column_rename",
    "sheets.passed_over": "sheets.passed_over_rename",
    "sheets.other_sheets": "sheets.other_sheets_move",
}


class _Candidate(NamedTuple):
    sheet: Sheet
    grid: Grid
    header: Header

    @property
    def has_rows(self) -> bool:
        return any(map(any, self.grid.rows[self.header.index + 1 :]))


def read_table(upload: Upload, layout: Layout, options: ReadOptions = _DEFAULTS) -> Table:
    if layout.kind not in _SHOP_FILES:
        return _read(upload, layout, options)
    try:
        table = _read(upload, layout, options)
    except InputError as error:
        error.reason = _without_options(error.reason)
        raise error.at(error.place) from None
    return replace(table, notices=list(map(_without_options, table.notices)))


def _without_options(message: Message) -> Message:
    return type(message)(_WITHOUT_OPTIONS.get(message.key, message.key), **message.fields)


def _read(upload: Upload, layout: Layout, options: ReadOptions) -> Table:
    check_options(layout, options)
    try:
        if is_workbook(upload):
            return _from_workbook(upload, layout, options)
        grid, notices = read_text(upload.data, layout, options)
        header = header_over_values(grid, layout, find_header(grid, layout, options))
        if header is None:
            raise _no_header(grid, layout)
        table = assemble(upload.name, None, grid, header, layout, options)
    except InputError as error:
        raise error.at(error.place or Message("common.file", file=upload.name)) from None
    if options.sheet is not None:
        notices.append(Message("sheets.text_has_no_sheets"))
    return replace(table, notices=notices + table.notices)


def _from_workbook(upload: Upload, layout: Layout, options: ReadOptions) -> Table:
    def place(sheet: Sheet) -> Message:
        return Message("common.sheet", file=upload.name, sheet=sheet.name)

    sheets = _wanted(open_workbook(upload.data), options.sheet)
    candidates: list[_Candidate] = []
    failures: list[InputError] = []
    headless: list[InputError] = []
    unnamed: list[_Candidate] = []
    for sheet in sheets:
        try:
            grid = sheet.read()
        except InputError as error:
            failures.append(error.at(place(sheet)))
            continue
        if header := find_header(grid, layout, options):
            candidates.append(_Candidate(sheet, grid, header_over_values(grid, layout, header) or header))
        elif not candidates and (header := header_over_values(grid, layout, None)):
            unnamed.append(_Candidate(sheet, grid, header))
        elif any(map(any, grid.rows)):
            headless.append(_no_header(grid, layout).at(place(sheet)))
    # The sheet that cannot be read may be the one that was meant.
    if failures:
        raise failures[0]
    if not (candidates := candidates or unnamed):
        if len(headless) > 1:
            names = [sheet.name for sheet in sheets]
            raise InputError("sheets.no_header_in_any", sheets=names, fields=layout.key_fields)
        raise headless[0] if headless else InputError("sheets.empty")

    # In a die's workbook the Plan and the Plates repeat the Holes, but at their places after the feed.
    if any(_is_named(c.sheet, "die", "sheet_holes") for c in candidates):
        repeats = (("die", "sheet_plan"), ("plates", "sheet"))
        candidates = [c for c in candidates if not any(_is_named(c.sheet, *label) for label in repeats)]
    chosen = _choose(candidates, layout)
    try:
        table = assemble(upload.name, chosen.sheet.name, chosen.grid, chosen.header, layout, options)
    except InputError as error:
        raise error.at(place(chosen.sheet)) from None
    others = [c.sheet.name for c in candidates if c is not chosen and c.has_rows and _rivals(c, chosen)]
    if others:
        table.notices.insert(0, Message("sheets.other_sheets", sheet=chosen.sheet.name, others=others))
    if not chosen.sheet.visible and options.sheet is None:
        table.notices.insert(0, Doubt("sheets.hidden_sheet", sheet=chosen.sheet.name))
    return table


def _wanted(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None:
        return sheets
    found = [s for s in sheets if s.name == name] or [s for s in sheets if fold(s.name) == fold(name)]
    if not found and name.isdecimal() and len(name) < 5 and int(name):
        found = [sheet for sheet in sheets if sheet.visible][int(name) - 1 : int(name)]
    if len(found) != 1:
        raise InputError("sheets.no_such_sheet", sheet=name, sheets=[sheet.name for sheet in sheets])
    return found


def _choose(candidates: list[_Candidate], layout: Layout) -> _Candidate:
    """The first of the sheets that look most like the table, so that a cover's summary does not win."""
    fullest = max(candidate.header.score for candidate in candidates)
    return max(
        candidates,
        key=lambda c: (
            c.has_rows,
            c.sheet.visible,
            layout.kind == "holes" and c.header.fields.issuperset(layout.key_fields),
            is_report(c.header.texts),
            len(c.header.fields.intersection(layout.key_fields)),
            2 * c.header.score > fullest,
        ),
    )


def _rivals(other: _Candidate, chosen: _Candidate) -> bool:
    """False for a cover's title block, and for the sheets that stand beside our own results."""
    if _is_ours(chosen.sheet) and _is_ours(other.sheet) and "x" in chosen.header.fields - other.header.fields:
        return False
    if len(other.header.fields) == 1 and (other.header.numbers or "material" in other.header.fields):
        return False
    if not is_report(chosen.header.texts) or other.header.fields >= chosen.header.fields - {"id"}:
        return True
    # An annotated copy has our columns too, but on a sheet that the user named.
    if not _is_ours(chosen.sheet) or (len(other.header.fields) > 1 and not _is_ours(other.sheet)):
        return True
    return len(other.header.fields & {"material", "thickness", "hole"}) > 1


def _is_named(sheet: Sheet, area: str, key: str) -> bool:
    return any(area_labels(language, area)[key] == sheet.name for language in LANGUAGES)


def _is_ours(sheet: Sheet) -> bool:
    return any(
        key.startswith("sheet_") and name == sheet.name
        for language in LANGUAGES
        for area in ("report", "die", "calibration")
        for key, name in area_labels(language, area).items()
    )


def _no_header(grid: Grid, layout: Layout) -> InputError:
    rows = ([text for cell in row if (text := text_of(cell))] for row in grid.rows[:1000])
    fullest = max(rows, key=len, default=[])
    if not fullest:
        return InputError("sheets.empty")
    filled = list(islice(filter(any, grid.rows), 10 * HEADER_SEARCH_ROWS))[HEADER_SEARCH_ROWS:]
    if any(as_header(0, row, layout, _DEFAULTS) for row in filled):
        return InputError("sheets.header_too_far", limit=HEADER_SEARCH_ROWS)
    return InputError(
        "sheets.no_header", fields=layout.key_fields, field=layout.key_fields[0], found=fullest[:12]
    )


def table_with_rows(upload: Upload, layout: Layout, options: ReadOptions | None = None) -> Table:
    """As `read_table`, but a header with nothing beneath it is refused."""
    table = read_table(upload, layout, options or ReadOptions())
    if not len(table):
        raise InputError("values.no_rows").at(table.place).listing(table.notices)
    return table
