"""The application: routes behind the guards."""

from pathlib import Path

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response

from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.web.replies import refusal
from advisor.web.serving.guards import Guards
from advisor.web.serving.server import IDENTITY_PATH
from advisor.web.serving.uploads import Uploads
from advisor.web.tabs import ROUTERS, TABS
from advisor.workbench.live_shop import LiveShop
from advisor.workflows.setup import Setup

# Not from Windows' registry, which may call a script text/plain. A browser then refuses to run it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_FILES = {
    path.name: path for path in (Path(__file__).parent / "static").iterdir() if path.suffix in _MEDIA_TYPES
}


async def _static_file(name: str) -> Response:
    """A name is looked up and never made into a path, which Windows may refuse."""
    if name not in _FILES:
        raise HTTPException(404)
    return Response(_FILES[name].read_bytes(), media_type=_MEDIA_TYPES[_FILES[name].suffix])


def create_app(
    shop: Setup | LiveShop, host: str = "127.0.0.1", language: Language | None = None, identity: str = ""
) -> FastAPI:
    """With no `language`, each browser gets its own. A second start knows this page by its `identity`."""
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    app.state.shop = shop if isinstance(shop, LiveShop) else LiveShop(shop)
    app.state.host, app.state.language, app.state.uploads, app.state.tabs = host, language, Uploads(), TABS
    for router in ROUTERS:
        app.include_router(router)
    app.get("/static/{name}")(_static_file)
    app.get(IDENTITY_PATH)(lambda: PlainTextResponse(identity))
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
            key = "web.wrong_method" if error.status_code == 405 else "web.no_route"
            return refusal(request, InputError(key))
        case MemoryError():
            return refusal(request, InputError("output.memory"))
    return refusal(request, InputError("web.internal", cause=repr(error)))
