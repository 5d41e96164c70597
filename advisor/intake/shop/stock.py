"""The list of punches on the shelf."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from advisor.catalog.availability import renamed
from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.orders.line_kinds import LineReader
from advisor.intake.orders.words import text_of
from advisor.intake.rows import Rows
from advisor.intake.shop.files import name_unused_columns, refuse_faults, rows_of, skipped_rows
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_count, read_text
from advisor.language.doubts import Doubt
from advisor.language.voice import Message

_STOCK = Layout(("part_number", "quantity", "minimum", "on_order"), key_fields=("part_number",), kind="stock")
_COUNT = partial(read_count, span=Span(0, 1e9))


class Stock(NamedTuple):
    on_shelf: Counter[PunchSpec]
    on_order: Counter[PunchSpec]
    minimum: Counter[PunchSpec]


def read_stock(upload: Upload, catalog: Catalog, notices: list[Message]) -> Stock:
    """A row that cannot be read is left on the shelf, and reported."""
    rows, reader = rows_of(upload, _STOCK, notices), LineReader(catalog)
    assert rows.table

    def read_part(cell: Cell, _: Notation) -> PunchSpec:
        """A shelf also holds springs and dowels, but each has a figure in its number."""
        typed = read_text(cell)
        return reader.read(typed) if any(map(str.isdigit, typed)) else read_number(typed, catalog)

    numbers = rows.parse("part_number", read_part)
    counts = rows.parse("quantity", _COUNT).numbers()
    cells = Rows(rows.table, rows.given)  # whose faults cost a cell, and not its row
    minimum, ordered = cells.parse("minimum", _COUNT).numbers(blank=0), cells.parse("on_order", _COUNT)
    if column := rows.table.columns.get("quantity"):  # a part that is only on its way has a blank there
        uncounted = np.isnan(counts) & ordered.given & ~rows.faulted("quantity")
        is_written = [bool(text_of(cell)) for cell in column.cells]  # "n/a" need not mean none
        cells.fault_where(uncounted & is_written, "quantity", "catalogs.needs_count")
        counts[uncounted] = 0
    rows.fault_where(~numbers.given, "part_number", "values.needs_part_number")
    rows.fault_where(np.isnan(counts), "quantity", "catalogs.needs_count")
    if rows.faulted().all():
        refuse_faults([rows])
    counted = ~rows.faulted()
    notices += skipped_rows(rows, "catalogs.stock_skipped")
    notices += skipped_rows(cells, "catalogs.cell_skipped") + name_unused_columns(rows.table)
    stock, on_order = Stock(Counter(), Counter(), Counter()), ordered.numbers(blank=0)
    for row, number in zip(np.flatnonzero(counted), numbers.each()[counted], strict=True):
        stock.on_shelf[number] += int(counts[row])
        stock.on_order[number] += int(on_order[row])
        stock.minimum[number] = max(stock.minimum[number], int(minimum[row]))  # two bins share one minimum
    notices += [
        Doubt("catalogs.ah_on_shelf", typed=str(number), part=str(right))
        for number in stock.on_shelf
        if (right := renamed(number, catalog))
    ]
    return stock
