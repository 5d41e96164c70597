"""The commands for a sheet of jobs and for an order list."""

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
from advisor.language.errors import InputError

if TYPE_CHECKING:
    from advisor.workflows.inputs import Inputs, Upload
    from advisor.workflows.outcome import Outcome

_ANNOTATE = switch(
    "annotate", "Write a copy of your own workbook with our columns added, in place of the report."
)
_LIST_FLAGS = (OUTPUT, CALC_SHEETS, _ANNOTATE, ORDER_CSV, *JOB, *DISPLAY, *READING, *SHOP, *JOB_DETAIL[:-1])


def _answer_list(call: Call, source: Path, run: Callable[["Upload", "Inputs"], "Outcome"]) -> int:
    from advisor.workflows.inputs import load_file

    upload = load_file(source)
    if call["annotate"]:
        own_kind = ".xlsm" if source.suffix.lower() == ".xlsm" else ".xlsx"
        call.will_write(target := call.report_path(source, own_kind), [own_kind], source, kind="annotated")
    else:
        call.will_write(target := call.report_path(source), [".xlsx", ".csv"], source)
    call.will_write(call["order_csv"], [".csv"], source, kind="order_csv")
    if call["calc_sheets"] is not None and (
        call["annotate"] or (target and target.suffix.lower() != ".xlsx")
    ):
        raise InputError("calcsheet.needs_report").at("--calc-sheets")
    inputs = call.inputs()
    with call.progress("output.working"):
        outcome = run(upload, inputs)
    return call.answer(outcome)


@takes(*_LIST_FLAGS)
def batch(
    call: Call, jobs: Annotated[Path, typer.Argument(metavar="FILE", help="A sheet of jobs: Excel or CSV.")]
) -> int:
    """Choose a punch for each row of a spreadsheet.

    A job flag fills the rows that leave that field blank.

    Example: punch batch jobs.xlsx -o report.xlsx
    """
    from advisor.workflows.batch import run

    return _answer_list(call, jobs, run)


@takes(*_LIST_FLAGS)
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
    from advisor.workflows.order import run

    return _answer_list(call, orders, run)
