"""The tab for a job sheet or an order list."""

from fastapi import APIRouter
from starlette.responses import Response

from advisor.model.fields import FIELDS, LIST_FIELDS
from advisor.web.forms import Form, job_control, list_form
from advisor.web.query import UNITS, Asked, Query
from advisor.web.replies import download, page
from advisor.web.workbench.steps import (
    add_step_route,
    beside_its_field,
    drawn,
    typed_values,
    upload_list_download,
    wants_upload_list,
)
from advisor.workbench.actions import Step, View
from advisor.workbench.list_screen import ListScreen
from advisor.workbench.list_work import ListWork, after, label_of
from advisor.workflows import listings

router = APIRouter()
_LAST_PAGE = 1_000_000
# For each file, the end of its name and its suffix.
_DOWNLOADS = {
    "xlsx": ("-report", "xlsx"),
    "csv": ("-report", "csv"),
    "annotated": ("-annotated", ""),
}


@router.get("/file")
def list_page(query: Asked) -> Response:
    # The released tab also took drawings, and kept its form in the address.
    tab, route = ("die", "die") if query["kind"] == "die" else ("file", "list")
    return page(query, tab, route, Form([]), "bench.html")


@router.get("/view/template")
def template(query: Asked) -> Response:
    query.allow("price_list")
    name = "prices" if query["price_list"] else "jobs"
    return download(listings.template(query.inputs).file("xlsx"), name, "xlsx")


def _take(step: Step[ListWork], data: bytes, query: Query) -> Response:
    setup, action, voice = query.inputs.setup, step.action, query.voice
    before, first_free = (step.work.file, step.work.pasted), step.work.first_free
    hides_rows = action.do == "paste" and step.view.panel == "attention" and action.row
    shown = ListScreen(step.work, step.view, data, setup).listed if hides_rows else []
    step.work = work = after(action, step.work, data, setup, shown)
    if action.do == "open" or before != (work.file, work.pasted):
        step.view = View()
    elif action.do == "paste" and work.first_free != first_free:
        # Rows were added, and must be seen.
        step.view = View(page=step.view.page if action.row < 0 else _LAST_PAGE)
    elif action.do in ("cell", "paste"):
        step.view.edited_row = action.row
    screen = ListScreen(work, step.view, data, setup)
    if wants_upload_list(query):
        return upload_list_download(screen.outcome(), query, screen.voice)
    if kind := query.choice("format", _DOWNLOADS):
        outcome = screen.annotated() if kind == "annotated" else screen.outcome()
        ending, suffix = _DOWNLOADS[kind]
        lost = "\n".join(map(voice.say, outcome.notices)) if kind == "annotated" else ""
        return download(outcome.file(kind), outcome.name + ending, suffix or screen.suffix, lost)
    form, typed = list_form(query, has_file=work.has_source), typed_values(work.given, query)
    controls = {each.name: job_control(each.name, query) for each in screen.headings if each.name in FIELDS}
    return drawn(
        step,
        "list_bench.html",
        query,
        screen=screen,
        form=form,
        typed=typed,
        errors=beside_its_field(screen.fault, form, query),
        fields={name: voice(f"field.{name}") for name in work.known_fields},
        addable={name: voice(label_of(name)) for name in work.addable},
        suggestions={name: each.options.values() for name, each in controls.items() if each.options},
        blanks={name: each.shown for name, each in typed.items() if name in LIST_FIELDS},
        unit_names={
            name: voice(f"web.units_{name}") for name in UNITS if name != "si" or work.cell_units == name
        },
        display=query.display,
    )


add_step_route(router, "list", Step[ListWork], _take)
