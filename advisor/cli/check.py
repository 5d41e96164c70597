"""The command that checks a part number."""

from typing import Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, REPORT, SHOP, takes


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
