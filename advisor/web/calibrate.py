"""The tab that fits life curves to a breakage log: one that is dropped on it, or the shop's own."""

from dataclasses import replace

from fastapi import APIRouter
from markupsafe import Markup
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.web.diagnose import done, may_write, shop_file_to_write
from advisor.web.forms import Control, Form, job_control, table_controls
from advisor.web.query import UNITS, Asked, Query
from advisor.web.replies import download, page
from advisor.web.routes import add_routes, add_upload_routes
from advisor.workbench.actions import in_units
from advisor.workflows import calibrate
from advisor.workflows.inputs import Inputs, Upload
from advisor.workflows.log_failure import LOG_NAME, empty_log
from advisor.workflows.outcome import Outcome, render
from advisor.workflows.shop_file import adopt_curves

router = APIRouter()
_FILES = ("xlsx", "csv", "curves.csv")
_FIELDS = (*calibrate.FIELDS, "file_units")


def _shown(outcome: Outcome, query: Query) -> str:
    more = {"has_curves": "curves.csv" in outcome.files, "may_write": may_write(query)}
    fits, units = outcome.as_html(query.voice), query["file_units"]
    if UNITS.get(units, query.units) != query.units:
        key = "calibration.own_log_units" if query["log"] else "calibration.log_units"
        fits = (
            Markup('<p class="lead">{}</p>').format(query.voice(key, units=Message(f"web.units_{units}")))
            + fits
        )
    return render("calibration.html", fits=fits, voice=query.voice, **more)


def _in_file_units(inputs: Inputs) -> Inputs:
    """A change of the page's units must not change what the log's bare numbers mean."""
    if not (named := inputs["file_units"]):
        return inputs
    if named not in UNITS:
        raise InputError("values.unknown_word", value=named, choices=list(UNITS)).at("file_units")
    filling = {name: inputs[name] for name in calibrate.FILLING if inputs[name]}
    values = {**inputs.values, **in_units(filling, inputs.setup.units, UNITS[named])}
    return replace(inputs, setup=replace(inputs.setup, units=UNITS[named]), values=values)


def _fit(upload: Upload, inputs: Inputs) -> Outcome:
    return calibrate.run(upload, _in_file_units(inputs))


def _fit_own_log(inputs: Inputs) -> Outcome:
    return calibrate.run_own_log(_in_file_units(inputs))


add_upload_routes(router, "calibrate", _fit, _FIELDS, *_FILES, shown=_shown)
add_routes(router, "calibrate/log", _fit_own_log, [*_FIELDS, "log"], *_FILES, shown=_shown)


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
        fit = _fit_own_log(inputs) if query["log"] else _fit(upload, inputs)
        if "curves.csv" not in fit.files:
            raise InputError("calibration.nothing_written")
        with query.shop.lock:
            query.shop.use(adopt_curves(query.shop.setup(), fit.file("curves.csv"), path))
        return done([Message("calibration.adopted")], query)

    return await query.in_turn(work)
