"""A whole sheet: jobs to choose punches for, or an order list to check."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.export.blocks import Column, Progress
from advisor.export.formats.csv_file import csv_bytes
from advisor.export.job_list.report import Origin, Report
from advisor.intake.jobs.part_numbers import read_part_numbers
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import describe_columns, table_with_rows
from advisor.intake.table import Layout, ReadOptions, Table, Unreadable, Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import chunks
from advisor.purchasing.check_number import check_punches
from advisor.purchasing.order_lines import purchase
from advisor.selection.results import Results
from advisor.selection.select import select_punches
from advisor.workflows.setup import Setup

ORDER = Layout(("part_number", *JOBS.fields), key_fields=("part_number",), kind="order")
MOST_CALC_SHEETS = 50


@dataclass(frozen=True)
class Listed:
    upload: Upload
    table: Table
    report: Report

    def workbook(self, progress: Progress | None = None, calc_rows: Sequence[int] = ()) -> bytes:
        """With a calculation sheet for each of `calc_rows`."""
        from advisor.export.formats.excel.workbook import workbook_bytes
        from advisor.export.job.calc_sheet import calculation_sheets

        report = self.report
        working = calculation_sheets(report.results, calc_rows, report.voice)
        return workbook_bytes([*report.sheets(), *working], report.voice.language, progress)

    def csv(self) -> bytes:
        return csv_bytes(self.report.table(status_codes=True))

    def annotated(self) -> tuple[bytes, list[Message]]:
        """The user's own workbook with our columns added, and what the copy loses."""
        from advisor.export.job_list.annotate import annotated_copy

        table, columns = (
            self.table,
            [(column.header, list(column.values)) for column in self.report.own_columns()],
        )
        try:
            return annotated_copy(self.upload.data, table.sheet, table.header_row, table.row_numbers, columns)
        except InputError as error:
            raise error.at(self.upload.name) from None


def chosen_rows(results: Results, ids_text: str | None) -> list[int]:
    """The rows that `--calc-sheets` names, in its order. An ID that several rows share names them all."""
    if ids_text is None:
        return []
    try:
        every = ids_text.strip().casefold() == "all"
        rows = list(range(len(results))) if every else _rows_named(results.jobs.id.tolist(), ids_text)
        if (count := np.count_nonzero(~np.isnan(results.ratings.force[rows]))) > MOST_CALC_SHEETS:
            raise InputError("calcsheet.too_many", count=count, most=MOST_CALC_SHEETS)
    except InputError as error:
        raise error.at("--calc-sheets", "calc_sheets") from None
    return rows


def _rows_named(ids: list[str], text: str) -> list[int]:
    # An ID may itself hold a comma.
    wanted = [text] if text in ids else [name for part in re.split("[,，、]", text) if (name := part.strip())]
    if not wanted:
        raise InputError("calcsheet.no_ids")
    rows = []
    for name in dict.fromkeys(wanted):
        alike = [row for row, each in enumerate(ids) if each.casefold() == name.casefold()]
        if not alike:
            raise InputError("calcsheet.unknown_id", value=name, ids=ids[:5])
        rows += [row for row in alike if ids[row] == name] or alike
    return list(dict.fromkeys(rows))


def json_pieces(report: Report, **beside: object) -> Iterator[str]:
    """`{"results": [...]}`, a few rows at a time so that a long list is never held whole."""
    from advisor.export.job.advice import advise

    yield '{"results": ['
    for at, rows in enumerate(chunks(np.arange(len(report.results)), 2000)):
        advice = advise(report.results, report.voice, rows, report.bought)
        yield ("," if at else "") + ",".join("\n" + json.dumps(each.model_dump()) for each in advice)
    order = [vars(line) | {"to_order": line.to_order} for line in report.bought.lines]
    said = {
        name: [report.voice.say(each) for each in getattr(report.origin, name)]
        for name in ("notices", "columns_read")
    }
    yield "\n], " + json.dumps({"order": order, **said, **beside})[1:]


def origin_of(table: Table, setup: Setup) -> Origin:
    return Origin(
        name=table.file,
        typed={name: column.cells for name, column in table.columns.items()},
        carried=[
            Column(c.header, [str(cell) if isinstance(cell, Unreadable) else cell for cell in c.cells])
            for c in table.kept_columns
        ],
        notices=[*setup.notices, *table.notices],
        columns_read=describe_columns(table),
    )


def _listed(upload: Upload, table: Table, results: Results, setup: Setup) -> Listed:
    return Listed(upload, table, Report(results, purchase(results), setup.voice, origin_of(table, setup)))


def run_batch(upload: Upload, given: Entries, options: ReadOptions, setup: Setup) -> Listed:
    table = table_with_rows(upload, JOBS, options)
    return _listed(
        upload, table, select_punches(read_jobs(Rows(table, given), setup.shop), setup.shop), setup
    )


def _as_an_order(table: Table, given: Entries, setup: Setup) -> Table:
    """A buyer's "material" is often the punch's own steel, and a missing quantity must not pass unseen."""
    columns, notices = dict(table.columns), list(table.notices)
    named = {str(cell) for cell in columns["material"].cells if cell} if "material" in columns else set()
    if named and "steel" not in columns and all(name in setup.shop.steels for name in named):
        columns["steel"] = columns.pop("material")
    if "quantity" not in columns and not given.values.get("quantity"):
        notices.append(Message("values.no_quantity"))
    return replace(table, columns=columns, notices=notices)


def run_order(upload: Upload, given: Entries, options: ReadOptions, setup: Setup) -> Listed:
    table = _as_an_order(table_with_rows(upload, ORDER, options), given, setup)
    rows = Rows(table, given)
    numbers = read_part_numbers(rows, setup.shop.catalog)
    return _listed(
        upload,
        table,
        check_punches(read_jobs(rows, setup.shop, "order"), numbers, setup.shop, savings=True),
        setup,
    )
