"""Parsing a table field by field, with each distinct cell parsed once and each fault kept with its row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from advisor.intake.table import DITTO, Cell, Table
from advisor.intake.values.numbers import Notation
from advisor.intake.values.scalars import DASHES
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Objects, objects
from advisor.model.fields import of_kind
from advisor.model.units import UnitSystem

T = TypeVar("T")
_BLANK = frozenset(("", "n/a", "N/A"))


@dataclass(frozen=True)
class Entries:
    """Values that come from flags, a form or a program. In a table they fill the blanks."""

    values: Mapping[str, Cell] = field(default_factory=dict)
    units: UnitSystem | None = None
    # Whether errors call a field `--tip-length` or `tip_length`.
    as_flags: bool = False

    def name_of(self, name: str) -> str:
        return f"--{name.replace('_', '-')}" if self.as_flags and name != "part_number" else name

    def read(self, name: str, parse: Callable[[Cell, Notation], T]) -> T | None:
        cell = self.values.get(name)
        if cell is None or (isinstance(cell, str) and not cell.strip()):
            return None
        try:
            return parse(cell, Notation(self.units))
        except InputError as error:
            raise error.at(self.name_of(name), name) from None


@dataclass(frozen=True)
class Parsed(Generic[T]):
    """A field: its distinct values, and which of them each row holds. Blank and faulty cells hold None."""

    distinct: list[T | None]
    which: Index
    own: Mask  # the row's own cell is filled in, well or badly

    @property
    def given(self) -> Mask:
        return np.array([value is not None for value in self.distinct], bool)[self.which]

    def each(self, pick: Callable[[T], Any] = lambda value: value, blank: Any = None) -> Objects:
        return objects([blank if value is None else pick(value) for value in self.distinct])[self.which]

    def numbers(self, pick: Callable[[T], Any] = lambda value: value, blank: float = np.nan) -> Array:
        values = [blank if value is None else pick(value) for value in self.distinct]
        return np.array(values, float)[self.which]


class Rows:
    """A table, or with none a single row of given values."""

    def __init__(self, table: Table | None, given: Entries) -> None:
        self.table, self.given = table, given
        self.count = 1 if table is None else len(table)
        self.errors: dict[int, dict[str, InputError]] = {}
        self.readings: dict[int, tuple[Message, ...]] = {}

    def parse(self, name: str, parse: Callable[[Cell, Notation], T | None]) -> Parsed[T]:
        """A bad cell faults its row. A bad given value would fault every row, so it is raised."""
        distinct = [self.given.read(name, parse)]
        if self.table is None or name not in self.table.columns:
            return Parsed(distinct, np.zeros(self.count, np.intp), np.zeros(self.count, bool))
        column = self.table.columns[name]
        comma = self.table.decimal_comma if column.decimal_comma is None else column.decimal_comma
        notation = Notation(self.given.units, comma, column.unit)
        blanks = _BLANK if name in of_kind("yes_no") else _BLANK | DASHES  # beside ○, a dash means no
        seen: dict[Any, int] = {None: 0, **dict.fromkeys(blanks, 0), **dict.fromkeys(DITTO, -1)}
        faults: dict[int, InputError] = {}
        positions = [0]  # a ditto in the first row repeats a blank
        for cell in column.cells:
            key = (cell,) if cell is True or cell is False else cell  # True equals 1
            if (at := seen.get(key)) is None:
                at = seen[key] = len(distinct)
                try:
                    distinct.append(parse(cell, notation))
                except InputError as error:
                    distinct.append(None)
                    faults[at] = error.with_traceback(None)
            positions.append(at if at >= 0 else positions[-1])
        which = np.array(positions[1:], np.intp)
        for row in np.flatnonzero(np.isin(which, list(faults))).tolist():
            self.fault(row, name, faults[int(which[row])])
        return Parsed(distinct, which, which > 0)

    def fault(self, row: int, name: str, error: InputError) -> None:
        """Only a field's first fault is kept; later ones follow from it."""
        place = self.given.name_of(name) if self.table is None else self.table.place_of(row, name)
        self.errors.setdefault(row, {}).setdefault(name, error.at(place, name))

    def fault_where(self, rows: Mask, name: str, key: str, **fields: Any) -> None:
        """Array fields give each row its own value."""
        for row in np.flatnonzero(rows).tolist():
            own = {at: each[row] if isinstance(each, np.ndarray) else each for at, each in fields.items()}
            self.fault(row, name, InputError(key, **own))

    def faulted(self, *names: str) -> Mask:
        rows = np.zeros(self.count, bool)
        for row, errors in self.errors.items():
            rows[row] = not names or not errors.keys().isdisjoint(names)
        return rows

    def note(self, rows: Index, reading: Message) -> None:
        for row in rows.tolist():
            self.readings[row] = (*self.readings.get(row, ()), reading)

    def error_column(self) -> Objects:
        return self._column({row: tuple(errors.values()) for row, errors in self.errors.items()})

    def reading_column(self) -> Objects:
        return self._column(self.readings)

    def _column(self, by_row: Mapping[int, tuple[Any, ...]]) -> Objects:
        column = np.full(self.count, None)
        column[list(by_row)] = objects(list(by_row.values()))
        return column


def combinations(*codes: Index) -> list[Index]:
    """The rows of each distinct combination, so that a look-up is done once for all of them."""
    combined = np.ravel_multi_index(codes, [int(code.max(initial=0)) + 1 for code in codes])
    order = np.argsort(combined, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(combined[order])) + 1) if len(order) else []
