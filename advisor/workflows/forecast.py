"""The period's buy over all the dies of a plan."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath, PureWindowsPath

import numpy as np

from advisor.export.forecast.summary import forecast_blocks, forecast_record, most_costly
from advisor.export.forecast.workbook import buy_sheet, forecast_sheets, plan_sheets
from advisor.export.formats.csv_file import csv_bytes
from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.intake.die.project_file import read_project
from advisor.intake.jobs.reader import read_jobs
from advisor.intake.orders.parts_list import read_parts_list
from advisor.intake.orders.plan import Run, read_plan
from advisor.intake.rows import Rows
from advisor.intake.shop.prices import read_price_list
from advisor.intake.shop.stock import read_stock
from advisor.intake.spreadsheets import load
from advisor.intake.table import Cell, Table, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.fields import DIE_FIELDS, LIST_FIELDS
from advisor.purchasing.check_number import check_punches
from advisor.purchasing.forecast import DieRun, Outlook
from advisor.purchasing.order_lines import purchase
from advisor.selection.punch_use import fatigue_interval
from advisor.selection.results import Status
from advisor.shop.price_list import PriceLists
from advisor.workflows import die, order
from advisor.workflows.die.saved import FOLDER, saved_dies
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome, render, table_files
from advisor.workflows.setup import Setup

FIELDS = DIE_FIELDS
# The plan's shots are not a job's production, which could change the punch that is chosen.
_FILLING = tuple(name for name in FIELDS if name != "production")
# The file that a plan's `die` names.
Finder = Callable[[str], Upload]
_ENDINGS = ("", ".die.json", ".json", ".xlsx", ".xlsm", ".xls", ".ods", ".csv")
_DRAWINGS = (".dxf", ".dwg", ".step", ".stp")
_OF_WEAR = ("wear_life", "hits_per_grind", "grind_depth")


def _shop_folder(inputs: Inputs) -> Path | None:
    file = inputs.setup.shop.file
    return inputs.shop_folder or (file.path.parent if file else None)


def among(files: Sequence[Upload], inputs: Inputs) -> Finder:
    """Only these files and the shop's saved dies. A name is never used as a path."""
    folder = _shop_folder(inputs)
    known: dict[str, Callable[[], Upload]] = {
        each.path.name.casefold(): partial(load, each.path) for each in (saved_dies(folder) if folder else ())
    }
    dropped = {each.name.casefold(): each for each in files}

    def find(name: str) -> Upload:
        names = [PureWindowsPath(name).name.casefold() + ending for ending in _ENDINGS]
        for each in names:
            if each in dropped:
                return dropped[each]
        for each in names:
            if each in known:
                return known[each]()
        raise InputError(
            "forecast.not_dropped" if inputs.setup.voice.surface == "page" else "forecast.no_file"
        )

    return find


def beside(folder: Path, inputs: Inputs, read: list[Path]) -> Finder:
    """From the plan's folder, else the shop's saved dies. Each file is added to `read`."""
    saved = among((), inputs)

    def find(name: str) -> Upload:
        written = name.replace("\\", "/")
        for path in (at / f"{written}{ending}" for at in (folder, folder / FOLDER) for ending in _ENDINGS):
            try:
                is_there = path.is_file()
            except OSError:  # such as a name too long for a file
                break
            if is_there:
                read.append(path)
                return load(path)
        return saved(name)

    return find


def with_lists(setup: Setup, stock: Sequence[Upload], prices: Sequence[Upload]) -> Setup:
    """With lists that were dropped on the page. Only their notices are kept, as the page shows the shop's."""
    shop, notices = setup.shop, list[Message]()
    for upload in stock:
        listed = read_stock(upload, shop.catalog, notices)
        shop = replace(shop, stock=listed.on_shelf, on_order=+listed.on_order, stock_minimum=+listed.minimum)
    newer = [read_price_list(upload, notices) for upload in prices]
    shop = replace(shop, prices=PriceLists([*shop.prices.lists, *newer]))
    return replace(setup, shop=shop, notices=notices)


def _add_project(outlook: Outlook, run: DieRun, upload: Upload, inputs: Inputs) -> None:
    """Worked out against itself, so that it keeps the punches that were bought for it."""
    shop_file, job = inputs.setup.shop.file, read_project(upload).job
    # The shop may have learnt how its punches wear since the die was saved.
    learnt = {name: shop_file.defaults.get(name) for name in _OF_WEAR if shop_file and not job.get(name)}
    values: dict[str, Cell] = {**learnt, **inputs.values}
    result = die.open_die(upload, replace(inputs, values=values), against=upload)
    if result.revision and result.revision.new_punches:
        outlook.notices.append(Doubt("forecast.other_punches", die=run.die))
    bought = replace(result.order, revision=None)
    wearing = [bought.priced(line) for line in bought.lines if line.kind != "retainer"]
    outlook.add(run, bought, wearing, bought.change_every)
    if (held := ~bought.ordered).any():
        ids = some_of(bought.results.jobs.id[held].tolist())
        outlook.faults.append(Message("forecast.no_punch", die=run.die, ids=ids))
    elif "holes_lost" in result.die.faults:
        outlook.faults.append(Message("forecast.holes_unread", die=run.die))
    elif not result.all_ok:
        outlook.notices.append(Doubt("forecast.not_ready", die=run.die))


def _add_list(outlook: Outlook, run: DieRun, table: Table, inputs: Inputs) -> None:
    shop = inputs.setup.shop
    parts = read_parts_list(table, inputs.entries(LIST_FIELDS), shop)
    results = check_punches(parts.jobs, parts.numbers, shop)
    if results.ratings.fails.any():  # a punch that is changed sooner need not last the wanted life
        r = results.ratings
        changed = fatigue_interval(results.punches.steel, r.peak_stress, r.life, shop)
        results = check_punches(parts.jobs.but(shots=np.fmin(parts.jobs.shots, changed)), parts.numbers, shop)
    jobs, fails = results.jobs, results.status == Status.FAILS
    bought = purchase(replace(results, status=np.where(jobs.valid, Status.OK, results.status)), parts.listed)
    lives = bought.change_every
    if column := table.columns.get("wear_life"):  # a spring or a bush lasts as its own line says
        lives = np.where(np.isnan(lives) & [cell is not None for cell in column.cells], jobs.wear_life, lives)
    # The die is built, so a button that we would choose may not be the one in it.
    lines = [line for line in bought.lines if not line.added or jobs.gave("button_type")[line.rows].any()]
    for line, demand in zip(lines, outlook.add(run, bought, lines, lives), strict=True):
        if bad := [row for row in line.rows if fails[row] and not line.added]:
            demand.is_held, cause = True, results.problems[bad[0]][:1]
            part = line.part_number or line.description
            outlook.faults.append(Message("forecast.held", die=run.die, part=part, cause=cause))
    unread = (error for errors in jobs.error[~jobs.valid] for error in errors)
    outlook.faults += [Message("forecast.row_skipped", cause=error.message) for error in unread]
    doubts = (each for each in parts.table.notices if isinstance(each, Doubt))
    outlook.notices += [Message("common.placed", place=run.die, reason=each) for each in doubts]


def _add(outlook: Outlook, planned: Run, inputs: Inputs, find: Finder) -> None:
    run = DieRun(planned.die, int(planned.production), planned.needed_by)
    given = {name: inputs[name] for name in _FILLING if inputs[name] is not None}
    inputs = replace(inputs, values=given | planned.fields, as_flags=inputs.as_flags and not planned.fields)
    if planned.parts:
        _add_list(outlook, run, planned.parts, inputs)
    elif die.is_project(upload := find(planned.die)):
        _add_project(outlook, run, upload, inputs)
    elif upload.name.lower().endswith(_DRAWINGS):
        raise InputError("forecast.is_drawing")
    else:
        _add_list(outlook, run, order.table_of(upload, inputs), inputs)


def outlook_of(upload: Upload, inputs: Inputs, find: Finder) -> Outlook:
    # A bad flag is refused here, and not once for each die.
    read_jobs(Rows(None, inputs.entries(_FILLING)), inputs.setup.shop, "order")
    plan = read_plan(upload, inputs.reading(), inputs.entries(FIELDS))
    outlook = Outlook(inputs.setup.shop, datetime.date.today(), faults=plan.faults, notices=plan.notices)
    for run in plan.runs:
        try:
            _add(outlook, run, inputs, find)
        except InputError as error:
            cause = [error.message, *error.details[:3]]
            outlook.faults.append(Message("forecast.die_skipped", place=run.place, die=run.die, cause=cause))
    if not outlook.runs:
        raise InputError("forecast.nothing").at(plan.place).listing(outlook.faults[:20])
    return outlook


def run(upload: Upload, inputs: Inputs, find: Finder | None = None) -> Outcome:
    outlook, voice = outlook_of(upload, inputs, find or among((), inputs)), inputs.setup.voice
    if not inputs.as_flags:  # a command has told these already
        outlook.notices[:0] = inputs.setup.notices
    files: dict[str, File] = {
        "xlsx": lambda progress: workbook_bytes(forecast_sheets(outlook, voice), voice.language, progress),
        "csv": lambda _: csv_bytes(buy_sheet(outlook, voice).columns),
    }

    def html() -> str:
        blocks = forecast_blocks(outlook, voice, most=None)
        return render("forecast.html", blocks=blocks, costly=most_costly(outlook, voice), voice=voice)

    return Outcome(
        not outlook.faults,
        lambda: forecast_blocks(outlook, voice),
        lambda: forecast_record(outlook, voice).model_dump(),
        files,
        name=PurePosixPath(upload.name).stem,
        html=html,
    )


def template_files(inputs: Inputs) -> dict[str, Callable[..., bytes]]:
    """A plan to fill in, which lists the shop's saved dies."""
    folder, setup = _shop_folder(inputs), inputs.setup
    names = [each.name for each in saved_dies(folder)] if folder else []
    return table_files(lambda: plan_sheets(names, setup.shop, setup.voice), setup.voice)
