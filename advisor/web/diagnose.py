"""The tab that asks why a punch failed, and adds the failure to the shop's breakage log."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response

from advisor.language.errors import InputError
from advisor.language.labels import area_labels
from advisor.language.voice import Message
from advisor.web.forms import Control, Form, job_form
from advisor.web.query import Asked, Query
from advisor.web.replies import page
from advisor.web.routes import add_routes
from advisor.web.serving.guards import is_local, require_local
from advisor.workflows import diagnose
from advisor.workflows.inputs import Upload
from advisor.workflows.log_failure import LOG_NAME, log_failure, row_holding
from advisor.workflows.outcome import Outcome, render
from advisor.workflows.shop_file import make_folder

router = APIRouter()
_LOG_AGAIN = "/view/log-failure-again"
_EXAMPLE = {
    **{"part_number": "SPAS6-50-P2.80", "symptom": "tip-broke", "after": "20000"},
    **{"material": "SUS304", "thickness": "1.2 mm"},
}


def may_write(query: Query) -> bool:
    return bool(query.shop.path) and is_local(query.request)


def shop_file_to_write(query: Query) -> Path:
    require_local(query.request)
    if query.shop.path is None:
        raise InputError("web.read_only")
    return query.shop.path


def done(said: list[Message], query: Query) -> Response:
    return HTMLResponse(render("post_done.html", lines=list(map(query.voice.say, said))))


def _shown(outcome: Outcome, query: Query) -> str:
    can_log = may_write(query) and bool(query["after"])
    return render("diagnosis.html", blocks=outcome.blocks(), can_log=can_log, voice=query.voice)


add_routes(
    router, "diagnose", lambda inputs: diagnose.run(inputs).outcome(), diagnose.FIELDS, "xlsx", shown=_shown
)


def _form(query: Query) -> Form:
    voice, form = query.voice, job_form(query)
    symptoms = {each.name: voice(each.label) for each in diagnose.symptoms()}
    failure = [
        Control("part_number", voice("field.part_number"), voice("diagnose.hint_part_number")),
        Control("symptom", voice("diagnose.symptom"), options=symptoms),
        Control("after", voice("diagnose.after"), voice("diagnose.hint_after")),
    ]
    own = area_labels(voice.language, "diagnose")

    def hinted(controls: Sequence[Control]) -> list[Control]:
        """These describe the punch that failed, and not one that is wanted."""
        return [replace(each, hint=own.get(f"hint_{each.name}", each.hint)) for each in controls]

    return Form([*failure, *hinted(form.leading)], {name: hinted(each) for name, each in form.folded.items()})


@router.get("/diagnose")
def diagnose_page(query: Asked) -> Response:
    return page(query, "diagnose", "diagnose", _form(query), example=_EXAMPLE)


@router.post("/view/log-failure")
@router.post(_LOG_AGAIN)
async def log(query: Asked) -> Response:
    query.allow(*diagnose.FIELDS)

    def work(_: Upload) -> Response:
        path = shop_file_to_write(query).with_name(LOG_NAME)
        diagnosed = diagnose.run(query.inputs)
        if query.request.url.path != _LOG_AGAIN and (row := row_holding(diagnosed, path)):
            lines = [query.voice("diagnose.already_logged", row=row, file=str(path))]
            again = _LOG_AGAIN, query.voice("diagnose.log_again")
            return HTMLResponse(render("post_done.html", lines=lines, next_post=again))
        make_folder(path)
        return done(log_failure(diagnosed, path), query)

    return await query.in_turn(work)
