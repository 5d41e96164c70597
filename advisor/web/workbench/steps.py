"""A workbench's one route. Its body is a line of JSON, the `Step`, and then the bytes of the user's file."""

from collections.abc import Callable, Mapping
from typing import Any

from fastapi import APIRouter
from starlette.responses import JSONResponse, Response

from advisor.language.errors import InputError
from advisor.language.voice import Voice
from advisor.web.forms import Form
from advisor.web.query import Asked, Query
from advisor.web.replies import download
from advisor.workbench.actions import Step, Work, read_step
from advisor.workbench.units import Typed, as_shown
from advisor.workflows.inputs import Upload
from advisor.workflows.outcome import Outcome, render


def add_step_route(
    router: APIRouter, name: str, kind: type[Step[Work]], take: Callable[[Step[Work], bytes, Query], Response]
) -> None:
    @router.post(f"/view/bench/{name}")
    async def step(query: Asked) -> Response:
        query.allow("format")

        def work(body: Upload) -> Response:
            text, _, data = body.data.partition(b"\n")
            return take(read_step(kind, text), data, query)

        return await query.in_turn(work)


def typed_values(values: Mapping[str, str], query: Query) -> dict[str, Typed]:
    return {name: as_shown(name, text, query.voice) for name, text in values.items()}


def beside_its_field(fault: InputError | None, form: Form, query: Query) -> dict[str, str]:
    if fault is None or fault.field not in [each.name for each in form.controls]:
        return {}
    return {str(fault.field): fault.at(None).text(query.voice)}


def wants_upload_list(query: Query) -> bool:
    return query["format"].partition("/")[0] == "order_csv"


def upload_list_download(outcome: Outcome, query: Query, voice: Voice, warning: str = "") -> Response:
    """`order_csv`, or one maker's `order_csv/MISUMI`. The file has no place to say what it lacks."""
    listed, maker = outcome.upload_list, query["format"].partition("/")[2]
    if listed is None or (maker and maker not in listed.by_maker):
        raise InputError("web.no_route")
    said = filter(None, [warning, *map(voice.say, listed.left_out)])
    name = "-".join(filter(None, (outcome.name, "order", maker)))
    return download(listed.csv(maker or None), name, "csv", "\n".join(said))


def drawn(step: Step[Work], template: str, query: Query, **values: Any) -> Response:
    """What the browser is to hold from now on, and to show."""
    html = render(template, voice=query.voice, view=step.view, work=step.work, **values)
    return JSONResponse(step.model_dump(mode="json", exclude={"action"}) | {"html": html})
