"""The command that fits the shop's own fatigue curves."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, READING, SHOP, file, takes, value
from advisor.cli.outputs import write_table
from advisor.language.voice import Message

# Only what sets a stress or a steel may fill a blank. The shots reached never come from a flag.
_FILLING = [
    *(
        flag
        for flag in (*JOB, *JOB_DETAIL)
        if flag.name in ("material", "thickness", "tensile", "shear", "temper")
    ),
    value("steel", "NAME", "The punch steel, where a part number does not tell it."),
]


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
    from advisor.export.blocks import DataSheet
    from advisor.export.calibration.curve_file import curve_columns
    from advisor.intake.spreadsheets import load
    from advisor.workflows.calibrate import run_calibration

    upload = load(log)
    call.will_write(call["output"], [".csv", ".xlsx"], log)
    call.will_write(call["report"], [".xlsx"], log)
    given = call.given([*(flag.name for flag in _FILLING), "reliability"])
    report = run_calibration(upload, given, call.reading(), call.setup)
    call.tell_reading(report.origin)
    if not (curves := report.curves()):
        call.tell(Message("calibration.nothing_written"))
    elif call["output"]:
        write_table(call, call["output"], [DataSheet("curves", curve_columns(curves))])
    elif not call["json"]:
        call.tell(Message("calibration.not_saved"))
    if call["report"]:
        write_table(call, call["report"], report.sheets())
    if call["json"]:
        call.show_json(report.record())
    else:
        call.show(report.brief())
    return 0 if report.all_ok else 1
