"""Refusals, downloads, and the frame that every tab shares."""

import re
from typing import Any
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES
from advisor.language.voice import printable
from advisor.resources import __version__
from advisor.web.forms import Form
from advisor.web.query import UNITS, Query
from advisor.web.serving import uploads
from advisor.workflows.outcome import render

_MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "dxf": "image/vnd.dxf",
    "xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
    "svg": "image/svg+xml",
    "zip": "application/zip",
    "die.json": "application/json",
}
# Any other refusal is of the input.
_STATUS = {
    "web.wrong_host": 403,
    "web.wrong_origin": 403,
    "web.read_only": 403,
    "web.no_route": 404,
    "web.wrong_method": 405,
    "web.stalled": 408,
    "web.too_large": 413,
    "web.internal": 500,
    "web.busy": 503,
    "output.memory": 507,
}


def refusal(request: Request, error: InputError) -> Response:
    """`error` is the whole message; `reason` is the same for showing beside its `field`."""
    voice = Query(request).voice
    beside = error.at(None) if error.place == error.field else error
    said = {"error": error.text(voice), "code": error.reason.code, "field": error.field}
    status = _STATUS.get(error.reason.key, 422)
    return JSONResponse({"status": "invalid", **said, "reason": beside.text(voice)}, status)


def download(data: bytes, stem: str, suffix: str, notice: str = "") -> Response:
    """The page shows the `notice` once the file is saved."""
    safe = re.sub(r'[\\/:*?"<>|]', "_", printable(stem))[:120]
    disposition = f"attachment; filename*=UTF-8''{quote(safe, safe='')}.{suffix}"
    headers = {"Content-Disposition": disposition}
    headers |= {"Punch-Notice": quote(notice[:2000])} if notice else {}
    return Response(data, media_type=_MEDIA_TYPES[suffix], headers=headers)


def page(
    query: Query, tab: str, route: str, form: Form, template: str = "page.html", /, **more: Any
) -> HTMLResponse:
    """`route` names what answers the form: `/view/<route>` for the page, and `/api/<route>` for files.

    The form holds the address's values as they are, so that a bad one gets its error beside its field.
    """
    started = query.started
    units, voice = query["units"] or started.units or "auto", query.voice
    offered = dict.fromkeys(("auto", "kgf", "inch", units))
    return HTMLResponse(
        render(
            template,
            voice=voice,
            query=query,
            tab=tab,
            tabs=query.request.app.state.tabs,
            route=route,
            form=form,
            typed={each.name: query.typed(each.name, form.reader) for each in form.controls},
            upload_limit=uploads.MAX_UPLOAD_BYTES,
            too_large=uploads.too_large().text(voice),
            kept=query.display,
            languages=LANGUAGES,
            units=units,
            unit_names={name: voice(f"web.units_{name}") if name in UNITS else name for name in offered},
            notices=[voice.say(notice) for notice in started.notices],
            version=__version__,
            **more,
        )
    )
