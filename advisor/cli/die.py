"""The command for a whole die."""

import sys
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
from advisor.cli.outputs import report_path, write_order_csv
from advisor.language.errors import InputError
from advisor.model.fields import JOB_FIELDS

_FROM_FILE = ("hole", "shape", "radius", "quantity", "id")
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
    from advisor.export.job.calc_sheet import calculation_sheets, left_out
    from advisor.intake.spreadsheets import load
    from advisor.workflows.die import run_die
    from advisor.workflows.lists import chosen_rows, json_pieces

    upload, target = load(part), report_path(call, part)
    call.will_write(target, [".xlsx", ".svg"], part)
    call.will_write(call["dxf_out"], [".dxf"], part)
    call.will_write(call["order_csv"], [".csv"], part)
    plan_only = target is not None and target.suffix.lower() == ".svg"
    if plan_only and call["calc_sheets"] is not None:
        raise InputError("die.needs_report").at("--calc-sheets")
    given = call.given((*JOB_FIELDS, "blank", "press", "drawing_units"), layer=",".join(call["layer"] or ()))
    setup = call.setup
    with call.progress("output.working"):
        result = run_die(upload, given, call.reading(), setup)
    report = result.report
    call.tell_reading(report.origin)
    calc_rows = chosen_rows(report.results, call["calc_sheets"])
    call.tell(*left_out(report.results, calc_rows, setup.voice))
    if target:
        working = calculation_sheets(report.results, calc_rows, setup.voice)
        call.write(target, result.plan_svg().encode() if plan_only else result.workbook(working))
    if call["dxf_out"]:
        call.write(call["dxf_out"], result.dxf())
    write_order_csv(call, report)
    if call["json"]:
        sys.stdout.writelines(json_pieces(report, die=result.record))
        print()
    else:
        call.show(result.summary)
    return 0 if result.all_ok else 1
