"""Which column holds the makers' numbers. A parts list may also have a column of its own part numbers."""

from advisor.catalog.series import Catalog
from advisor.intake.jobs.reader import JOBS
from advisor.intake.orders.line_kinds import LineReader, has_tip_field
from advisor.intake.orders.own_prices import with_price_columns
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import Layout, ReadOptions, Signs, Table, Upload


def order_table(upload: Upload, options: ReadOptions, catalog: Catalog) -> Table:
    knows = LineReader(catalog).knows
    numbers = Signs(knows, could_be=lambda text: has_tip_field(text) or knows(text), among_others=True)
    layout = Layout(("part_number", *JOBS.fields), ("part_number",), "order", {"part_number": numbers})
    return with_price_columns(table_with_rows(upload, layout, options))
