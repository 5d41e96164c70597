"""The command for a punch that has failed."""

from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, REPORT, SHOP, file, takes, value
from advisor.language.errors import InputError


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
