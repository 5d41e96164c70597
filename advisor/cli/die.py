"""The command for a whole die."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from advisor.cli import options
from advisor.cli.call import Call
from advisor.cli.options import CALC_SHEETS, ORDER_CSV, OUTPUT, Flag, file, repeatable, switch, takes, value
from advisor.language.errors import InputError
from advisor.model.fields import DIE_FIELDS, JOB_FIELDS

_FROM_FILE = set(JOB_FIELDS) - set(DIE_FIELDS)
_DIE = (
    switch("blank", "The die also cuts the outline.")._replace(
        kind=bool | None, default=None, spellings=("--blank/--no-blank",)
    ),
    value("press", "FORCE", 'A press to check: 600kN, 60t or "66 US tons".'),
    value("pitch", "LENGTH", "The strip's feed along x, or auto for the least. Crowded holes get stations."),
    value("turn", "DEGREES", "Turn the part anticlockwise on the strip."),
    value("pilots", "HOLES", "Pilot on these round holes: 3,7. auto chooses two, and none removes them."),
    repeatable("together", "HOLES", "Pierce these holes in one station: 3,7. Repeatable."),
    value("springs", "COUNT", "Size this many stripper springs."),
    value(
        "spring_travel", "LENGTH", "How far the stripper moves. Default: from the sheet and the die entry."
    ),
    value("spring_deflection", "LENGTH", "The most that a spring may be compressed."),
    repeatable(
        "pin", "HOLES=NUMBER", "Use this punch, checked and never swapped: 3,4=SPAS8-50-P5.00. Repeatable."
    ),
    repeatable(
        "override", "HOLES:FIELD=VALUE", "Change one value for some holes: 3,4:steel=SKH51. Repeatable."
    ),
    repeatable("leave_out", "HOLES", "This die does not pierce these holes."),
    repeatable("put_back", "HOLES", "Pierce these holes again, which the project leaves out."),
    file("save", "Save the die as a project: NAME.die.json."),
    file("against", "An earlier project. Show what has changed, and order only what is new."),
    switch("use_shop", "Work a project out with this shop's settings, not those that it was saved with."),
    repeatable("layer", "NAME", "Read only this layer of the drawing. Repeatable."),
    value(
        "drawing_units",
        "UNIT",
        "mm, inch, cm or m: the unit of the file's figures, whatever its header says.",
    ),
    value(
        "drawing_scale",
        "RATIO",
        "The scale that the part is drawn at, such as 1:2. Default: by its dimensions.",
    ),
    value("k_factor", "NUMBER", "Unfold a STEP model's bends with this K-factor. Default: 0.44."),
    value("solid", "NUMBER", "Read this solid of a STEP model, counted from 1. Default: its only sheet."),
    OUTPUT._replace(help="The report to write: .xlsx, or .svg for the plan alone."),
    CALC_SHEETS._replace(help='Add calculation sheets for these punches, as in "P1,P2", or "all".'),
    file("dxf_out", "Also write the layout as a DXF, with a layer for each plate."),
    file("flat_dxf", "Also write the flat part as a DXF, with its bend lines."),
    Flag("wire_dxf", "Write a DXF for each made-to-order punch and its die opening.", Path | None, "FOLDER"),
    value("dxf_version", "VERSION", "R12 writes the DXFs as plain lines and arcs. Default: R2010."),
    ORDER_CSV,
)
_ALL = (*options.JOB, *_DIE, *options.DISPLAY, *options.READING, *options.SHOP, *options.JOB_DETAIL)


@takes(*(flag for flag in _ALL if flag.name not in _FROM_FILE))
def die(
    call: Call,
    part: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A DXF or DWG drawing, a STEP model, a hole table with x and y, or a saved project.",
        ),
    ],
) -> int:
    """Choose the set of punches for a whole die.

    Gives the order, the stations, the press size and a plan for the toolroom.

    Example: punch die part.dxf --material SPCC --thickness 1.2 -o die.xlsx
    """
    from advisor.workflows.die import is_project, run, wire_paths
    from advisor.workflows.inputs import load_file

    upload, against = load_file(part), call["against"] and load_file(call["against"])
    sources = [part, *([call["against"]] if against else [])]
    target = call.report_path(part.with_name(part.name.replace(".die.json", ".json")))
    call.will_write(target, [".xlsx", ".svg"], *sources)
    call.will_write(call["dxf_out"], [".dxf"], *sources)
    call.will_write(call["flat_dxf"], [".dxf"], *sources, kind="flat.dxf")
    call.will_write(call["order_csv"], [".csv"], *sources, kind="order_csv")
    # A project may be saved onto itself, but not onto the revision that it is compared with.
    call.will_write(
        call["save"], [".json"], *(sources[1:] if is_project(upload) else sources), kind="project"
    )
    if target and target.suffix.lower() == ".svg" and call["calc_sheets"] is not None:
        raise InputError("die.needs_report").at("--calc-sheets")
    inputs = call.inputs()
    with call.progress("output.working"):
        outcome = run(upload, inputs, against)
    wire, notices = wire_paths(call["wire_dxf"], outcome)
    call.tell(*notices)
    for kind, path in wire.items():
        call.will_write(path, [".dxf"], *sources, kind=kind)
    if not call["json"]:  # the answer asks this itself, under "Needs attention"
        told = [each for each in outcome.notices if not each.code.endswith("units_doubtful")]
        outcome = replace(outcome, notices=told)
    return call.answer(outcome)
