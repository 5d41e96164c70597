"""The application: routes behind the guards."""

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response

from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.web.replies import refusal
from advisor.web.serving import static
from advisor.web.serving.guards import Guards
from advisor.web.serving.server import IDENTITY_PATH
from advisor.web.serving.uploads import Uploads
from advisor.web.tabs import TABS
from advisor.workbench.live_shop import LiveShop
from advisor.workflows.setup import Setup


def create_app(
    shop: Setup | LiveShop, host: str = "127.0.0.1", language: Language | None = None, identity: str = ""
) -> FastAPI:
    """With no `language`, each browser gets its own. A second start knows this page by its `identity`."""
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    app.state.shop = shop if isinstance(shop, LiveShop) else LiveShop(shop)
    app.state.host, app.state.language, app.state.uploads, app.state.tabs = host, language, Uploads(), TABS
    for tab in TABS:
        for router in tab.routers:
            app.include_router(router)
    app.include_router(static.router)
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
            return refusal(
                request, InputError("web.wrong_method" if error.status_code == 405 else "web.no_route")
            )
        case MemoryError():
            return refusal(request, InputError("output.memory"))
    return refusal(request, InputError("web.internal", cause=repr(error)))
