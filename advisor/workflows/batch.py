"""A punch for each row of a sheet, and what every list's outcome shares."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from advisor.export.blocks import Block, Column, Lines, Progress
from advisor.export.formats.csv_file import csv_pieces
from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.export.job.advice import advise
from advisor.export.job.calc_sheet import calculation_sheets, left_out
from advisor.export.job_list.annotate import annotated_copy
from advisor.export.job_list.order_sheet import order_page
from advisor.export.job_list.report import Origin, Report
from advisor.export.job_list.upload_list import UploadList
from advisor.intake.jobs.doubts import list_doubts
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Rows
from advisor.intake.spreadsheets import describe_columns, is_obvious, table_with_rows
from advisor.intake.spreadsheets.formats.workbook import list_sheet
from advisor.intake.table import Table, Unreadable, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.advice import Record
from advisor.model.arrays import chunks
from advisor.model.fields import LIST_FIELDS
from advisor.model.jobs import Jobs
from advisor.model.lists import ListAdvice
from advisor.purchasing.order_lines import Purchase, purchase
from advisor.purchasing.totals import open_orders, total_of
from advisor.selection.results import Results
from advisor.selection.select import select_punches
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome, results_html
from advisor.workflows.setup import Setup

MOST_CALC_SHEETS = 50
_MOST_ROWS_ON_PAGE = 200


def calc_sheet_rows(results: Results, inputs: Inputs) -> tuple[list[int], list[Message]]:
    """The rows that `calc_sheets` names, in its order, and notices of those that can have no sheet.

    An ID that several rows share names them all.
    """
    if (ids_text := inputs["calc_sheets"]) is None:
        return [], []
    try:
        every = ids_text.strip().casefold() == "all"
        rows = list(range(len(results))) if every else _rows_named(results.jobs.id.tolist(), ids_text)
        if (count := np.count_nonzero(~np.isnan(results.ratings.force[rows]))) > MOST_CALC_SHEETS:
            raise InputError("calcsheet.too_many", count=count, most=MOST_CALC_SHEETS)
    except InputError as error:
        raise error.at(inputs.name_of("calc_sheets"), "calc_sheets") from None
    return rows, list(left_out(results, rows, inputs.setup.voice))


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


def list_parts(report: Report) -> dict[str, Any]:
    """The fields of a `ListAdvice`. The two that may be long are made as they are read."""
    results, voice, bought = report.results, report.voice, report.bought
    advice = (advise(results, voice, rows, bought) for rows in chunks(np.arange(len(results)), 750))
    said = {name: list(map(voice.say, getattr(report.origin, name))) for name in ("notices", "columns_read")}
    order = (line.record(voice) for line in bought.lines)
    return {"results": chain.from_iterable(advice), "order": order, **said}


def json_pieces(parts: dict[str, Any], kind: type[ListAdvice] = ListAdvice) -> Iterator[str]:
    """The JSON of `kind(**parts)`, a few rows at a time so that a long list is never held whole."""
    yield '{"results": '
    yield from _json_list(map(_as_json, parts["results"]))
    yield ', "order": '
    yield from _json_list(map(_as_json, parts["order"]))
    rest = kind(**parts | {"results": [], "order": []}).model_dump(exclude={"results", "order"})
    yield ", " + json.dumps(rest)[1:]


def _as_json(record: Record) -> str:
    try:
        return record.model_dump_json(ensure_ascii=True)
    except ValueError:
        # Half of a character, from a damaged cell or flag, which only the slower way can write.
        return json.dumps(record.model_dump())


def _json_list(items: Iterator[str]) -> Iterator[str]:
    """An item a line, many at a time: the server changes threads for every piece."""
    yield "["
    separator = "\n"
    while some := list(islice(items, 1000)):
        yield separator + ",\n".join(some)
        separator = ",\n"
    yield "\n]"


def origin_of(table: Table, jobs: Jobs, setup: Setup) -> Origin:
    return Origin(
        name=table.file,
        typed={name: column.cells for name, column in table.columns.items()},
        carried=[
            Column(c.header, [str(cell) if isinstance(cell, Unreadable) else cell for cell in c.cells])
            for c in table.kept_columns
        ],
        notices=[*setup.notices, *list_doubts(jobs), *table.notices],
        columns_read=describe_columns(table),
    )


def reading_notices(origin: Origin, setup: Setup) -> list[Message]:
    """How the file was read. An origin's notices start with the setup's."""
    surprising = [reading for reading in origin.columns_read if not is_obvious(reading)]
    return [*surprising, *origin.notices[len(setup.notices) :]]


def _annotated(upload: Upload, table: Table, report: Report, inputs: Inputs) -> tuple[bytes, list[Message]]:
    """The user's own workbook with our columns added, and what to say about the copy."""
    more = inputs["more_columns"] if isinstance(inputs["more_columns"], list) else []
    columns = [*report.own_columns(), *(Column(header, values) for header, values in more)]
    try:
        return annotated_copy(upload.data, list_sheet(upload, table), columns)
    except InputError as error:
        raise error.at(upload.name) from None


def list_outcome(
    upload: Upload, table: Table, results: Results, inputs: Inputs, bought: Purchase | None = None
) -> Outcome:
    setup, voice = inputs.setup, inputs.setup.voice
    report = Report(results, bought or purchase(results), voice, origin_of(table, results.jobs, setup))
    rows, lacking = calc_sheet_rows(results, inputs)

    def workbook(progress: Progress | None) -> bytes:
        sheets = [*report.sheets(), *calculation_sheets(results, rows, voice)]
        return workbook_bytes(sheets, voice.language, progress)

    def html() -> str:
        title, *summary = report.summary(_MOST_ROWS_ON_PAGE)
        short = len(report.bought.lines) <= _MOST_ROWS_ON_PAGE
        order = order_page(results, report.bought, voice).blocks if short else []
        read = Lines([voice.say(each) for each in report.origin.columns_read], voice("report.reading"))
        blocks = [title, Lines(list(map(voice.say, lacking))), *summary, *order, read]
        return results_html(blocks, files, voice)

    to_upload = UploadList(report.bought)
    files: dict[str, File] = {
        "xlsx": workbook,
        "csv": lambda _: csv_pieces(report.table(status_codes=True)),
        "order_csv": lambda _: to_upload.csv(),
    }
    # The report itself leads with the doubts.
    notices = [each for each in reading_notices(report.origin, setup) if not isinstance(each, Doubt)]
    notices += lacking
    if inputs["annotate"] is True:  # the switch, and not a stray parameter in an address
        copy, lost = _annotated(upload, table, report, inputs)
        files["annotated"] = lambda _: copy
        notices += lost

    def record() -> Iterator[str]:
        return json_pieces(list_parts(report))

    def brief() -> list[Block]:
        shop, bought = setup.shop, report.bought
        # A long list's lines take a while to merge, so only where they could add a word.
        lines = bought.lines if shop.prices.lists or shop.on_order or any(bought.listed.quote) else []
        return [*report.brief(), Lines(list(map(voice.say, [*total_of(lines), *open_orders(lines)])))]

    name = PurePosixPath(upload.name).stem
    return Outcome(results.all_ok, brief, record, files, notices, name, html, report, to_upload)


def results_of(table: Table, inputs: Inputs) -> Results:
    shop = inputs.setup.shop
    return select_punches(read_jobs(Rows(table, inputs.entries(LIST_FIELDS)), shop), shop)


def run(upload: Upload, inputs: Inputs) -> Outcome:
    table = table_with_rows(upload, JOBS, inputs.reading())
    return list_outcome(upload, table, results_of(table, inputs), inputs)
