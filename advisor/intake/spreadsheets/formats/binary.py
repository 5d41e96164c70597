"""What the two binary formats, xls and xlsb, have in common."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from advisor.intake.spreadsheets.grid import Marks, Run, Suffix, error_cell
from advisor.intake.spreadsheets.limits import check_extent, is_sparse
from advisor.language.errors import InputError

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Style(NamedTuple):
    suffix: Suffix | None = None
    struck: bool = False


def font_is_struck(body: bytes) -> bool:
    return bool(body[2] & 0x08)


def runs_of(utf16: bytes, starts: Iterable[tuple[int, bool]]) -> list[Run]:
    """`starts` are where each font begins, and whether it is struck. The cell's font comes first."""
    marks: list[tuple[int, bool | None]] = [(0, None), *starts, (len(utf16), None)]
    return [
        Run(utf16[2 * start : 2 * end].decode("utf-16-le", "replace"), struck)
        for (start, struck), (end, _) in pairwise(marks)
    ]


class Survey:
    """One sheet's marks and extent, gathered cell by cell. The files count rows and columns from 0."""

    def __init__(self, styles: list[Style]) -> None:
        self.marks = Marks()
        self._styles = styles
        self._rows = self._columns = self._cells = 0

    def add(
        self, row: int, column: int, style: int, error: int | None = None, runs: Sequence[Run] = ()
    ) -> None:
        self._rows, self._columns = max(self._rows, row + 1), max(self._columns, column + 1)
        self._cells += 1
        suffix, struck = self._styles[style] if style < len(self._styles) else Style()
        if struck or runs:
            self.marks.strike(row + 1, column + 1, struck, runs)
        if error is not None:
            self.marks.unreadable[row + 1, column + 1] = error_cell(_ERRORS.get(error, "#N/A"))
        elif suffix:
            self.marks.suffixes[row + 1, column + 1] = suffix

    def checked(self) -> Marks:
        if is_sparse(self._rows, self._columns, self._cells):
            raise InputError("sheets.stray_cell", cell=f"{get_column_letter(self._columns)}{self._rows}")
        check_extent(self._rows, self._columns)
        return self.marks
