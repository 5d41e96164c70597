"""The command for a whole die."""

from pathlib import Path
from typing import Annotated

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
    Flag,
    file,
    switch,
    takes,
    value,
)
from advisor.language.errors import InputError
from advisor.model.fields import DIE_FIELDS, JOB_FIELDS

_FROM_FILE = set(JOB_FIELDS) - set(DIE_FIELDS)
_DIE = (
    switch("blank", "The die also cuts the outline: count its force."),
    value("press", "FORCE", 'A press to check: 600kN, 60t or "66 US tons".'),
    Flag("layer", "Read only this layer of the drawing. Repeatable.", list[str] | None, "NAME"),
    value("drawing_units", "UNIT", "mm or inch: the unit of the file's figures, whatever its header says."),
    OUTPUT._replace(help="The report to write: .xlsx, or .svg for the plan alone."),
    CALC_SHEETS._replace(help='Add calculation sheets for these punches, as in "P1,P2", or "all".'),
    file("dxf_out", "Also write the punch-plate layout as a DXF."),
    ORDER_CSV,
)
_FLAGS = [
    flag for flag in (*JOB, *_DIE, *DISPLAY, *READING, *SHOP, *JOB_DETAIL) if flag.name not in _FROM_FILE
]


@takes(*_FLAGS)
def die(
    call: Call,
    part: Annotated[
        Path, typer.Argument(metavar="FILE", help="The flat part as DXF, or a hole table with x and y.")
    ],
) -> int:
    """Choose the set of punches for a whole die.

    All have one length and no heads collide. Also gives the press size and the centre of pressure.

    Example: punch die part.dxf --material SPCC --thickness 1.2 -o die.xlsx
    """
    from advisor.workflows.die import run
    from advisor.workflows.inputs import load_file

    upload, target = load_file(part), call.report_path(part)
    call.will_write(target, [".xlsx", ".svg"], part)
    call.will_write(call["dxf_out"], [".dxf"], part)
    call.will_write(call["order_csv"], [".csv"], part, kind="order_csv")
    if target and target.suffix.lower() == ".svg" and call["calc_sheets"] is not None:
        raise InputError("die.needs_report").at("--calc-sheets")
    inputs = call.inputs()
    with call.progress("output.working"):
        outcome = run(upload, inputs)
    return call.answer(outcome)
