"""The tab that turns a production plan into the period's buy."""

from dataclasses import replace
from typing import Literal

from fastapi import APIRouter
from pydantic import NonNegativeInt, TypeAdapter, ValidationError
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.web.forms import Form, job_control, table_controls
from advisor.web.query import Asked
from advisor.web.replies import download, page
from advisor.web.routes import add_upload_routes
from advisor.workflows import forecast
from advisor.workflows.inputs import Inputs, Upload
from advisor.workflows.outcome import Outcome

router = APIRouter()
_MARK = b"punch-files "
_LISTED = TypeAdapter(list[tuple[Literal["plan", "stock", "prices", "dies"], str, NonNegativeInt]])


def _by_role(upload: Upload) -> dict[str, list[Upload]]:
    """The body is a plan, or the page's files as `static/bundle.js` joins them."""
    if not upload.data.startswith(_MARK):
        return {"plan": [upload]}
    line, _, data = upload.data.removeprefix(_MARK).partition(b"\n")
    try:
        listed = _LISTED.validate_json(line)
    except ValidationError:
        raise InputError("forecast.bad_bundle") from None
    files, start = dict[str, list[Upload]](), 0
    for role, name, size in listed:
        files.setdefault(role, []).append(Upload(name, data[start : start + size]))
        start += size
    if start != len(data) or "plan" not in files:
        raise InputError("forecast.bad_bundle")
    return files


def _run(upload: Upload, inputs: Inputs) -> Outcome:
    files = _by_role(upload)
    inputs = replace(
        inputs, setup=forecast.with_lists(inputs.setup, files.get("stock", []), files.get("prices", []))
    )
    return forecast.run(files["plan"][0], inputs, forecast.among(files.get("dies", []), inputs))


add_upload_routes(router, "forecast", _run, forecast.FIELDS, "xlsx", "csv")


@router.get("/forecast")
def forecast_page(query: Asked) -> Response:
    lives = [job_control(name, query) for name in ("hits_per_grind", "wear_life", "grind_depth")]
    form = Form(lives, {query.voice("web.group_reading"): table_controls(query.voice)})
    return page(query, "forecast", "forecast", form, "forecast_page.html")


@router.get("/view/empty-plan")
def empty(query: Asked) -> Response:
    return download(forecast.template_files(query.inputs)["xlsx"](None), "plan", "xlsx")
