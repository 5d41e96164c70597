"""The routes for the calculators."""

from fastapi import APIRouter, HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from advisor.calculators import FIELDS, Calculation, calculate
from advisor.export.formats.html import render
from advisor.language.voice import Message
from advisor.web.asked import Asked
from advisor.web.forms import Control, Form
from advisor.web.pages import page
from advisor.web.replies import download

router = APIRouter()
_EXAMPLES = {
    "rivet": {
        **{"diameter": "20 mm", "thickness": "12 mm", "pitch": "60 mm", "edge": "40 mm"},
        **{"shear": "80 MPa", "tensile": "115 MPa", "bearing": "160 MPa"},
    },
    "shaft": {"power": "300 kW", "rpm": "100", "shear": "80 MPa"},
    "stress": {"sx": "50 MPa", "sy": "-10 MPa", "txy": "40 MPa"},
}


def _fields(name: str) -> tuple[str, ...]:
    if name not in FIELDS:
        raise HTTPException(404)
    return FIELDS[name]


def _calculation(asked: Asked, name: str) -> Calculation:
    return calculate(name, asked.given(_fields(name)), asked.voice)


@router.get("/calc/{name}")
def calc_page(request: Request, name: str) -> Response:
    asked = Asked(request)
    voice = asked.voice
    controls = [
        Control(each, voice(f"calc.field_{each}"), voice("web.such_as", example=Message(f"calc.hint_{each}")))
        for each in _fields(name)
    ]
    more = {"calculators": FIELDS, "chosen": name, "example": _EXAMPLES[name]}
    return page(asked, "calc", f"calc/{name}", Form(controls), "calc_page.html", **more)


@router.get("/view/calc/{name}")
def calc_view(request: Request, name: str) -> Response:
    calculation = _calculation(Asked(request), name)
    downloads = {"xlsx": "web.download_workbook"}
    return HTMLResponse(
        render("results.html", blocks=calculation.blocks, downloads=downloads, voice=calculation.voice)
    )


@router.get("/api/calc/{name}")
def calc(request: Request, name: str) -> Response:
    asked = Asked(request)
    asked.allow(*_fields(name), "format")
    wanted, calculation = asked.choice("format", ("json", "xlsx")), _calculation(asked, name)
    return (
        download(calculation.workbook(), name, wanted)
        if wanted == "xlsx"
        else JSONResponse(calculation.record)
    )
