"""The commands for one job."""

from typing import TYPE_CHECKING, Annotated

import typer

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, REPORT, SHOP, takes

if TYPE_CHECKING:
    from advisor.workflows.single import Single


def _answer(call: Call, single: "Single") -> int:
    from advisor.export.job.answer import answer_blocks

    if call["report"]:
        call.write(call["report"], single.workbook())
    if call["json"]:
        call.show_json(single.advice.model_dump())
    else:
        call.show(answer_blocks(single.advice, call.voice))
    return 0 if single.advice.status == "ok" else 1


@takes(*JOB, REPORT, *DISPLAY, *JOB_DETAIL, *SHOP)
def select(call: Call) -> int:
    """Choose the punch for one hole.

    Example: punch select --material SPCC --thickness 1.2 --hole 2.8
    """
    from advisor.workflows.single import select_one

    call.will_write(call["report"], [".xlsx"])
    return _answer(call, select_one(call.given(), call.setup))


@takes(*JOB, REPORT, *DISPLAY, *JOB_DETAIL, *SHOP)
def check(
    call: Call, part: Annotated[list[str], typer.Argument(metavar="PART", help="The part number.")]
) -> int:
    """Will this punch last? If not, what would?

    Example: punch check SPAS6-50-P2.8 --tensile 80kgf/mm2 --thickness 1.2
    """
    from advisor.workflows.single import check_one

    call.will_write(call["report"], [".xlsx"])
    return _answer(call, check_one(call.given(part_number=" ".join(part)), call.setup))


@takes(*JOB, *DISPLAY, *JOB_DETAIL, *SHOP)
def limits(call: Call) -> int:
    """Find the smallest tip, thickest sheet and longest punch.

    Without --hole, only the smallest tip.

    Example: punch limits --material SPCC --thickness 2 --steel SKH51
    """
    from advisor.export.job.answer import limits_blocks
    from advisor.workflows.single import limits_of

    found = limits_of(call.given(), call.setup)
    if call["json"]:
        call.show_json(found.model_dump())
    else:
        call.show(limits_blocks(found, call.voice))
    return 0 if found.status == "ok" else 1
