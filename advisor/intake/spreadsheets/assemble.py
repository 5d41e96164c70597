"""From a grid and its header row to a table."""

import re
from dataclasses import replace
from itertools import zip_longest

from advisor.intake.spreadsheets.cells import decimal_comma, implied_unit, some, tidy
from advisor.intake.spreadsheets.formats.shown import apply_formats
from advisor.intake.spreadsheets.grid import Grid, index_of
from advisor.intake.spreadsheets.headers.companions import apply_companions
from advisor.intake.spreadsheets.headers.contents import SAMPLE_ROWS, Contents
from advisor.intake.spreadsheets.headers.header import Header
from advisor.intake.spreadsheets.headers.mapping import Mapping, doubt_notice, map_columns
from advisor.intake.spreadsheets.headers.unread import with_unread_columns_weighed
from advisor.intake.spreadsheets.headers.vocabulary import doubt_about, fold, result_named
from advisor.intake.spreadsheets.rows import rows_to_skip, units_row
from advisor.intake.spreadsheets.struck import cancelled_rows, unseen_notices, unwanted_rows
from advisor.intake.spreadsheets.titles import title_notices, title_rows, title_values
from advisor.intake.table import Cell, Layout, ReadOptions, Table, TableColumn, Unreadable
from advisor.language.errors import InputError
from advisor.language.voice import Message

_SPLIT_NUMBER = re.compile(r"(?:^|,)[^,.]*\d,\d[^,.]*(?:,|$)")


def assemble(
    file: str, sheet: str | None, grid: Grid, header: Header, layout: Layout, options: ReadOptions
) -> Table:
    letters = [grid.letter(index) for index in range(len(header.texts))]
    contents = Contents(grid.rows[header.index + 1 : header.index + 1 + SAMPLE_ROWS])
    mapping = map_columns(header.texts, letters, layout, options, contents)
    if mapping.columns.keys().isdisjoint(layout.key_fields):
        raise InputError("sheets.no_key_column", fields=layout.key_fields)
    start = _take_units(grid, header, mapping, layout)

    body = grid.rows[start:]
    transposed = list(zip_longest(*body, fillvalue=""))
    transposed += [("",) * len(body)] * (len(letters) - len(transposed))
    mapped = set(mapping.columns.values())
    cells = {i: tidy(transposed[i], mapped=i in mapped) for i in sorted([*mapped, *mapping.carried])}
    del transposed

    shifted = _shifted_rows(body, len(letters), grid.separator) if grid.separator else []
    cancelled = cancelled_rows(grid, start, cells, mapping, layout)
    _fill_merges(grid, start, cells, mapping)
    skipped, notices = rows_to_skip(grid, start, header, mapping, cells, layout, options)
    cancelled_numbers = [grid.row_numbers[start + row] for row in sorted(cancelled - skipped)]
    skipped |= cancelled
    if unwanted := unwanted_rows(cells, mapping, layout, skipped.union(shifted)):
        rows = [grid.row_numbers[start + row] for row in unwanted]
        notices.append(Message("sheets.none_wanted", rows=some(rows)))
        skipped.update(unwanted)
    for row in shifted:
        if row not in skipped or not any(column[row] for column in cells.values()):
            skipped.discard(row)
            reason = Message("sheets.shifted_row", cells=len(body[row]), columns=len(letters))
            for name, index in mapping.columns.items():
                if name != "id" or index > 0:  # Nothing can have pushed the first cell.
                    cells[index][row] = Unreadable(str(cells[index][row] or ""), reason)

    numbers = list(grid.row_numbers[start:])
    if skipped:
        kept = [row for row in range(len(body)) if row not in skipped]
        numbers = [numbers[row] for row in kept]
        cells = {index: [column[row] for row in kept] for index, column in cells.items()}
    table = table_of(file, header.texts, letters, cells, mapping, numbers)
    table = with_unread_columns_weighed(apply_companions(apply_formats(grid, table)), layout, options)
    titles, header_row = title_rows(grid, header), grid.row_numbers[header.index]
    notices = title_notices(titles, layout) + table.notices + notices
    notices += unseen_notices(grid, table, cancelled_numbers)
    return replace(table, sheet=sheet, header_row=header_row, notices=notices, title=title_values(titles))


def table_of(
    file: str,
    texts: list[str],
    letters: list[str],
    cells: dict[int, list[Cell]],
    mapping: Mapping,
    row_numbers: list[int],
) -> Table:
    columns = {
        name: TableColumn(
            texts[i], letters[i], cells[i], mapping.units[name] or implied_unit(name, texts[i], cells[i])
        )
        for name, i in mapping.columns.items()
    }
    if (comma := decimal_comma(columns)) is None:
        columns = {name: replace(c, decimal_comma=decimal_comma({name: c})) for name, c in columns.items()}
    carried = [
        TableColumn(texts[i], letters[i], cells[i])
        for i in mapping.carried
        if texts[i] or any(cell is not None for cell in cells[i])
    ]
    extras = {name: letters[i] for name, i in mapping.extras.items()}
    results = frozenset(filter(None, map(result_named, texts)))
    return Table(file, None, 0, row_numbers, columns, carried, comma, mapping.notices, extras, {}, results)


def _take_units(grid: Grid, header: Header, mapping: Mapping, layout: Layout) -> int:
    """Add the units found beneath the header to the mapping, and return where the data starts."""
    start = header.index + 1
    for index in range(start, min(start + 4, len(grid.rows))):
        if not any(grid.rows[index]):
            continue
        units = units_row(grid.rows[index], header, mapping, layout)
        if units is None:
            break
        for name, unit in units.items():
            # Both go on, so that `(total)` above `mm` keeps its meaning and `(in)` above `mm` is refused.
            above = mapping.units[name]
            mapping.units[name] = f"{above} {unit}" if above and fold(above) != fold(unit) else unit
            if doubt := doubt_about(name, unit):
                column = mapping.columns.pop(name)
                mapping.carried = sorted([*mapping.carried, column])
                mapping.notices.append(doubt_notice(doubt, f"{header.texts[column]} ({unit})", name))
        start = index + 1
    return start


def _fill_merges(grid: Grid, start: int, cells: dict[int, list[Cell]], mapping: Mapping) -> None:
    """Only into rows with a value of their own: a job that is merged over two rows is one job."""
    values = [cells[index] for index in mapping.columns.values()]
    fills = []
    for merge in grid.marks.merges:
        top, column = index_of(grid.row_numbers, merge.top), index_of(grid.column_numbers, merge.column)
        if top is not None and top >= start and column is not None and column in cells:
            rows = [index - start for index in grid.rows_below(merge)]
            own = [row for row in rows if any(other[row] is not None for other in values)]
            fills.append((cells[column], top - start, own))
    for target, source, rows in fills:
        for row in rows:
            target[row] = target[source]


def _shifted_rows(rows: list[list[str]], width: int, separator: str) -> list[int]:
    """Rows of a text file that have more cells than the header, so that values have slid sideways.

    >>> _shifted_rows([["P1", "1", "2", "2.8"], ["P2", "1.5", "3", ""]], 3, ",")
    [0]
    """
    long = [index for index, row in enumerate(rows) if len(row) > width]
    spilled = {index for index in long if "".join(rows[index][width:]).strip()}
    if separator != ",":
        return sorted(spilled)
    # A blank extra cell is either a trailing comma, or an empty last column pushed out by `1,2`.
    # It is a trailing comma if every row has it, and one of them has no number that could have been split.
    doubtful = {index for index in long if _SPLIT_NUMBER.search(",".join(rows[index]))}
    filled = [index for index, row in enumerate(rows) if any(row)] if doubtful else []
    habit = {len(rows[index]) for index in filled if index not in doubtful and index not in spilled}
    shortest = min((len(rows[index]) for index in filled), default=0)
    return sorted(spilled | {i for i in doubtful if len(rows[i]) > shortest or shortest not in habit})
