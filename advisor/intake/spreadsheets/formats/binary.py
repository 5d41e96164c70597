"""What the two binary formats, xls and xlsb, have in common."""

from advisor.intake.spreadsheets.grid import Marks, Suffix, column_letter, error_cell
from advisor.intake.spreadsheets.limits import check_extent, is_sparse
from advisor.language.errors import InputError

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Survey:
    """One sheet's marks and extent, gathered cell by cell. The files count rows and columns from 0."""

    def __init__(self, styles: list[Suffix | None]) -> None:
        self.marks = Marks()
        self._styles = styles
        self._rows = self._columns = self._cells = 0

    def add(self, row: int, column: int, style: int, error: int | None = None) -> None:
        self._rows, self._columns = max(self._rows, row + 1), max(self._columns, column + 1)
        self._cells += 1
        if error is not None:
            self.marks.unreadable[row + 1, column + 1] = error_cell(_ERRORS.get(error, "#N/A"))
        elif style < len(self._styles) and (suffix := self._styles[style]):
            self.marks.suffixes[row + 1, column + 1] = suffix

    def checked(self) -> Marks:
        if is_sparse(self._rows, self._columns, self._cells):
            raise InputError("sheets.stray_cell", cell=f"{column_letter(self._columns)}{self._rows}")
        check_extent(self._rows, self._columns)
        return self.marks
