"""What the user has struck through, hidden or set to 0, and so may not mean."""

import re

from openpyxl.utils import get_column_letter

from advisor.intake.spreadsheets.cells import levels_of, some
from advisor.intake.spreadsheets.grid import Grid, index_of
from advisor.intake.spreadsheets.headers.mapping import Mapping
from advisor.intake.table import DITTO, Cell, Layout, Table, Unreadable
from advisor.language.doubts import Doubt
from advisor.language.voice import Message

_ZERO = re.compile(r"(?i)[0０](?:[.,]0+)? ?(?:pcs?|ea|本|個|ชิ้น|ตัว)?")


def cancelled_rows(
    grid: Grid, start: int, cells: dict[int, list[Cell]], mapping: Mapping, layout: Layout
) -> set[int]:
    """The rows that are struck out, from `start`. A struck value in any other row becomes unreadable."""
    struck: dict[int, set[int]] = {}
    for (number, place), left in grid.marks.struck.items():
        row, column = index_of(grid.row_numbers, number), index_of(grid.column_numbers, place)
        if left or row is None or row < start or column is None or column not in cells:
            continue
        if cells[column][row - start] is not None:
            struck.setdefault(row - start, set()).add(column)
    keys = [mapping.columns[name] for name in layout.key_fields if name in mapping.columns]
    cancelled = set()
    for row, columns in sorted(struck.items()):
        read = {i for name, i in mapping.columns.items() if name != "id" and cells[i][row] is not None}
        key = next((i for i in keys if i in read), None)
        # A part number is the whole line. A hole alone may just be waiting for its new size.
        if (key in columns and (len(layout.key_fields) == 1 or 2 * len(read & columns) > len(read))) or (
            columns >= read and (read or mapping.columns.get("id") in columns)
        ):
            cancelled.add(row)
            _hand_on_to_dittos(cells, row)
            continue
        if mapping.columns.get("id") in columns and key is not None:
            cells[key][row] = Unreadable(str(cells[key][row]), Message("sheets.struck_label"))
        for column in columns - {mapping.columns.get("id")}:
            cell = cells[column][row]
            shown = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
            cells[column][row] = Unreadable(shown, Message("sheets.struck_value", value=shown))
    return cancelled


def unwanted_rows(
    cells: dict[int, list[Cell]], mapping: Mapping, layout: Layout, others: set[int]
) -> list[int]:
    """The rows with a quantity of 0 and no spares, and the parts of such an assembly."""
    if layout.kind not in ("jobs", "order") or "quantity" not in mapping.columns:
        return []
    quantities = cells[mapping.columns["quantity"]]
    zeros = set(filter(_is_zero, set(quantities)))
    spares, indents = (cells.get(mapping.extras.get(name, -1)) for name in ("spare", "level"))
    levels = levels_of(indents or [])
    unwanted, assembly = [], None
    for row, quantity in enumerate(quantities) if zeros else ():
        level = levels[row] if levels else None
        if level is not None and assembly is not None and level <= assembly:
            assembly = None
        is_part = level is not None and assembly is not None
        has_spares = spares and spares[row] is not None and not _is_zero(spares[row])
        if row not in others and (is_part or quantity in zeros) and not has_spares:
            unwanted.append(row)
            _hand_on_to_dittos(cells, row)
            assembly = assembly if is_part else level
    return unwanted


def _is_zero(cell: Cell) -> bool:
    return _ZERO.fullmatch(str(cell)) is not None


def _hand_on_to_dittos(cells: dict[int, list[Cell]], row: int) -> None:
    """A ditto mark beneath a struck row still means that row's value."""
    for column in cells.values():
        if row + 1 < len(column) and column[row + 1] in DITTO:
            column[row + 1] = column[row]


def unseen_notices(grid: Grid, table: Table, cancelled: list[int]) -> list[Message]:
    marks, notices = grid.marks, list[Message]()
    letters = {column.letter for column in table.columns.values()} | set(table.extras.values())

    def was_read(number: int) -> bool:
        return index_of(table.row_numbers, number) is not None

    if cancelled:
        notices.append(Doubt("sheets.struck_rows", rows=some(cancelled)))
    corrected = [
        f"{get_column_letter(column)}{number}"
        for (number, column), left in sorted(marks.struck.items())
        if left and was_read(number) and get_column_letter(column) in letters
    ]
    if corrected:
        notices.append(Message("sheets.struck_text", cells=some(corrected)))
    if marks.strikes_by_rule:
        notices.append(Doubt("sheets.struck_by_rule"))
    if (
        hidden := [number for number in table.row_numbers if number in marks.hidden_rows]
        if marks.hidden_rows
        else []
    ):
        notices.append(Doubt("sheets.hidden_rows", count=len(hidden), rows=some(hidden)))
    unseen = {get_column_letter(number) for number in grid.column_numbers if number in marks.hidden_columns}
    if headers := [c.header for name, c in table.columns.items() if name != "id" and c.letter in unseen]:
        notices.append(Doubt("sheets.hidden_columns", headers=headers))
    return notices
