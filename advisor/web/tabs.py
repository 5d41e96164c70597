"""The page's tabs in their order, and the routes behind them."""

from typing import NamedTuple

from fastapi import APIRouter

from advisor.model.fields import FIELDS, LIST_FIELDS
from advisor.web import calc, calibrate, diagnose, forecast, one_punch
from advisor.web.routes import add_upload_routes
from advisor.web.workbench import die as die_bench
from advisor.web.workbench import job_list, settings
from advisor.workflows import batch, die, order


class Tab(NamedTuple):
    """Its label is `web.tab_<name>`. One that is a form starts with `web.start_<name>`."""

    name: str
    path: str
    takes_job: bool = False  # a job that is typed in one such tab follows the user to the others
    leaves: tuple[str, ...] = ()  # but for these fields
    leads: bool = False  # the others sit behind a menu


# They describe the punch that is wanted, and would overrule the sizes of the one that failed.
_WANTED = ("hole", "shape", "radius", *(name for name, row in FIELDS.items() if row.group == "punch"))
TABS = (
    Tab("select", "/", takes_job=True, leads=True),
    Tab("check", "/check", takes_job=True),
    Tab("die", "/die", leads=True),
    Tab("file", "/file", leads=True),
    Tab("forecast", "/forecast", leads=True),
    Tab("diagnose", "/diagnose", takes_job=True, leaves=_WANTED),
    Tab("calibrate", "/calibrate"),
    Tab("calc", "/calc/rivet"),
    Tab("settings", "/settings"),
)

# These answer a whole file at once. Their tabs are the workbenches.
_files = APIRouter()
add_upload_routes(_files, "die", die.run, (*die.FIELDS, "dxf_version"), "xlsx", "dxf", "flat.dxf")
add_upload_routes(_files, "batch", batch.run, LIST_FIELDS, "xlsx", "csv")
add_upload_routes(_files, "order", order.run, LIST_FIELDS, "xlsx", "csv")

_MODULES = (one_punch, die_bench, job_list, forecast, diagnose, calibrate, calc, settings)
ROUTERS: list[APIRouter] = [*(module.router for module in _MODULES), _files]
