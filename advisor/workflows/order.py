"""An order list, checked line by line."""

from dataclasses import replace

import numpy as np

from advisor.intake.orders.materials import sheet_suggestion
from advisor.intake.orders.number_column import order_table
from advisor.intake.orders.parts_list import PartsList, read_parts_list
from advisor.intake.table import Table, TableColumn, Upload
from advisor.language.voice import Voice
from advisor.model.fields import LIST_FIELDS
from advisor.purchasing.check_number import check_punches
from advisor.purchasing.findings import findings
from advisor.purchasing.order_lines import purchase
from advisor.selection.results import Results
from advisor.workflows.batch import list_outcome
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome


def table_of(upload: Upload, inputs: Inputs) -> Table:
    return order_table(upload, inputs.reading(), inputs.setup.shop.catalog)


def _parts(table: Table, inputs: Inputs) -> PartsList:
    return read_parts_list(table, inputs.entries(LIST_FIELDS), inputs.setup.shop)


def _checked(parts: PartsList, inputs: Inputs) -> Results:
    return check_punches(parts.jobs, parts.numbers, inputs.setup.shop, savings=True)


def results_of(table: Table, inputs: Inputs) -> Results:
    return _checked(_parts(table, inputs), inputs)


def outcome_of(upload: Upload, table: Table, results: Results, inputs: Inputs) -> Outcome:
    return _outcome(upload, _parts(table, inputs), results, inputs)


def run(upload: Upload, inputs: Inputs) -> Outcome:
    parts = _parts(table_of(upload, inputs), inputs)
    return _outcome(upload, parts, _checked(parts, inputs), inputs)


def _outcome(upload: Upload, parts: PartsList, results: Results, inputs: Inputs) -> Outcome:
    table = _for_reading_back(parts, inputs.setup.voice)
    die_name = " / ".join(filter(None, (table.title.get("die"), table.title.get("part"))))
    bought = purchase(results, parts.listed, die_name=die_name, source=table.file)
    notices = [*table.notices, *findings(bought)]
    if np.isnan(results.jobs.thickness).all() and (suggestion := sheet_suggestion(table, results.shop)):
        notices.append(suggestion)
    return list_outcome(upload, replace(table, notices=notices), results, inputs, bought)


def _for_reading_back(parts: PartsList, voice: Voice) -> Table:
    """The report can be read again. It counts in pieces, without spares, so its side columns must agree."""
    table, listed = parts.table, parts.listed
    spares = [None if np.isnan(count) else int(count) for count in listed.spares.tolist()]
    side = {
        "spare": TableColumn(voice("order.spare_column"), "", list(spares)),
        "unit": TableColumn(voice("order.unit_column"), "", list(listed.unit)),
    }
    replaced = {table.extras.get(name): name for name in side}
    carried = []
    for column in table.carried:
        if name := replaced.get(column.letter):
            ours = side.pop(name)
            cells = zip(ours.cells, column.cells, parts.jobs.valid, strict=True)
            column = replace(ours, letter=column.letter, cells=[new if ok else old for new, old, ok in cells])
        carried.append(column)
    return replace(table, carried=[*carried, *(column for column in side.values() if any(column.cells))])
