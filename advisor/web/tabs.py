"""The page's tabs, in their order."""

from typing import NamedTuple

from fastapi import APIRouter

from advisor.web import batch, calc, check, die, listings, order, select


class Tab(NamedTuple):
    """Its labels are `web.tab_<name>` and `web.start_<name>`."""

    name: str
    path: str
    routers: list[APIRouter]
    takes_job: bool = False  # a job that is typed in one such tab follows the user to the others


TABS = (
    Tab("select", "/", [select.router, listings.router], takes_job=True),
    Tab("check", "/check", [check.router], takes_job=True),
    Tab("file", "/file", [batch.router, order.router, die.router]),
    Tab("calc", "/calc/rivet", [calc.router]),
)
