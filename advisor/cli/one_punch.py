"""The commands for one punch: choose it, check it, find its limits, or ask why it failed."""

from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, REPORT, SHOP, file, takes, value
from advisor.language.errors import InputError


@takes(*JOB, REPORT, *DISPLAY, *JOB_DETAIL, *SHOP)
def select(call: Call) -> int:
    """Choose the punch for one hole.

    Example: punch select --material SPCC --thickness 1.2 --hole 2.8
    """
    from advisor.workflows.select import run

    call.will_write(call["report"], [".xlsx"])
    return call.answer(run(call.inputs()))


@takes(*JOB, *DISPLAY, *JOB_DETAIL, *SHOP)
def limits(call: Call) -> int:
    """Find the smallest tip, thickest sheet and longest punch.

    Without --hole, only the smallest tip.

    Example: punch limits --material SPCC --thickness 2 --steel SKH51
    """
    from advisor.workflows.select import run_limits

    return call.answer(run_limits(call.inputs()))


@takes(*JOB, REPORT, *DISPLAY, *JOB_DETAIL, *SHOP)
def check(
    call: Call, part: Annotated[list[str], typer.Argument(metavar="PART", help="The part number.")]
) -> int:
    """Will this punch last? If not, what would?

    Example: punch check SPAS6-50-P2.8 --tensile 80kgf/mm2 --thickness 1.2
    """
    from advisor.workflows.check import run

    call.will_write(call["report"], [".xlsx"])
    return call.answer(run(call.inputs(part_number=" ".join(part))))


@takes(
    value("symptom", "WORD", "tip-broke, head-broke, bent, chipped, galled, worn or slugs."),
    value("after", "COUNT", "The shots that the punch lasted."),
    file("log", "Add this failure to a breakage log (.xlsx or .csv), for `punch calibrate`."),
    *JOB,
    REPORT,
    *DISPLAY,
    *JOB_DETAIL,
    *SHOP,
)
def diagnose(
    call: Call,
    part: Annotated[list[str] | None, typer.Argument(metavar="[PART]", help="The part number.")] = None,
) -> int:
    """Why did this punch fail, and what will cure it?

    For a punch with no part number, give its tip as --hole, and --steel, --shank, --length and --tip-length.

    Example: punch diagnose SPAS6-50-P2.8 --material SUS304 --thickness 1.2 --symptom tip-broke --after 3000
    """
    from advisor.workflows.diagnose import run

    call.will_write(call["report"], [".xlsx"], *filter(None, [call["log"]]))
    if call["report"] and call["log"] and call["report"].resolve() == call["log"].resolve():
        raise InputError("output.twice").at(str(call["log"]))
    diagnosed = run(call.inputs(part_number=" ".join(part or ())))
    if call["log"]:
        from advisor.workflows.log_failure import log_failure

        call.tell(*log_failure(diagnosed, call["log"]))
    return call.answer(diagnosed.outcome())
