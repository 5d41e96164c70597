"""A user's table once its header is understood, whatever kind of file it came from."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Self, TypeAlias

from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Message


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds an Excel error, a formula with no stored value, a struck value, or too much text."""

    shown: str
    reason: Message

    def __str__(self) -> str:
        return self.shown


DITTO = frozenset(("〃", '"', "同上", "々", "ditto", "dto.", "”", "″"))

Cell: TypeAlias = (
    str | float | int | bool | datetime.date | datetime.time | datetime.timedelta | Unreadable | None
)


def _is_struck(cell: Cell) -> bool:
    return isinstance(cell, Unreadable) and cell.reason.code == "struck_value"


@dataclass(frozen=True)
class Upload:
    """A file's name and bytes, from disk or from the page."""

    name: str
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class Signs:
    """How a field's column is known by the texts of its cells."""

    surely: Callable[[str], bool]
    could_be: Callable[[str], bool]
    # One sure cell is enough, as a punch's number is among screws and springs.
    among_others: bool = False
    # Fields that will do in its place.
    unless: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """What kind of table to look for."""

    fields: tuple[str, ...]
    # The header row names at least one of these.
    key_fields: tuple[str, ...]
    # The vocabulary column that applies where a word means different things in different tables.
    kind: str = "jobs"
    signs: dict[str, Signs] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | None = None
    encoding: str | None = None
    # Field → the user's header for it.
    columns: dict[str, str] = field(default_factory=dict)
    # Fields that have a value for the whole list, so that no column is missed for them.
    given: frozenset[str] = frozenset()

    @classmethod
    def typed(cls, sheet: str | None, encoding: str | None, mappings: Iterable[str], place: str) -> Self:
        """From flags or form fields. A mapping is `field=header`; `place` names them in an error."""
        columns = {}
        labelled = {
            text.lower(): name for each in LANGUAGES for name, text in area_labels(each, "field").items()
        }
        for mapping in mappings:
            name, equals, header = mapping.partition("=")
            if not equals:
                raise InputError("output.column_form", value=mapping).at(place, "column")
            name = name.strip().lower()
            columns[labelled.get(name) or name.replace("-", "_").replace(" ", "_")] = header.strip(" \"'")
        return cls(sheet or None, encoding or None, columns)


@dataclass(frozen=True)
class TableColumn:
    header: str
    letter: str
    cells: list[Cell]
    # The unit as written in the header or the units row, such as "mm" or "kgf/mm2".
    unit: str | None = None
    # The column's own decimal mark, where the file as a whole shows both.
    decimal_comma: bool | None = None


@dataclass(frozen=True)
class Table:
    """Data rows only. Blank cells are None, and text is stripped."""

    file: str
    sheet: str | None
    header_row: int
    row_numbers: list[int]
    columns: dict[str, TableColumn]
    carried: list[TableColumn] = field(default_factory=list)
    # True or False where the file shows its decimal mark, else None.
    decimal_comma: bool | None = None
    # What the user should hear: skipped sheets and totals, near-miss headers, a guessed code page.
    notices: list[Message] = field(default_factory=list)
    # The letters of carried columns whose meaning is known, such as a parts list's `maker`.
    extras: dict[str, str] = field(default_factory=dict)
    # Labelled values of the title block: `die`, `part`, `material`, `thickness`.
    title: dict[str, str] = field(default_factory=dict)
    # The names of the result columns that an earlier run wrote.
    results: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def kept_columns(self) -> list[TableColumn]:
        """The user's columns that a result keeps. A width is one of them, as it may be the strip's own."""
        return [*self.carried, *([self.columns["width"]] if "width" in self.columns else [])]

    def extra(self, name: str) -> TableColumn | None:
        """The carried column with this meaning, with its ditto marks filled in and struck values left out."""
        for column in self.carried:
            if column.letter == self.extras.get(name):
                live = (None if _is_struck(cell) else cell for cell in column.cells)
                filled: Iterable[Cell] = accumulate(
                    live, lambda above, cell: above if cell in DITTO else cell
                )
                return replace(column, cells=list(filled))
        return None

    @property
    def place(self) -> Message:
        if self.sheet is None:
            return Message("common.file", file=self.file)
        return Message("common.sheet", file=self.file, sheet=self.sheet)

    def place_of(self, row: int, name: str | None = None) -> Message:
        """The cell of field `name` in data row `row` (from 0), or the row if there is no such column."""
        number = self.row_numbers[row]
        if name is None or name not in self.columns:
            return Message("common.row", table=self.place, row=number)
        return Message(
            "common.cell", table=self.place, cell=f"{self.columns[name].letter}{number}", field=name
        )
