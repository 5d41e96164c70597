"""An order list, checked line by line."""

from dataclasses import replace

from advisor.intake.jobs.part_numbers import read_part_numbers
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import Layout, Table, Upload
from advisor.language.voice import Message
from advisor.model.fields import LIST_FIELDS
from advisor.purchasing.check_number import check_punches
from advisor.workflows.batch import list_outcome
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup

ORDER = Layout(("part_number", *JOBS.fields), key_fields=("part_number",), kind="order")


def _as_an_order(table: Table, given: Entries, setup: Setup) -> Table:
    """A buyer's "material" is often the punch's own steel, and a missing quantity must not pass unseen."""
    columns, notices = dict(table.columns), list(table.notices)
    named = {str(cell) for cell in columns["material"].cells if cell} if "material" in columns else set()
    if named and "steel" not in columns and all(name in setup.shop.steels for name in named):
        columns["steel"] = columns.pop("material")
    if "quantity" not in columns and not given.values.get("quantity"):
        notices.append(Message("values.no_quantity"))
    return replace(table, columns=columns, notices=notices)


def run(upload: Upload, inputs: Inputs) -> Outcome:
    given, shop = inputs.entries(LIST_FIELDS), inputs.setup.shop
    table = _as_an_order(table_with_rows(upload, ORDER, inputs.reading()), given, inputs.setup)
    rows = Rows(table, given)
    numbers = read_part_numbers(rows, shop.catalog)
    results = check_punches(read_jobs(rows, shop, "order"), numbers, shop, savings=True)
    return list_outcome(upload, table, results, inputs)
