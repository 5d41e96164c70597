"""One sheet's cells, before anything is known of its header. Rows and columns count from 1."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.xml.constants import MAX_COLUMN

from advisor.intake.table import Unreadable
from advisor.language.voice import Message

_ARROW = re.compile(r"^\s*(?:[-=]+>|[→⇒➡])|(?:<[-=]+|←)\s*$")


class Merge(NamedTuple):
    """A merged range that spans rows, by its first column."""

    column: int
    top: int
    bottom: int


class Suffix(NamedTuple):
    """What a cell's number format shows after and before the number."""

    text: str
    # What the stored number is multiplied by to match the text.
    scale: int = 1
    prefix: str = ""
    fraction: bool = False
    # A format such as `[<1]0.000" in";0.0" mm"` depends on the value.
    condition: tuple[str, float] | None = None
    otherwise: Any = None

    def for_value(self, value: float) -> "Suffix | None":
        if self.condition is None:
            return self
        test, bound = self.condition
        if ("<" if value < bound else ">" if value > bound else "=") in test:
            return self
        return self.otherwise.for_value(value) if self.otherwise else None


class Run(NamedTuple):
    """A stretch of a cell's text, and whether it is struck through. None means as the cell's own font is."""

    text: str
    struck: bool | None


@dataclass
class Marks:
    """What calamine does not report about a sheet, by (row, column)."""

    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    suffixes: dict[tuple[int, int], Suffix] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    # The text that is left of a cell that is struck through, which is "" unless only a part is.
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    # A conditional format may strike cells through. Only Excel can tell which.
    strikes_by_rule: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def strike(self, row: int, column: int, font_struck: bool, runs: Sequence[Run] = ()) -> None:
        """Note what is struck in a cell. An arrow from the old value to the new is dropped with the old."""
        pieces = [(run.text, font_struck if run.struck is None else run.struck) for run in runs]
        if any(struck and text.strip() for text, struck in pieces) if runs else font_struck:
            left = "".join(text for text, struck in pieces if not struck)
            self.struck[row, column] = _ARROW.sub("", left).strip()

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last, MAX_COLUMN) + 1))


@dataclass
class Grid:
    # A blank is "". Only a text file's rows differ in length.
    rows: list[list[Any]]
    # Where each row and column stands in the sheet, since empty ones may have been left out.
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    marks: Marks = field(default_factory=Marks)
    separator: str | None = None

    @classmethod
    def whole(cls, rows: list[list[Any]], separator: str | None = None) -> "Grid":
        width = max(map(len, rows), default=0)
        return cls(rows, range(1, len(rows) + 1), range(1, width + 1), separator=separator)

    def letter(self, index: int) -> str:
        return get_column_letter(self.column_numbers[index])

    def rows_below(self, merge: Merge) -> range:
        """The indexes of the rows that a merge covers beneath its first."""
        return range(bisect_right(self.row_numbers, merge.top), bisect_right(self.row_numbers, merge.bottom))

    def value_of(self, merge: Merge) -> Any:
        row, column = index_of(self.row_numbers, merge.top), index_of(self.column_numbers, merge.column)
        return "" if row is None or column is None else self.rows[row][column]


class Sheet(NamedTuple):
    name: str
    visible: bool
    read: Callable[[], Grid]


def index_of(numbers: Sequence[int], number: int) -> int | None:
    index = bisect_left(numbers, number)
    return index if index < len(numbers) and numbers[index] == number else None


def column_number(letters: bytes) -> int:
    return column_index_from_string(letters.decode())


def error_cell(shown: str) -> Unreadable:
    return Unreadable(shown, Message("sheets.error_cell", value=shown))


def valueless_cell(formula: str) -> Unreadable:
    return Unreadable(formula, Message("sheets.no_stored_value", formula=formula))
