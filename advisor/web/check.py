"""The tab that checks a part number."""

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response

from advisor.web.forms import job_form
from advisor.web.query import Query
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.workflows import check

router = APIRouter()
add_routes(router, "check", check.run, check.FIELDS, "xlsx")


@router.get("/check")
def check_page(request: Request) -> Response:
    query, example = (
        Query(request),
        {"part_number": "SPAS6-50-P2.80", "material": "SUS304", "thickness": "1.5 mm"},
    )
    return page(query, "check", "check", job_form(query, "part_number"), example=example)
