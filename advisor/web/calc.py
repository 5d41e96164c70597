"""The tab of calculators."""

from functools import partial

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from advisor.language.voice import Message
from advisor.web.forms import Control, Form
from advisor.web.query import Asked
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.workbench.units import calculator_value
from advisor.workflows import calc

router = APIRouter()
_EXAMPLES = {
    "rivet": {
        **{"diameter": "20 mm", "thickness": "12 mm", "pitch": "60 mm", "edge": "40 mm"},
        **{"shear": "80 MPa", "tensile": "115 MPa", "bearing": "160 MPa"},
    },
    "shaft": {"power": "300 kW", "rpm": "100", "shear": "80 MPa"},
    "stress": {"sx": "50 MPa", "sy": "-10 MPa", "txy": "40 MPa"},
}
for _name, _fields in calc.FIELDS.items():
    add_routes(router, f"calc/{_name}", partial(calc.run, _name), _fields, "xlsx")


@router.get("/calc/{name}")
def calc_page(query: Asked, name: str) -> Response:
    if name not in calc.FIELDS:
        raise HTTPException(404)
    voice = query.voice
    controls = [
        Control(each, voice(f"calc.field_{each}"), voice("web.such_as", example=Message(f"calc.hint_{each}")))
        for each in calc.FIELDS[name]
    ]
    form = Form(controls, reader=calculator_value)
    more = {"calculators": calc.FIELDS, "chosen": name, "example": _EXAMPLES[name]}
    return page(query, "calc", f"calc/{name}", form, "calc_page.html", **more)
