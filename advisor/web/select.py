"""The tab that chooses a punch."""

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response

from advisor.model.fields import JOB_FIELDS
from advisor.web.forms import job_form
from advisor.web.query import Query
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.workflows import select

router = APIRouter()
add_routes(router, "select", select.run, JOB_FIELDS, "xlsx")
add_routes(router, "limits", select.run_limits, JOB_FIELDS)


@router.get("/")
def select_page(request: Request) -> Response:
    query, example = Query(request), {"material": "SPCC", "thickness": "1.2 mm", "hole": "2.8 mm"}
    return page(query, "select", "select", job_form(query), example=example)
