"""The list of punches on the shelf."""

from collections import Counter
from functools import partial

import numpy as np

from advisor.catalog.availability import renamed
from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.orders.line_kinds import LineReader
from advisor.intake.shop.files import refuse_faults, rows_of
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_count, read_text
from advisor.language.doubts import Doubt
from advisor.language.voice import Message

_STOCK = Layout(("part_number", "quantity"), key_fields=("part_number",), kind="stock")


def read_stock(upload: Upload, catalog: Catalog, notices: list[Message]) -> dict[PunchSpec, int]:
    """A row that cannot be read is left on the shelf, and reported."""
    rows, reader = rows_of(upload, _STOCK, notices), LineReader(catalog)

    def read_part(cell: Cell, _: Notation) -> PunchSpec:
        """A shelf also holds springs and dowels, but each has a figure in its number."""
        typed = read_text(cell)
        return reader.read(typed) if any(map(str.isdigit, typed)) else read_number(typed, catalog)

    numbers = rows.parse("part_number", read_part)
    counts = rows.parse("quantity", partial(read_count, span=Span(0, 1e9))).numbers()
    rows.fault_where(~numbers.given, "part_number", "values.needs_part_number")
    rows.fault_where(np.isnan(counts), "quantity", "catalogs.needs_count")
    if rows.faulted().all():
        refuse_faults([rows])
    skipped = (error for errors in rows.errors.values() for error in errors.values())
    notices += [Message("catalogs.stock_skipped", reason=error.message) for error in skipped]
    shelf: Counter[PunchSpec] = Counter()
    for row, (number, count) in enumerate(zip(numbers.each(), counts, strict=True)):
        if number and row not in rows.errors:
            shelf[number] += int(count)
    notices += [
        Doubt("catalogs.ah_on_shelf", typed=str(number), part=str(right))
        for number in shelf
        if (right := renamed(number, catalog))
    ]
    return dict(shelf)
