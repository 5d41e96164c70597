"""Refusals and downloads."""

import re
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from advisor.language.errors import InputError
from advisor.language.voice import printable
from advisor.web.asked import Asked

_MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "dxf": "image/vnd.dxf",
}
# Any other refusal is of the input.
_STATUS = {
    "web.wrong_host": 403,
    "web.wrong_origin": 403,
    "web.no_route": 404,
    "web.wrong_method": 405,
    "web.too_large": 413,
    "web.internal": 500,
    "web.busy": 503,
    "output.memory": 507,
}


def refusal(request: Request, error: InputError) -> Response:
    """`error` is the whole message; `reason` is the same for showing beside its `field`."""
    voice = Asked(request).voice
    beside = error.at(None) if error.place == error.field else error
    if error.reason.key == "values.which_unit" and error.place == error.field:  # a form has no --units
        beside = InputError("web.which_unit", **error.reason.fields)
    return JSONResponse(
        {
            "status": "invalid",
            "error": error.text(voice),
            "code": error.reason.code,
            "field": error.field,
            "reason": beside.text(voice),
        },
        _STATUS.get(error.reason.key, 422),
    )


def download(data: bytes, stem: str, suffix: str) -> Response:
    safe = re.sub(r'[\\/:*?"<>|]', "_", printable(stem))[:120]
    disposition = f"attachment; filename*=UTF-8''{quote(safe, safe='')}.{suffix}"
    return Response(data, media_type=_MEDIA_TYPES[suffix], headers={"Content-Disposition": disposition})
