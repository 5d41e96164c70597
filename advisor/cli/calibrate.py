"""The command that fits the shop's own fatigue curves."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, READING, SHOP, file, job_flag, takes, value

_FILLING = [
    *(job_flag(name) for name in ("material", "thickness", "tensile", "shear", "temper")),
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
    from advisor.workflows.calibrate import run
    from advisor.workflows.inputs import load_file

    upload = load_file(log)
    call.will_write(call["output"], [".csv", ".xlsx"], log, kind="curves.{}")
    call.will_write(call["report"], [".xlsx"], log)
    return call.answer(run(upload, call.inputs()))
