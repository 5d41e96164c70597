"""The tab for a die."""

from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.language.voice import Voice
from advisor.model.fields import DIE_FIELDS
from advisor.web import forms
from advisor.web.forms import Control, Form, grouped_form, job_control, own_control, table_controls
from advisor.web.query import Asked, Query
from advisor.web.replies import download, page
from advisor.web.serving.guards import is_local
from advisor.web.workbench.steps import (
    add_step_route,
    beside_its_field,
    drawn,
    typed_values,
    upload_list_download,
    wants_upload_list,
)
from advisor.workbench import die_saving
from advisor.workbench.actions import Step, View
from advisor.workbench.die_screen import DieScreen
from advisor.workbench.die_work import DRAWING_UNITS, HOLE_FIELDS, DieWork, after
from advisor.workflows.die import DXF_VERSIONS
from advisor.workflows.die.saved import saved_dies

router = APIRouter()
# For each file, the end of its name and its suffix.
_DOWNLOADS = {
    "xlsx": ("-report", "xlsx"),
    "dxf": ("-layout", "dxf"),
    "flat.dxf": ("-flat", "dxf"),
    "wire_zip": ("-wire", "zip"),
    "project": ("", "die.json"),
}
_USUAL_FOR_A_HOLE = ("steel", "style", "guided", "shots", "hole_tolerance")


@router.get("/die")
def die_page(query: Asked) -> Response:
    return page(query, "die", "die", Form([]), "bench.html")


def _die_form(query: Query) -> Form:
    voice, form = query.voice, grouped_form(DIE_FIELDS, query)
    length = voice.unit("length")[0]
    press, blank = own_control("press", voice), own_control("blank", voice, is_switch=True)
    lengths = ("pitch", "spring_travel", "spring_deflection")
    pitch, *of_springs = (own_control(name, voice, unit=length) for name in lengths)
    more = {
        voice("strip.strip"): [own_control(name, voice) for name in ("pilots", "together", "turn")],
        voice("web.group_springs"): [own_control("springs", voice), *of_springs],
        voice("web.group_workbook"): [own_control("calc_sheets", voice)],
        "DXF": [
            Control(
                "dxf_version",
                voice("plates.dxf_version"),
                voice("plates.dxf_hint"),
                options={e: e for e in DXF_VERSIONS[1:]},
                placeholder=DXF_VERSIONS[0],
            )
        ],
    }
    return Form([*form.leading, press, pitch, blank], {**form.folded, **more})


def _reading_form(screen: DieScreen, voice: Voice) -> Form:
    if screen.model:
        sheets = {str(number): voice.say(each) for number, each in screen.model.sheets.items()}
        solid = [own_control("solid", voice, options=sheets)] if len(sheets) > 1 else []
        return Form([*solid, own_control("k_factor", voice)])
    options = {unit: voice(f"web.drawn_in_{unit}") for unit in DRAWING_UNITS}
    units = own_control("drawing_units", voice, options=options)
    more = [own_control("drawing_scale", voice)] if screen.is_drawing else table_controls(voice)
    return Form([units, *more])


def _hole_form(work: DieWork, query: Query) -> Form:
    """A blank field shows what the hole takes from the die."""

    def control(name: str) -> Control:
        own = job_control(name, query)
        if name in work.given:
            return forms.inheriting(own, work.given[name], query.voice)
        return forms.yes_or_no(own, query.voice)

    rest = [control(name) for name in HOLE_FIELDS if name not in _USUAL_FOR_A_HOLE]
    return Form(list(map(control, _USUAL_FOR_A_HOLE)), {query.voice("bench.more_for_hole"): rest})


def _take(step: Step[DieWork], data: bytes, query: Query) -> Response:
    setup, action, voice = query.inputs.setup, step.action, query.voice
    folder = query.shop_folder if is_local(query.request) else None
    if action.do in ("save", "open_saved") and not folder:
        raise InputError("web.read_only")
    step.work = work = after(action, step.work, step.view, data, setup)
    if folder and action.do == "open_saved":
        step.work = work = die_saving.opened(work, folder, action.value)
    if action.do in ("open", "open_saved", "compare", "example", "keep_saved"):
        step.view = View(panel="revision" if work.against else "")
    elif action.do in ("layer", "usual_layers"):
        step.view.shows_layers, step.view.hole = True, ""
    screen = DieScreen(work, step.view, data, setup)
    if wants_upload_list(query):
        return upload_list_download(screen.outcome, query, voice, screen.warning)
    if kind := query.choice("format", _DOWNLOADS):
        if kind not in (outcome := screen.outcome).files:
            raise InputError("web.no_route")
        ending, suffix = _DOWNLOADS[kind]
        return download(outcome.file(kind), outcome.name + ending, suffix)
    is_saved = None
    if folder and action.do == "save":
        is_saved = die_saving.save(screen, folder, replaces=action.value == "replace")
    # The forms show the defaults and the steels that the die is worked out with.
    query = replace(query, own_setup=replace(query.started, shop=screen.own_setup.shop))
    form, hole = _die_form(query), screen.hole
    reading = _reading_form(screen, voice)
    hole_form = _hole_form(work, query)
    pin = Control("part_number", voice("bench.pin"), voice("bench.pin_hint"))
    leave_out = Control("left_out", voice("bench.leave_out"), voice("bench.leave_out_hint"), is_switch=True)
    fault = screen.fault
    if fault and fault.field == "pin":
        fault = fault.at(fault.place, "part_number")
    of_die = None if screen.faulty_hole else fault
    of_hole = fault if hole and screen.faulty_hole == hole.id else None
    return drawn(
        step,
        "die_bench.html",
        query,
        screen=screen,
        dies=saved_dies(folder) if folder else None,
        is_saved=is_saved,
        form=form,
        reading=reading,
        typed=typed_values(work.given, query),
        errors=beside_its_field(of_die, Form([*form.controls, *reading.controls]), query),
        pin=pin,
        leave_out=leave_out,
        hole_form=hole_form,
        hole_typed=typed_values(hole.values if hole else {}, query),
        hole_errors=beside_its_field(of_hole, Form([pin, *hole_form.controls]), query),
    )


add_step_route(router, "die", Step[DieWork], _take)
