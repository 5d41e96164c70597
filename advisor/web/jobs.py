"""The routes for one job."""

from collections.abc import Callable, Sequence

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from advisor.export.formats.html import render
from advisor.export.listings import material_records
from advisor.intake.rows import Entries
from advisor.model.fields import JOB_FIELDS
from advisor.shop.grade_names import search_sheets
from advisor.web.answer import answer_html
from advisor.web.asked import Asked
from advisor.web.forms import job_form
from advisor.web.pages import page
from advisor.web.replies import download
from advisor.web.suggestions import suggested
from advisor.workflows.setup import Setup
from advisor.workflows.single import Single, check_one, limits_of, select_one

router = APIRouter()
_CHECK_FIELDS = ("part_number", *JOB_FIELDS)
_LONGEST_NAME = 100


@router.get("/")
def select_page(request: Request) -> Response:
    asked = Asked(request)
    example = {"material": "SPCC", "thickness": "1.2 mm", "hole": "2.8 mm"}
    return page(
        asked, "select", "select", job_form(asked.request.app.state.setup.shop, asked.voice), example=example
    )


@router.get("/check")
def check_page(request: Request) -> Response:
    asked = Asked(request)
    example = {"part_number": "SPAS6-50-P2.80", "material": "SUS304", "thickness": "1.5 mm"}
    return page(
        asked,
        "check",
        "check",
        job_form(asked.request.app.state.setup.shop, asked.voice, "part_number"),
        example=example,
    )


@router.get("/view/select")
def select_view(request: Request) -> Response:
    asked = Asked(request)
    return HTMLResponse(answer_html(select_one(asked.given(), asked.setup), asked))


@router.get("/view/check")
def check_view(request: Request) -> Response:
    asked = Asked(request)
    return HTMLResponse(answer_html(check_one(asked.given(_CHECK_FIELDS), asked.setup), asked))


@router.get("/view/materials")
def materials_view(request: Request) -> Response:
    asked = Asked(request)
    return HTMLResponse(
        render(
            "materials.html",
            found=suggested(asked.setup.shop.grades, asked["text"][:_LONGEST_NAME]),
            voice=asked.voice,
        )
    )


def _answer(asked: Asked, work: Callable[[Entries, Setup], Single], fields: Sequence[str]) -> Response:
    asked.allow(*fields, "format")
    wanted = asked.choice("format", ("json", "xlsx"))
    single = work(asked.given(fields), asked.setup)
    if wanted == "xlsx":
        return download(single.workbook(), single.advice.part_number or "punch", wanted)
    return JSONResponse(single.advice.model_dump())


@router.get("/api/select")
def select(request: Request) -> Response:
    return _answer(Asked(request), select_one, JOB_FIELDS)


@router.get("/api/check")
def check(request: Request) -> Response:
    return _answer(Asked(request), check_one, _CHECK_FIELDS)


@router.get("/api/limits")
def limits(request: Request) -> Response:
    asked = Asked(request)
    asked.allow(*JOB_FIELDS)
    return JSONResponse(limits_of(asked.given(), asked.setup).model_dump())


@router.get("/api/materials")
def materials(request: Request) -> Response:
    asked = Asked(request)
    asked.allow("text")
    return JSONResponse(
        {
            "materials": material_records(
                search_sheets(asked.setup.shop.grades, asked["text"][:_LONGEST_NAME]), asked.setup.shop
            )
        }
    )
