"""The list of punches on the shelf."""

from collections import Counter
from functools import partial

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.jobs.part_numbers import read_part_numbers
from advisor.intake.shop.files import refuse_faults, rows_of
from advisor.intake.table import Layout, Upload
from advisor.intake.values.numbers import Span
from advisor.intake.values.scalars import read_count
from advisor.language.voice import Message

_STOCK = Layout(("part_number", "quantity"), key_fields=("part_number",), kind="stock")


def read_stock(upload: Upload, catalog: Catalog, notices: list[Message]) -> dict[PunchSpec, int]:
    """A row that cannot be read is left on the shelf, and reported."""
    rows = rows_of(upload, _STOCK, notices)
    numbers, counts = (
        read_part_numbers(rows, catalog),
        rows.parse("quantity", partial(read_count, span=Span(0, 1e9))).numbers(),
    )
    rows.fault_where(np.isnan(counts), "quantity", "catalogs.needs_count")
    if rows.faulted().all():
        refuse_faults([rows])
    notices += [
        Message("catalogs.stock_skipped", reason=error.message)
        for errors in rows.errors.values()
        for error in errors.values()
    ]
    shelf: Counter[PunchSpec] = Counter()
    for row, (number, count) in enumerate(zip(numbers, counts, strict=True)):
        if number and row not in rows.errors:
            shelf[number] += int(count)
    return dict(shelf)
