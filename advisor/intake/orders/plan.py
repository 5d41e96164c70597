"""A production plan: the dies that will run, and for how many shots."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from pathlib import PurePosixPath

from advisor.intake.jobs.reader import JOBS
from advisor.intake.orders.own_prices import with_price_columns
from advisor.intake.orders.parts_list import cancelled_rows
from advisor.intake.orders.words import side_column, text_of
from advisor.intake.rows import Entries, Rows
from advisor.intake.shop.files import name_unused_columns
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.spreadsheets.headers.vocabulary import field_of_role
from advisor.intake.table import DITTO, Cell, Layout, ReadOptions, Table, TableColumn, Upload
from advisor.intake.values.dates import is_date, read_date
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_count, read_text
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.fields import DIE_FIELDS, FIELDS

PLAN = Layout(("die", "part_number", "needed_by", *JOBS.fields), ("die", "part_number"), "order")
MOST_RUNS = 2000


@dataclass(frozen=True)
class Run:
    """One die's run. `parts` are the plan's rows that list its parts; without them, `die` names a file."""

    die: str
    production: float
    needed_by: datetime.date | None
    place: Message
    fields: dict[str, Cell]
    parts: Table | None = None


@dataclass(frozen=True)
class Plan:
    runs: list[Run]
    faults: list[Message]
    notices: list[Message]
    place: Message


def read_plan(upload: Upload, options: ReadOptions, given: Entries) -> Plan:
    # The wanted life decides nothing here, so no column is missed for it.
    table = table_with_rows(upload, PLAN, replace(options, given=options.given | {"shots"}))
    table = with_price_columns(_with_delivery_dates(_without_dittos(table)))
    if "production" not in table.columns and "production" not in options.given:
        raise InputError("forecast.no_production_column").at(table.place, "production")
    rows = Rows(table, given)
    spellings = dict[str, str]()

    def read_name(cell: Cell, _: Notation) -> str:
        """One die, whatever its case and its kind of space."""
        name = read_text(cell)
        return spellings.setdefault(" ".join(name.casefold().split()), name)

    names = rows.parse("die", read_name).each().tolist()
    shots = rows.parse("production", partial(read_count, span=Span(0, 1e12), is_life=True))
    dates = rows.parse("needed_by", lambda cell, _: read_date(cell)).each().tolist()
    numbered = rows.parse("part_number", lambda cell, _: cell).own
    counted = rows.parse("quantity", lambda cell, _: cell).own
    lists_part = numbered | (counted & [bool(text) for text in side_column(table, "description")])
    shared = (name for name in DIE_FIELDS if name in table.columns and name != "production")
    values = {name: _values(rows, name) for name in shared}

    for row, remark in cancelled_rows(table):
        if not lists_part[row]:  # a part's row is held back by its list
            rows.fault(row, "die", InputError("order.cancelled", remark=remark))

    # A part's row may leave the die's name, shots and date to the die's other rows.
    planned, above = shots.each().tolist(), PurePosixPath(upload.name).stem
    usual_shots, usual_date = dict[str, float](), dict[str, datetime.date]()
    for row in filter(lists_part.item, range(len(table))):
        above = names[row] = names[row] or above
        if shots.own[row] and planned[row] is not None:
            usual_shots.setdefault(above, planned[row])
        if dates[row]:
            usual_date[above] = min(dates[row], usual_date.get(above, dates[row]))

    groups: dict[object, list[int]] = defaultdict(list)
    for row, name in enumerate(names):
        if lists_part[row]:
            planned[row] = planned[row] if shots.own[row] else usual_shots.get(name, planned[row])
            dates[row] = dates[row] or usual_date.get(name)
        if not name:
            rows.fault(row, "die", InputError("forecast.needs_die"))
        elif planned[row] is None:
            rows.fault(row, "production", InputError("forecast.needs_production", die=name))
        elif rows.errors.get(row, {}).keys() <= {"needed_by"}:
            groups[(name, planned[row]) if lists_part[row] else row].append(row)
    if len(groups) > MOST_RUNS:
        raise InputError("forecast.too_many", count=len(groups), limit=MOST_RUNS).at(table.place)

    runs = []
    for own in groups.values():
        first, date = own[0], min(filter(None, (dates[row] for row in own)), default=None)
        parts = _only(table, own) if lists_part[first] else None
        fields = {name: cells[first] for name, cells in values.items() if cells[first] is not None}
        fields = {} if parts else fields
        runs.append(Run(names[first], planned[first], date, table.place_of(first, "die"), fields, parts))
    faults = [error.message for row in sorted(rows.errors) for error in rows.errors[row].values()]
    unused = [column for column in table.carried if column.letter not in table.extras.values()]
    notices = [each for each in table.notices if each.code != "production_not_shots"]
    if whole := [names[row] for row in (counted & ~lists_part).nonzero()[0] if names[row]]:
        notices.append(Doubt("forecast.quantity_unused", dies=some_of(whole)))
    return Plan(runs, faults, notices + name_unused_columns(replace(table, carried=unused)), table.place)


def _with_delivery_dates(table: Table) -> Table:
    """A column headed "Delivery" or 納期 may hold lead times, or the dates needed."""
    for column in () if "needed_by" in table.columns else table.carried:
        if field_of_role(column.header, "header") == "lead_time" and any(map(is_date, column.cells)):
            carried = [other for other in table.carried if other is not column]
            return replace(table, columns=table.columns | {"needed_by": column}, carried=carried)
    return table


def _without_dittos(table: Table) -> Table:
    """Each die's rows are read apart, and a ditto mark may look back to another die's."""

    def filled(column: TableColumn) -> TableColumn:
        cells: Iterable[Cell] = accumulate(column.cells, lambda above, cell: above if cell in DITTO else cell)
        return replace(column, cells=list(cells))

    columns = {name: filled(column) for name, column in table.columns.items()}
    return replace(table, columns=columns, carried=list(map(filled, table.carried)))


def _values(rows: Rows, name: str) -> list[Cell]:
    """A column's cells as flags would give them."""

    def as_flag(cell: Cell, notation: Notation) -> Cell:
        if FIELDS[name].kind == "count":
            return read_count(cell, notation, Span(0, 1e12), is_life=True)
        text = text_of(cell) or ""
        if FIELDS[name].kind not in ("length", "stress", "gap") or not text[-1:].isdigit():
            return cell
        text = text.replace(",", ".") if notation.decimal_comma else text
        return f"{text} {notation.header_unit or ''}".strip()

    parsed = rows.parse(name, as_flag)
    return [value if own else None for value, own in zip(parsed.each(), parsed.own, strict=True)]


def _only(table: Table, rows: list[int]) -> Table:
    """These rows as a parts list. Its shots are the run's."""

    def cut(column: TableColumn) -> TableColumn:
        return replace(column, cells=[column.cells[row] for row in rows])

    return replace(
        table,
        row_numbers=[table.row_numbers[row] for row in rows],
        columns={name: cut(column) for name, column in table.columns.items() if name != "production"},
        carried=list(map(cut, table.carried)),
        notices=[],
    )
