"""A list on the page: the user's file as it was read, if there is one, with their corrections laid over it.

A row's key is its number in the file. Rows that were added on the page count down from -1.
"""

import csv
import io
from dataclasses import replace
from typing import Annotated, Literal

from openpyxl.utils import get_column_letter
from pydantic import Field

from advisor.intake.jobs.reader import JOBS
from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Cell, Table, TableColumn, Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.fields import JOB_FIELDS, LIST_FIELDS
from advisor.model.units import UnitSystem
from advisor.selection.results import Results
from advisor.workbench import example
from advisor.workbench.actions import Action, PageState, changed, in_units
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
_ROWS_THAT_TELL_THE_KIND = 50


class ListWork(PageState):
    kind: Literal["batch", "order"] = "batch"
    file: str = ""  # its name; the browser sends its bytes
    pasted: str = ""  # cells with their headers, which are read as a file is
    cell_units: UnitSystem | None = None
    # For blank cells, and for how the file is read. They were typed in `units`.
    given: dict[str, str] = Field(default_factory=dict)
    units: UnitSystem | None = None
    added_fields: list[str] = Field(default_factory=list)
    edits: dict[Annotated[int, Field(ge=-MOST_ADDED_ROWS)], dict[str, str]] = Field(default_factory=dict)
    removed: set[int] = Field(default_factory=set)

    @property
    def has_source(self) -> bool:
        return bool(self.file or self.pasted)

    @property
    def known_fields(self) -> tuple[str, ...]:
        return ("part_number", *JOB_FIELDS) if self.kind == "order" else JOB_FIELDS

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
        own = sorted(table.columns, key=lambda name: _position(table.columns[name]))
        edited = [name for cells in self.edits.values() for name in cells]
        usual = [name for name in _USUAL_FIELDS[self.kind] if not self.has_source or name in JOBS.key_fields]
        added = [name for name in (*usual, *self.added_fields, *edited) if name in self.known_fields]
        return list(dict.fromkeys([*own, *added]))

    def keys(self, table: Table, spare: int = 0) -> list[int]:
        """Of the rows as they stand on the page, with `spare` empty ones to type in."""
        added = range(-1, max(min([0, *self.edits, *self.removed]) - spare, -MOST_ADDED_ROWS) - 1, -1)
        return [key for key in (*table.row_numbers, *added) if key not in self.removed]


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

    def laid_over(column: TableColumn, name: str = "") -> TableColumn:
        cells: list[Cell] = [None if at is None or not column.cells else column.cells[at] for at in sources]
        for at, edits in edited:
            if name in edits:
                cells[at] = edits[name] or None
        return replace(column, cells=cells)

    typed = {name for _, edits in edited for name in edits}
    # With no file, a missing value is its row's fault, and not that of a missing column.
    wanted = typed if work.has_source else typed | {*JOBS.key_fields, "part_number"}
    columns = dict(table.columns)
    for name in work.fields_shown(table):
        if name not in columns and name in wanted:
            letter = get_column_letter(len(columns) + len(table.carried) + 1)
            columns[name] = TableColumn(setup.voice(f"field.{name}"), letter, [])
    touched = len({*work.edits, *work.removed}) if work.has_source else 0
    return replace(
        table,
        row_numbers=[row_number(key, table) for key in keys],
        columns={name: laid_over(column, name) for name, column in columns.items()},
        carried=[laid_over(column) for column in table.carried],
        notices=[*table.notices, *([Message("bench.rows_corrected", count=touched)] if touched else [])],
    ), keys


def results_of(work: ListWork, table: Table, inputs: Inputs) -> Results:
    return (order.results_of if work.kind == "order" else batch.results_of)(table, inputs)


def outcome_of(work: ListWork, upload: Upload, table: Table, results: Results, inputs: Inputs) -> Outcome:
    return (order.outcome_of if work.kind == "order" else batch.list_outcome)(upload, table, results, inputs)


def after(action: Action, work: ListWork, data: bytes, setup: Setup) -> ListWork:
    work = _in_page_units(work, setup.units)
    match action.do:
        case "open":
            return _opened(work, data, setup, file=action.name or "upload")
        case "example" if not work.has_source:
            work.kind, work.edits, work.removed = "batch", {}, set()
            for number, job in enumerate(example.JOBS, 1):
                _edit(work, -number, job)
        case "paste":
            return _pasted(work, action, data, setup)
        case "set":
            _set(work, action.name, action.value)
        case "cell":
            _edit(work, action.row, action.changes)
        case "remove":
            work.removed.add(action.row)
        case "add_field" if action.value in work.known_fields:
            work.added_fields.append(action.value)
        case "read_as" if action.value in work.known_fields:
            lines = work.given.get("column", "").splitlines()
            others = [line for line in lines if not line.startswith(f"{action.value}=")]
            work.given["column"] = "\n".join([*others, f"{action.value}=${action.name}"])
    return work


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
        if name == "sheet" and value.strip() != work.given.get(name, ""):
            work.edits, work.removed = {}, set()  # they belong to the other sheet's rows
        work.given = changed(work.given, {name: value})


def _edit(work: ListWork, key: int, cells: dict[str, str]) -> None:
    if key < -MOST_ADDED_ROWS:
        raise InputError("bench.too_many_rows", most=MOST_ADDED_ROWS)
    known = (*work.known_fields, "width")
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
        is_order = named.any() or "hole" not in table.columns
    except InputError:
        is_order = False
    return work if is_order else work.model_copy(update={"kind": "batch"})


def _pasted(work: ListWork, action: Action, data: bytes, setup: Setup) -> ListWork:
    """Cells with their headers start a new list. Any others fill the rows, from the cell pasted into."""
    whole = _opened(work, data, setup, pasted=action.value)
    try:
        if len(headed := as_read(whole, data, setup)) and len(headed.columns) > 1:
            return whole
    except InputError as error:
        if error.reason.code not in ("no_header", "empty", "no_rows"):
            return whole  # its headers were found, and the page will show what is wrong with them
    try:
        lines = list(csv.reader(io.StringIO(action.value, newline=""), delimiter="\t"))
    except csv.Error:
        raise InputError("bench.paste_unreadable") from None
    table = as_read(work, data, setup)
    fields, keys = work.fields_shown(table), work.keys(table, spare=len(lines) + 10)
    first_free = min([0, *work.edits, *work.removed]) - 1
    start = action.row or first_free
    keys = keys[keys.index(start) :] if start in keys else []
    fields = fields[fields.index(action.name) :] if action.name in fields else fields
    if len(lines) > len(keys):
        raise InputError("bench.too_many_rows", most=MOST_ADDED_ROWS)
    if any(any(line[len(fields) :]) for line in lines):
        raise InputError("bench.paste_too_wide", count=len(fields))
    for key, line in zip(keys, lines, strict=False):
        _edit(work, key, dict(zip(fields, line, strict=False)))
    return work
