"""The application: routes behind the guards."""

from pathlib import Path

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.staticfiles import StaticFiles

from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.web.replies import refusal
from advisor.web.serving.guards import Guards
from advisor.web.serving.uploads import Uploads
from advisor.web.tabs import TABS
from advisor.workflows.setup import Setup


def create_app(setup: Setup, host: str = "127.0.0.1", language: Language | None = None) -> FastAPI:
    """With no `language`, each browser gets its own."""
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    app.state.setup, app.state.language, app.state.uploads = setup, language, Uploads()
    app.state.tabs = TABS
    for tab in TABS:
        for router in tab.routers:
            app.include_router(router)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    app.add_middleware(Guards, listening_on=host)
    for kind in (InputError, HTTPException, ClientDisconnect, MemoryError, Exception):
        app.add_exception_handler(kind, _refuse)
    return app


def _refuse(request: Request, error: Exception) -> Response:
    match error:
        case InputError():
            return refusal(request, error)
        case ClientDisconnect():
            return Response(status_code=400)
        case HTTPException():
            return refusal(
                request, InputError("web.wrong_method" if error.status_code == 405 else "web.no_route")
            )
        case MemoryError():
            return refusal(request, InputError("output.memory"))
    return refusal(request, InputError("web.internal", cause=repr(error)))
