"""A workflow's two routes: `/view/<name>` answers the page, and `/api/<name>` gives JSON or a file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from fastapi import APIRouter
from starlette.responses import HTMLResponse, JSONResponse, Response, StreamingResponse

from advisor.language.errors import InputError
from advisor.web.query import Asked, Query
from advisor.web.replies import download
from advisor.workflows.inputs import Inputs, Upload
from advisor.workflows.outcome import Outcome

_READING = ("name", "sheet", "encoding", "column", "calc_sheets")
Shown = Callable[[Outcome, Query], str]


def _as_html(outcome: Outcome, query: Query) -> str:
    return outcome.as_html(query.voice)


def _reply(
    run: Callable[[Inputs], Outcome], query: Query, kinds: Sequence[str], *, of_upload: bool = False
) -> Response:
    kind, inputs = query.choice("format", ("json", *kinds)), query.inputs
    if kind and kind != "json":
        outcome, ending = run(inputs), "-layout" if kind == "dxf" else "-report"
        if kind not in outcome.files:
            raise InputError("calibration.nothing_written")
        stem, _, suffix = kind.rpartition(".")
        return download(outcome.file(kind), stem or outcome.name + (ending if of_upload else ""), suffix)
    # Scripts rely on a route's JSON being its command's, word for word.
    voice = replace(inputs.setup.voice, surface="command")
    record = run(replace(inputs, setup=replace(inputs.setup, voice=voice))).record()
    if isinstance(record, dict):
        return JSONResponse(record)
    return StreamingResponse(record, media_type="application/json")


def add_routes(
    router: APIRouter,
    name: str,
    run: Callable[[Inputs], Outcome],
    fields: Sequence[str],
    *kinds: str,
    shown: Shown = _as_html,
) -> None:
    """`kinds` are those of the outcome's files that may be downloaded."""

    @router.get(f"/view/{name}")
    def view(query: Asked) -> Response:
        return HTMLResponse(shown(run(query.inputs), query))

    @router.get(f"/api/{name}")
    def api(query: Asked) -> Response:
        query.allow(*fields, *(["format"] if kinds else []))
        return _reply(run, query, kinds)


def add_upload_routes(
    router: APIRouter,
    name: str,
    run: Callable[[Upload, Inputs], Outcome],
    fields: Sequence[str],
    *kinds: str,
    shown: Shown = _as_html,
) -> None:
    """The same for a workflow that reads a file, which is the request's body."""

    @router.post(f"/view/{name}")
    async def view(query: Asked) -> Response:
        return await query.in_turn(lambda upload: HTMLResponse(shown(run(upload, query.inputs), query)))

    @router.post(f"/api/{name}")
    async def api(query: Asked) -> Response:
        query.allow(*fields, *_READING, "format")
        return await query.in_turn(lambda upload: _reply(partial(run, upload), query, kinds, of_upload=True))
