"""The commands that read a list: of jobs, of an order, or of breakages."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from advisor.cli import options
from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, READING, SHOP, file, job_flag, switch, takes, value
from advisor.language.errors import InputError
from advisor.model.fields import DIE_FIELDS

if TYPE_CHECKING:
    from advisor.workflows.inputs import Inputs, Upload
    from advisor.workflows.outcome import Outcome

_ANNOTATE = switch(
    "annotate", "Write a copy of your own workbook with our columns added, in place of the report."
)
_WRITING = (options.OUTPUT, options.CALC_SHEETS, _ANNOTATE, options.ORDER_CSV)
_LIST_FLAGS = (*_WRITING, *JOB, *DISPLAY, *READING, *SHOP, *JOB_DETAIL[:-1])
_FILLING = [
    *(job_flag(name) for name in ("material", "thickness", "tensile", "shear", "temper")),
    value("steel", "NAME", "The punch steel, where a part number does not tell it."),
]


def _answer_list(call: Call, source: Path, run: Callable[["Upload", "Inputs"], "Outcome"]) -> int:
    from advisor.workflows.inputs import load_file

    upload = load_file(source)
    if call["annotate"]:
        own_kind = ".xlsm" if source.suffix.lower() in (".xlsm", ".xltm") else ".xlsx"
        call.will_write(target := call.report_path(source, own_kind), [own_kind], source, kind="annotated")
    else:
        call.will_write(target := call.report_path(source), [".xlsx", ".csv"], source)
    call.will_write(call["order_csv"], [".csv"], source, kind="order_csv")
    has_no_sheets = call["annotate"] or (target and target.suffix.lower() != ".xlsx")
    if call["calc_sheets"] is not None and has_no_sheets:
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


@takes(options.OUTPUT, *DISPLAY, *READING, *SHOP, *map(job_flag, DIE_FIELDS))
def forecast(
    call: Call,
    plan: Annotated[Path, typer.Argument(metavar="FILE", help="Dies and their shots: Excel or CSV.")],
) -> int:
    """Work out what to buy for a period, over all dies.

    Each row has a `die` (a die project or a parts list) and its `production`, and may have `needed_by`.
    `punch template --plan plan.xlsx` writes one to fill in. A job flag fills the rows that leave it blank.

    Example: punch forecast plan.xlsx --stock shelf.csv --prices prices.csv -o buy.xlsx
    """
    from advisor.workflows.forecast import beside, run
    from advisor.workflows.inputs import load_file

    upload, inputs, read = load_file(plan), call.inputs(), [plan]
    with call.progress("output.working"):
        outcome = run(upload, inputs, beside(plan.parent, inputs, read))
    call.will_write(call.report_path(plan), [".xlsx", ".csv"], *read)  # the dies' files are known only now
    return call.answer(outcome)


@takes(
    file("output", "The curve file to write, for --curves: .csv or .xlsx.", "-o", "--output"),
    file("report", "Also write an Excel workbook with the plots."),
    value("reliability", "PERCENT", "Share that should outlive the curve, 50 to 99.9. Default 90."),
    *_FILLING,
    *DISPLAY,
    *READING,
    *SHOP,
)
def calibrate(
    call: Call, log: Annotated[Path, typer.Argument(metavar="FILE", help="A breakage log: Excel or CSV.")]
) -> int:
    """Fit your own life curves to a breakage log.

    One row a punch: part number, material, thickness, shots reached, and outcome (tip, shoulder, running,
    worn or removed). `punch template --log log.xlsx` writes an empty one. Curves given with --curves are
    copied to the new file for the steels that the log gives none.

    Example: punch calibrate log.xlsx -o shop-curves.csv --report fit.xlsx
    """
    from advisor.workflows.calibrate import run
    from advisor.workflows.inputs import load_file

    upload = load_file(log)
    call.will_write(call["output"], [".csv", ".xlsx"], log, kind="curves.{}")
    call.will_write(call["report"], [".xlsx"], log)
    return call.answer(run(upload, call.inputs()))
