"""Which column holds the makers' numbers. A parts list may also have a column of its own part numbers."""

from dataclasses import replace
from itertools import islice

from advisor.catalog.series import Catalog
from advisor.intake.jobs.reader import JOBS
from advisor.intake.orders.line_kinds import LineReader, has_tip_field
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import Layout, ReadOptions, Table, TableColumn, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError

_ORDER = Layout(("part_number", *JOBS.fields), key_fields=("part_number",), kind="order")
_SAMPLE = 200  # distinct cells of a column


def order_table(upload: Upload, options: ReadOptions, catalog: Catalog) -> Table:
    """The header decides, unless its column has nothing like a punch's number and one other column has."""

    def read(**letters: str) -> Table:
        chosen = {name: f"${letter}" for name, letter in letters.items()}
        return table_with_rows(upload, _ORDER, replace(options, columns=chosen | options.columns))

    try:
        table = read()
    except InputError as error:
        clash = error.reason.fields
        if (error.reason.code, clash.get("field")) != ("two_columns", "part_number"):
            raise
        table = read(part_number=clash["first_letter"])
        columns = {column.letter: column for column in (*table.carried, table.columns["part_number"])}
        if sum(_has_tips(columns[clash[each]]) for each in ("first_letter", "second_letter")) != 1:
            raise
    headed = table.columns["part_number"]
    if "part_number" in options.columns or _has_tips(headed):
        return table
    reader, label = LineReader(catalog), table.columns.get("id")
    holding = [
        column
        for column in (headed, *table.carried, *filter(None, [label]))
        if column.letter != table.extras.get("remarks") and any(map(reader.knows, _texts(column)))
    ]
    if len(holding) != 1 or holding[0] is headed:
        return table
    has_label = label and label is not holding[0]
    table = read(part_number=holding[0].letter, **({} if has_label else {"id": headed.letter}))
    doubt = Doubt("order.number_column", header=holding[0].header, other=headed.header)
    return replace(table, notices=[doubt, *table.notices])


def _texts(column: TableColumn) -> list[str]:
    return list(islice((cell for cell in dict.fromkeys(column.cells) if isinstance(cell, str)), _SAMPLE))


def _has_tips(column: TableColumn) -> bool:
    return any(map(has_tip_field, _texts(column)))
