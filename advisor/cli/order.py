"""The command that checks an order list."""

from pathlib import Path
from typing import Annotated

import typer

from advisor.cli.batch import LIST_FLAGS, answer_list
from advisor.cli.call import Call
from advisor.cli.options import takes


@takes(*LIST_FLAGS)
def order(
    call: Call,
    orders: Annotated[
        Path, typer.Argument(metavar="FILE", help="Part numbers and quantities: Excel or CSV.")
    ],
) -> int:
    """Check an order list, and write the order sheet.

    Rows that also have job columns are checked for strength.

    Example: punch order orders.xlsx --stock shelf.csv -o order.xlsx
    """
    from advisor.workflows.order import run

    return answer_list(call, orders, run)
