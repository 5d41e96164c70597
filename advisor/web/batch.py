"""The routes for a job sheet, and the tab that takes any file."""

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response

from advisor.model.fields import LIST_FIELDS
from advisor.web.forms import file_form
from advisor.web.query import Query
from advisor.web.replies import page
from advisor.web.routes import add_upload_routes
from advisor.web.serving import uploads
from advisor.workflows import batch, die

router = APIRouter()
add_upload_routes(router, "batch", batch.run, LIST_FIELDS, "xlsx", "csv")

_KINDS = {"batch": LIST_FIELDS, "order": LIST_FIELDS, "die": die.FIELDS}
# The fields that only some kinds of file take, and those kinds.
_ONLY = {
    name: [kind for kind, fields in _KINDS.items() if name in fields]
    for name in sorted(set(LIST_FIELDS) ^ set(die.FIELDS))
}


@router.get("/file")
def file_page(request: Request) -> Response:
    query, limit = Query(request), uploads.MAX_UPLOAD_BYTES
    return page(
        query,
        "file",
        query["kind"] if query["kind"] in _KINDS else "batch",
        file_form(query),
        "file_page.html",
        kinds=_KINDS,
        only=_ONLY,
        limit=limit,
        too_large=uploads.too_large().text(query.voice),
        drop_kinds=query.voice("web.drop_kinds", limit=limit // uploads.MEGABYTE),
    )
