"""A list on the page: the user's file as it was read, if there is one, with their corrections laid over it.

A row's key is its number in the file. Rows that were added on the page count down from -1.
"""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Annotated, Literal

from openpyxl.utils import get_column_letter
from pydantic import Field

from advisor.export.blocks import as_text
from advisor.intake.jobs.reader import JOBS
from advisor.intake.spreadsheets import read_table
from advisor.intake.spreadsheets.formats.text import with_dittos_quoted
from advisor.intake.table import DITTO, Cell, Table, TableColumn, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.fields import JOB_FIELDS, LIST_FIELDS, of_kind
from advisor.model.units import UnitSystem
from advisor.selection.results import Results
from advisor.workbench import example
from advisor.workbench.actions import Action, FormWork, changed, in_units
from advisor.workflows import batch, order
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup

MOST_ADDED_ROWS = 5000
_READING = ("sheet", "encoding", "column")
_USUAL_FIELDS = {
    "batch": ("id", "material", "thickness", "hole", "shape", "shots", "quantity"),
    "order": ("id", "part_number", "quantity", "material", "thickness", "shots"),
}
# An order list's columns beside its fields, and the labels of those that the page can add.
SIDE_LABELS = {
    "unit": "order.unit_column",
    "spare": "order.spare_column",
    "maker": "order.maker",
    "remarks": "order.remarks",
    "price": "order.price",
}
_SIDE_COLUMNS = (*SIDE_LABELS, "currency", "alterations", "level")
_ROWS_THAT_TELL_THE_KIND = 50
_BARE_FIGURES = re.compile(r"[\d\s.,/+±×xXRØøφΦ-]*\d")

Edits = dict[Annotated[int, Field(ge=-MOST_ADDED_ROWS)], dict[str, str]]


class ListWork(FormWork):
    """The form's values are for blank cells, and for how the file is read."""

    kind: Literal["batch", "order"] = "batch"
    file: str = ""  # its name; the browser sends its bytes
    pasted: str = ""  # cells with their headers, which are read as a file is
    cell_units: UnitSystem | None = None
    added_fields: list[str] = Field(default_factory=list)
    edits: Edits = Field(default_factory=dict)
    removed: set[int] = Field(default_factory=set)
    # The worksheet whose rows those two belong to, and the same for the others that have been looked at.
    sheet: str | None = None
    other_sheets: dict[str, tuple[Edits, set[int]]] = Field(default_factory=dict)
    not_pasted: list[str] = Field(default_factory=list)  # the headers of columns that were left out

    @property
    def has_source(self) -> bool:
        return bool(self.file or self.pasted)

    @property
    def known_fields(self) -> tuple[str, ...]:
        return ("part_number", *JOB_FIELDS) if self.kind == "order" else JOB_FIELDS

    @property
    def addable(self) -> tuple[str, ...]:
        first, *rest = self.known_fields
        return (first, *SIDE_LABELS, *rest) if self.kind == "order" else self.known_fields

    def columns_of(self, table: Table) -> dict[str, TableColumn]:
        """All that decide the answer or the order, by name."""
        carried = {column.letter: column for column in table.carried}
        side = [name for name in _SIDE_COLUMNS if name in table.extras and self.kind == "order"]
        return table.columns | {name: carried[table.extras[name]] for name in side}

    @property
    def first_free(self) -> int:
        return min([0, *self.edits, *self.removed]) - 1

    def source(self, data: bytes, setup: Setup) -> Upload:
        name = self.file or setup.voice("bench.pasted_list" if self.pasted else "bench.new_list")
        return Upload(name, data if self.file else self.pasted.encode("utf-8-sig"))

    def inputs(self, setup: Setup) -> Inputs:
        """The cells keep their own units, whatever units the answer is shown in."""
        given = in_units(self.given, self.units, self.cell_units)
        lines = [line for line in given.get("column", "").splitlines() if line.strip()]
        return Inputs(replace(setup, units=self.cell_units), given | {"column": lines})

    def fields_shown(self, table: Table) -> list[str]:
        """The file's columns in its own order, then those that the page adds."""
        columns = self.columns_of(table)
        own = sorted(columns, key=lambda name: _position(columns[name]))
        edited = [name for cells in self.edits.values() for name in cells]
        usual = [name for name in _USUAL_FIELDS[self.kind] if not self.has_source or name in JOBS.key_fields]
        added = [name for name in (*usual, *self.added_fields, *edited) if name in self.addable]
        return list(dict.fromkeys([*own, *added]))

    def keys(self, table: Table, spare: int = 0) -> list[int]:
        """Of the rows as they stand on the page, with `spare` empty ones to type in."""
        added = range(-1, max(self.first_free + 1 - spare, -MOST_ADDED_ROWS) - 1, -1)
        return [key for key in (*table.row_numbers, *added) if key not in self.removed]


def label_of(name: str) -> str:
    return SIDE_LABELS.get(name, f"field.{name}")


def _position(column: TableColumn) -> tuple[int, str]:
    return len(column.letter), column.letter


def row_number(key: int, table: Table) -> int:
    return key if key > 0 else (table.row_numbers[-1] if len(table) else table.header_row) - key


def as_read(work: ListWork, data: bytes, setup: Setup) -> Table:
    upload, inputs = work.source(data, setup), work.inputs(setup)
    if not work.has_source:
        return Table(upload.name, None, 0, [], {})
    if work.kind == "order":
        return order.table_of(upload, inputs)
    return read_table(upload, JOBS, inputs.reading())


def corrected(work: ListWork, table: Table, setup: Setup) -> tuple[Table, list[int]]:
    """The table to work from, and the key of each of its rows."""
    keys = [key for key in work.keys(table) if key > 0 or any(work.edits.get(key, {}).values())]
    in_file = {number: at for at, number in enumerate(table.row_numbers)}
    sources = [in_file.get(key) for key in keys]
    edited = [(at, work.edits[key]) for at, key in enumerate(keys) if key in work.edits]
    below_removed = [at + 1 for at, key in enumerate(table.row_numbers[:-1]) if key in work.removed]

    def laid_over(column: TableColumn, name: str = "") -> TableColumn:
        own = list(column.cells)
        for at in below_removed if own else ():
            if own[at] in DITTO:  # it still means the row that it stood beneath
                own[at] = next((cell for cell in reversed(own[:at]) if cell not in DITTO), None)
        cells: list[Cell] = [None if at is None or not own else own[at] for at in sources]
        for at, edits in edited:
            if name in edits:
                cells[at] = edits[name] or None
        return replace(column, cells=cells)

    typed = {name for _, edits in edited for name in edits}
    # With no file, a missing value is its row's fault, and not that of a missing column.
    wanted = typed if work.has_source else typed | {*JOBS.key_fields, "part_number"}
    columns, carried, extras = dict(table.columns), list(table.carried), dict(table.extras)
    for name in work.fields_shown(table):
        if name not in work.columns_of(table) and name in wanted:
            taken = {column.letter for column in (*columns.values(), *carried)}
            letter = next(each for each in map(get_column_letter, count(len(taken) + 1)) if each not in taken)
            added = TableColumn(setup.voice(label_of(name)), letter, [])
            if name in SIDE_LABELS:
                carried, extras[name] = [*carried, added], letter
            else:
                columns[name] = added
    side = {letter: name for name, letter in extras.items() if work.kind == "order"}
    touched = len({*work.edits, *work.removed}) if work.has_source else 0
    notices = [Message("bench.rows_corrected", count=touched)] if touched else []
    notices += [Doubt("bench.not_pasted", headers=work.not_pasted)] if work.not_pasted else []
    return replace(
        table,
        row_numbers=[row_number(key, table) for key in keys],
        columns={name: laid_over(column, name) for name, column in columns.items()},
        carried=[laid_over(column, side.get(column.letter, "")) for column in carried],
        extras=extras,
        notices=[*table.notices, *notices],
    ), keys


def results_of(work: ListWork, table: Table, inputs: Inputs) -> Results:
    return (order.results_of if work.kind == "order" else batch.results_of)(table, inputs)


def outcome_of(work: ListWork, upload: Upload, table: Table, results: Results, inputs: Inputs) -> Outcome:
    return (order.outcome_of if work.kind == "order" else batch.list_outcome)(upload, table, results, inputs)


def after(action: Action, work: ListWork, data: bytes, setup: Setup, shown: Sequence[int] = ()) -> ListWork:
    """`shown` has the keys of the rows on the page, if some are hidden."""
    work = _in_page_units(work, setup.units)
    work.drop_old_sheet(action)
    may_turn_sheet = action.do == "read_as" or (action.do == "set" and action.name in ("kind", *_READING))
    if may_turn_sheet:
        _follow_sheet(work, data, setup)
    match action.do:
        case "open":
            return _opened(work, data, setup, file=action.name or "upload")
        case "example" if not work.has_source:
            work.kind, work.edits, work.removed = "batch", {}, set()
            for number, job in enumerate(example.JOBS, 1):
                _edit(work, -number, job)
        case "paste":
            return _pasted(work, action, data, setup, shown)
        case "set":
            _set(work, action.name, action.value)
        case "cell":
            _edit(work, action.row, action.changes)
        case "remove":
            work.removed.add(action.row)
        case "add_field" if action.value in work.addable:
            work.added_fields.append(action.value)
        case "read_as" if action.value in work.known_fields:
            lines = work.given.get("column", "").splitlines()
            others = [line for line in lines if not line.startswith(f"{action.value}=")]
            work.given["column"] = "\n".join([*others, f"{action.value}=${action.name}"])
    if may_turn_sheet:
        _follow_sheet(work, data, setup)
    return work


def _follow_sheet(work: ListWork, data: bytes, setup: Setup) -> None:
    """Corrections stay with their worksheet, however it is named or came to be chosen."""
    try:
        sheet = as_read(work, data, setup).sheet
    except InputError:
        return
    if sheet and work.sheet and sheet != work.sheet:
        work.other_sheets[work.sheet] = work.edits, work.removed
        work.edits, work.removed = work.other_sheets.pop(sheet, ({}, set()))
    work.sheet = sheet


def _in_page_units(work: ListWork, units: UnitSystem | None) -> ListWork:
    """What was typed is converted. A file's cells are not: they stay as the user knows them."""
    if work.units != units:
        work.given, work.units = in_units(work.given, work.units, units), units
        if not work.has_source:
            work.edits = {key: in_units(cells, work.cell_units, units) for key, cells in work.edits.items()}
            work.cell_units = units
    return work


def _set(work: ListWork, name: str, value: str) -> None:
    if name == "kind":
        work.kind = "order" if value == "order" else "batch"
    elif name == "cell_units":
        work.cell_units = next((each for each in ("si", "kgf", "inch") if each == value), None)
    elif name in (*LIST_FIELDS, *_READING, "calc_sheets"):
        work.given = changed(work.given, {name: value})


def _edit(work: ListWork, key: int, cells: dict[str, str]) -> None:
    if key < -MOST_ADDED_ROWS:
        raise InputError("bench.too_many_rows", most=MOST_ADDED_ROWS)
    known = (*work.known_fields, "width", *(_SIDE_COLUMNS if work.kind == "order" else ()))
    typed = {name: text.strip() for name, text in cells.items() if name in known}
    work.edits.setdefault(key, {}).update(typed)


def _opened(old: ListWork, data: bytes, setup: Setup, file: str = "", pasted: str = "") -> ListWork:
    """It is an order list if its part numbers are those of punches, and not of the user's own products."""
    given = {name: text for name, text in old.given.items() if name not in (*_READING, "calc_sheets")}
    work = ListWork(
        kind="order", file=file, pasted=pasted, cell_units=old.units, given=given, units=old.units
    )
    try:
        table = as_read(work, data, setup)
        first = work.model_copy(update={"removed": set(table.row_numbers[_ROWS_THAT_TELL_THE_KIND:])})
        named = results_of(work, corrected(first, table, setup)[0], work.inputs(setup)).punches.present
        answers_jobs = "nearest" in table.results  # the report on an order has no such column
        # A job list may note the punches in use, under a header of its own.
        answers_jobs |= any(each.code == "known_by_cells" for each in table.notices)
        is_order = (named.any() and not answers_jobs) or "hole" not in table.columns
    except InputError:
        is_order = False
    return work if is_order else work.model_copy(update={"kind": "batch"})


def _pasted(work: ListWork, action: Action, data: bytes, setup: Setup, shown: Sequence[int]) -> ListWork:
    """Cells with their headers start a list, or join its end. Others fill it from the cell pasted into."""
    whole = _opened(work, data, setup, pasted=action.value)
    is_empty = not work.has_source and not any(any(cells.values()) for cells in work.edits.values())
    try:
        headed = as_read(whole, data, setup)
    except InputError as error:
        if error.reason.code not in ("no_header", "empty", "no_rows"):
            if is_empty:
                return whole  # its headers were found, and the page will show what is wrong with them
            raise
    else:
        if len(headed) and len(headed.columns) > 1:
            return whole if is_empty else _extended(work, headed, as_read(work, data, setup))
    try:
        text = with_dittos_quoted(action.value, "\t", action.value.partition("\n")[0].count("\t") + 1)
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error:
        raise InputError("bench.paste_unreadable") from None
    table = as_read(work, data, setup)
    fields, keys = work.fields_shown(table), shown or work.keys(table, spare=len(lines) + 10)
    start = action.row or work.first_free
    keys = keys[keys.index(start) :] if start in keys else []
    fields = fields[fields.index(action.name) :] if action.name in fields else fields
    if len(lines) > len(keys):
        too_long = InputError("bench.paste_too_long", count=len(keys))
        raise too_long if shown else InputError("bench.too_many_rows", most=MOST_ADDED_ROWS)
    if any(any(line[len(fields) :]) for line in lines):
        raise InputError("bench.paste_too_wide", count=len(fields))
    for key, line in zip(keys, lines, strict=False):
        _edit(work, key, dict(zip(fields, line, strict=False)))
    return work


def _extended(work: ListWork, pasted: Table, table: Table) -> ListWork:
    """Each cell goes under its own field, and takes along what its header and its neighbours said of it."""
    if "part_number" in pasted.columns and "part_number" not in work.known_fields:
        raise InputError("bench.paste_other_kind")
    first, words = work.first_free, ("part_number", *of_kind("text"), *of_kind("choice"), *of_kind("yes_no"))
    words += ("unit", "maker", "remarks")
    side = {name: each for name, each in work.columns_of(pasted).items() if name in SIDE_LABELS}
    if "currency" in pasted.extras:  # a price must not be parted from it
        side.pop("price", None)
    for name, column in (pasted.columns | side).items():
        swaps_marks = _has_decimal_comma(pasted, name) != _has_decimal_comma(table, name)
        for at, cell in enumerate(column.cells):
            text = as_text(cell, None)
            if name not in words and isinstance(cell, str) and swaps_marks:
                text = text.translate(str.maketrans(",.", ".,"))
            if name not in words and column.unit and _BARE_FIGURES.fullmatch(text):
                text = f"{text} {column.unit}"
            _edit(work, first - at, {name: text})
    unread = (column.header or column.letter for column in pasted.carried if column not in side.values())
    work.not_pasted = list(dict.fromkeys([*work.not_pasted, *unread]))
    return work


def _has_decimal_comma(table: Table, name: str) -> bool:
    return bool(table.decimal_comma or (name in table.columns and table.columns[name].decimal_comma))
