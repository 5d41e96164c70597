"""The tabs that choose a punch and check a part number."""

from fastapi import APIRouter
from starlette.responses import Response

from advisor.model.fields import JOB_FIELDS
from advisor.web.forms import job_form
from advisor.web.query import Asked
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.workflows import check, listings, select

router = APIRouter()
add_routes(router, "select", select.run, JOB_FIELDS, "xlsx")
add_routes(router, "limits", select.run_limits, JOB_FIELDS)
add_routes(router, "check", check.run, check.FIELDS, "xlsx")
# A form suggests these while a material is typed.
add_routes(router, "materials", listings.materials, ["text"])


@router.get("/")
def select_page(query: Asked) -> Response:
    example = {"material": "SPCC", "thickness": "1.2 mm", "hole": "2.8 mm"}
    return page(query, "select", "select", job_form(query), example=example)


@router.get("/check")
def check_page(query: Asked) -> Response:
    example = {"part_number": "SPAS6-50-P2.80", "material": "SUS304", "thickness": "1.5 mm"}
    return page(query, "check", "check", job_form(query, "part_number"), example=example)
