"""The routes that take a file: a job sheet, an order list, or a die's drawing or hole table."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePosixPath

from fastapi import APIRouter
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response, StreamingResponse

from advisor.export.blocks import Block, Lines
from advisor.export.formats.html import render
from advisor.export.job.calc_sheet import calculation_sheets, left_out
from advisor.export.job_list.order_sheet import order_page
from advisor.export.job_list.report import Report
from advisor.intake.rows import Entries
from advisor.intake.spreadsheets.limits import MEGABYTE
from advisor.intake.table import ReadOptions, Upload
from advisor.language.errors import InputError
from advisor.model.fields import JOB_FIELDS
from advisor.web import uploads
from advisor.web.asked import Asked
from advisor.web.forms import file_form
from advisor.web.pages import page
from advisor.web.replies import download
from advisor.workflows.die import DieResult, run_die
from advisor.workflows.lists import Listed, chosen_rows, json_pieces, run_batch, run_order

router = APIRouter()

_LIST_FIELDS = tuple(name for name in JOB_FIELDS if name != "id")
_OF_ONE_HOLE = ("hole", "shape", "radius", "quantity")
_DIE_FIELDS = ("blank", "press", "layer", "drawing_units")
FIELDS = {
    "batch": _LIST_FIELDS,
    "order": _LIST_FIELDS,
    "die": (*(name for name in _LIST_FIELDS if name not in _OF_ONE_HOLE), *_DIE_FIELDS),
}
_MOST_ROWS = 200


@router.get("/file")
def file_page(request: Request) -> Response:
    asked = Asked(request)
    voice, limit = asked.voice, uploads.MAX_UPLOAD_BYTES
    kind = asked["kind"] if asked["kind"] in FIELDS else "batch"
    return page(
        asked,
        "file",
        kind,
        file_form(request.app.state.setup.shop, voice),
        "file_page.html",
        kinds=FIELDS,
        only={
            name: [each for each in FIELDS if name in FIELDS[each]] for name in (*_OF_ONE_HOLE, *_DIE_FIELDS)
        },
        limit=limit,
        too_large=uploads.too_large().text(voice),
        drop_kinds=voice("web.drop_kinds", limit=limit // MEGABYTE),
    )


def _run(asked: Asked, kind: str, upload: Upload) -> tuple[Listed | DieResult, list[int]]:
    """The result, and the rows that are to have a calculation sheet."""
    given, setup = asked.given(FIELDS[kind]), asked.setup
    options = ReadOptions.typed(asked["sheet"], asked["encoding"], asked.each("column"), "column")
    result: Listed | DieResult
    if kind == "die":
        given = Entries({**given.values, "layer": ",".join(asked.each("layer"))}, given.units)
        result = run_die(upload, given, options, setup)
    else:
        result = (run_batch if kind == "batch" else run_order)(upload, given, options, setup)
    try:
        return result, chosen_rows(result.report.results, asked["calc_sheets"] or None)
    except InputError as error:
        raise error.at(error.field) from None


def _list_blocks(report: Report) -> Sequence[Block]:
    voice = report.voice
    order = order_page(report.results, report.bought, voice).blocks
    return [
        *report.summary(_MOST_ROWS),
        *(order if len(report.bought.lines) <= _MOST_ROWS else []),
        Lines([voice.say(each) for each in report.origin.columns_read], voice("report.reading")),
    ]


def _view(asked: Asked, kind: str, upload: Upload) -> Response:
    result, rows = _run(asked, kind, upload)
    voice, downloads = asked.voice, {"xlsx": "web.download_workbook"}
    if isinstance(result, DieResult):
        (title, *rest), plan = result.blocks, Markup(result.plan_svg())  # which escapes its own text
        downloads["dxf"] = "web.download_dxf"
    else:
        (title, *rest), plan = _list_blocks(result.report), None
        downloads["csv"] = "web.download_csv"
    lacking = Lines([voice.say(each) for each in left_out(result.report.results, rows, voice)])
    return HTMLResponse(
        render("results.html", blocks=[title, lacking, *rest], plan=plan, downloads=downloads, voice=voice)
    )


def _api(asked: Asked, kind: str, upload: Upload) -> Response:
    wanted = asked.choice("format", ("json", "xlsx", "dxf" if kind == "die" else "csv"))
    result, rows = _run(asked, kind, upload)
    report, stem = result.report, PurePosixPath(upload.name).stem
    match result, wanted:
        case Listed() as listed, "xlsx":
            return download(listed.workbook(calc_rows=rows), f"{stem}-report", "xlsx")
        case Listed() as listed, "csv":
            return download(listed.csv(), f"{stem}-report", "csv")
        case DieResult() as die, "xlsx":
            working = calculation_sheets(report.results, rows, report.voice)
            return download(die.workbook(working), f"{stem}-report", "xlsx")
        case DieResult() as die, "dxf":
            return download(die.dxf(), f"{stem}-layout", "dxf")
    beside = {"die": result.record} if isinstance(result, DieResult) else {}
    return StreamingResponse(json_pieces(report, **beside), media_type="application/json")


def _add_routes(kind: str) -> None:
    @router.post(f"/view/{kind}")
    async def view(request: Request) -> Response:
        queue: uploads.Uploads = request.app.state.uploads
        return await queue.answer(request, partial(_view, Asked(request), kind))

    @router.post(f"/api/{kind}")
    async def api(request: Request) -> Response:
        asked = Asked(request)
        asked.allow(*FIELDS[kind], "name", "sheet", "encoding", "column", "calc_sheets", "format")
        queue: uploads.Uploads = request.app.state.uploads
        return await queue.answer(request, partial(_api, asked, kind))


for _kind in FIELDS:
    _add_routes(_kind)
