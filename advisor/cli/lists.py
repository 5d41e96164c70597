"""The commands for a whole sheet."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import (
    CALC_SHEETS,
    DISPLAY,
    JOB,
    JOB_DETAIL,
    ORDER_CSV,
    OUTPUT,
    READING,
    SHOP,
    switch,
    takes,
)
from advisor.cli.outputs import report_path, write_order_csv

if TYPE_CHECKING:
    from advisor.workflows.lists import Listed

_ANNOTATE = switch(
    "annotate", "Write a copy of your own workbook with our columns added, in place of the report."
)
_FLAGS = (OUTPUT, CALC_SHEETS, _ANNOTATE, ORDER_CSV, *JOB, *DISPLAY, *READING, *SHOP, *JOB_DETAIL[:-1])


def _run(call: Call, source: Path, work: Callable[..., "Listed"]) -> int:
    from advisor.intake.spreadsheets import load
    from advisor.language.errors import InputError
    from advisor.workflows.lists import chosen_rows, json_pieces

    upload = load(source)
    own_kind = ".xlsm" if call["annotate"] and source.suffix.lower() == ".xlsm" else ".xlsx"
    target = report_path(call, source, own_kind)
    call.will_write(target, [own_kind] if call["annotate"] else [".xlsx", ".csv"], source)
    call.will_write(call["order_csv"], [".csv"], source)
    if call["calc_sheets"] is not None and (
        call["annotate"] or (target and target.suffix.lower() != ".xlsx")
    ):
        raise InputError("calcsheet.needs_report").at("--calc-sheets")
    setup = call.setup
    with call.progress("output.working"):
        listed = work(upload, call.given(), call.reading(), setup)
    call.tell_reading(listed.report.origin)
    if calc_rows := chosen_rows(listed.report.results, call["calc_sheets"]):
        from advisor.export.job.calc_sheet import left_out

        call.tell(*left_out(listed.report.results, calc_rows, setup.voice))
    if target and call["annotate"]:
        data, lost = listed.annotated()
        call.tell(*lost)
        call.write(target, data)
    elif target:
        with call.progress("output.writing") as progress:
            data = listed.csv() if target.suffix.lower() == ".csv" else listed.workbook(progress, calc_rows)
        call.write(target, data)
    write_order_csv(call, listed.report)
    if call["json"]:
        sys.stdout.writelines(json_pieces(listed.report))
        print()
    else:
        call.show(listed.report.brief())
    return 0 if listed.report.results.all_ok else 1


@takes(*_FLAGS)
def batch(
    call: Call, jobs: Annotated[Path, typer.Argument(metavar="FILE", help="A sheet of jobs: Excel or CSV.")]
) -> int:
    """Choose a punch for each row of a spreadsheet.

    A job flag fills the rows that leave that field blank.

    Example: punch batch jobs.xlsx -o report.xlsx
    """
    from advisor.workflows.lists import run_batch

    return _run(call, jobs, run_batch)


@takes(*_FLAGS)
def order(
    call: Call,
    orders: Annotated[
        Path, typer.Argument(metavar="FILE", help="Part numbers and quantities: Excel or CSV.")
    ],
) -> int:
    """Check an order list, and write the order sheet.

    Rows that also have job columns are checked for strength.

    Example: punch order orders.xlsx --stock shelf.csv -o order.xlsx
    """
    from advisor.workflows.lists import run_order

    return _run(call, orders, run_order)
