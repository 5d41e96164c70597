"""The tab that fits life curves to a breakage log: one that is dropped on it, or the shop's own."""

from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.web.diagnose import done, may_write, shop_file_to_write
from advisor.web.forms import Control, Form, job_control, table_controls
from advisor.web.query import Asked, Query
from advisor.web.replies import download, page
from advisor.web.routes import add_routes, add_upload_routes
from advisor.workflows import calibrate
from advisor.workflows.inputs import Upload
from advisor.workflows.log_failure import LOG_NAME, empty_log
from advisor.workflows.outcome import Outcome, render
from advisor.workflows.shop_file import adopt_curves

router = APIRouter()
_FILES = ("xlsx", "csv", "curves.csv")


def _shown(outcome: Outcome, query: Query) -> str:
    more = {"has_curves": "curves.csv" in outcome.files, "may_write": may_write(query)}
    return render("calibration.html", fits=outcome.as_html(query.voice), voice=query.voice, **more)


add_upload_routes(router, "calibrate", calibrate.run, calibrate.FIELDS, *_FILES, shown=_shown)
add_routes(router, "calibrate/log", calibrate.run_own_log, [*calibrate.FIELDS, "log"], *_FILES, shown=_shown)


def _page(query: Query, route: str) -> Response:
    voice, folder = query.voice, query.shop_folder
    survival = Control("reliability", voice("calibration.reliability"), voice("calibration.hint_reliability"))
    # The shop's defaults fill no blank in a log, so the controls must not show them.
    filling = [replace(job_control(name, query), placeholder="") for name in calibrate.FILLING]
    folded = {
        voice("calibration.fill_blanks"): filling,
        voice("web.group_reading"): table_controls(voice) if route == "calibrate" else [],
    }
    own_log = folder / LOG_NAME if folder and (folder / LOG_NAME).is_file() else None
    return page(query, "calibrate", route, Form([survival], folded), "calibrate_page.html", own_log=own_log)


@router.get("/calibrate")
def calibrate_page(query: Asked) -> Response:
    return _page(query, "calibrate")


@router.get("/calibrate/log")
def own_log_page(query: Asked) -> Response:
    return _page(query, "calibrate/log")


@router.get("/view/empty-log")
def empty(query: Asked) -> Response:
    return download(empty_log("xlsx", query.inputs.setup), "log", "xlsx")


@router.post("/view/use-curves")
async def use_curves(query: Asked) -> Response:

    def work(upload: Upload) -> Response:
        path, inputs = shop_file_to_write(query), query.inputs
        fit = calibrate.run_own_log(inputs) if query["log"] else calibrate.run(upload, inputs)
        if "curves.csv" not in fit.files:
            raise InputError("calibration.nothing_written")
        with query.shop.lock:
            query.shop.use(adopt_curves(query.shop.setup(), fit.file("curves.csv"), path))
        return done([Message("calibration.adopted")], query)

    return await query.in_turn(work)
