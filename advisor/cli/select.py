"""The commands that choose a punch for one hole, and find that choice's limits."""

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, JOB, JOB_DETAIL, REPORT, SHOP, takes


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
