"""The page's tabs, in their order."""

from typing import NamedTuple

from fastapi import APIRouter

from advisor.web import batch, calc, calibrate, check, diagnose, die, listings, order, select
from advisor.web.workbench import die as die_bench
from advisor.web.workbench import job_list, settings


class Tab(NamedTuple):
    """Its label is `web.tab_<name>`. One that is a form starts with `web.start_<name>`."""

    name: str
    path: str
    routers: list[APIRouter]
    takes_job: bool = False  # a job that is typed in one such tab follows the user to the others


TABS = (
    Tab("select", "/", [select.router, listings.router], takes_job=True),
    Tab("check", "/check", [check.router], takes_job=True),
    Tab("die", "/die", [die_bench.router, die.router]),
    Tab("file", "/file", [job_list.router, batch.router, order.router]),
    Tab("diagnose", "/diagnose", [diagnose.router], takes_job=True),
    Tab("calibrate", "/calibrate", [calibrate.router]),
    Tab("calc", "/calc/rivet", [calc.router]),
    Tab("settings", "/settings", [settings.router]),
)
