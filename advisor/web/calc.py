"""The tab of calculators."""

from functools import partial

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from advisor.language.voice import Voice
from advisor.web.forms import Control, Form
from advisor.web.query import Asked
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.workbench.units import calculator_unit, calculator_value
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
_INCH_HINTS = {
    **{"diameter": "3/4 in", "thickness": "0.5 in", "pitch": "3 in", "edge": "1.25 in", "width": "4 in"},
    **{"shear": "12 ksi", "tensile": "17 ksi", "bearing": "24 ksi", "bore": "0.5 in", "length": "8 ft"},
    **{"torque": "150 lbf-ft", "moment": "9000 lbf-in", "power": "40 hp", "modulus": "12e6 psi"},
    **{"sx": "7 ksi", "sy": "-1.5 ksi", "txy": "6 ksi", "axial": "-450 lbf"},
}
for _name, _fields in calc.FIELDS.items():
    add_routes(router, f"calc/{_name}", partial(calc.run, _name), _fields, "xlsx")


def _control(name: str, voice: Voice) -> Control:
    example = (voice.units == "inch" and _INCH_HINTS.get(name)) or voice(f"calc.hint_{name}")
    hint = voice("web.such_as", example=example)
    return Control(name, voice(f"calc.field_{name}"), hint, calculator_unit(name, voice))


@router.get("/calc/{name}")
def calc_page(query: Asked, name: str) -> Response:
    if name not in calc.FIELDS:
        raise HTTPException(404)
    voice = query.voice
    controls = [_control(each, voice) for each in calc.FIELDS[name]]
    form = Form(controls, reader=calculator_value)
    more = {"calculators": calc.FIELDS, "chosen": name, "example": _EXAMPLES[name]}
    return page(query, "calc", f"calc/{name}", form, "calc_page.html", **more)
