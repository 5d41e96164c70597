"""Listening, and running the application until Ctrl+C."""

import errno
import mimetypes
import socket
from contextlib import suppress

import uvicorn
from fastapi import FastAPI

from advisor.language.errors import InputError

USUAL_PORT = 8765


def listen(host: str, port: int | None) -> socket.socket:
    """With no port named: the usual one, or any free one if that is taken."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, USUAL_PORT if port is None else port), family=family)
    except OverflowError:
        raise InputError("web.port_range", value=port).at("--port") from None
    except (OSError, TypeError) as error:  # TypeError is a name that cannot be encoded
        if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
            raise InputError("web.not_this_machine", value=host).at("--host") from None
        if port is None:
            return listen(host, 0)
        raise InputError("web.port_taken", port=port).at("--port") from None


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def server_for(app: FastAPI) -> uvicorn.Server:
    # Windows' registry may call a script text/plain, which a browser then refuses to run.
    for suffix, kind in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
        mimetypes.add_type(kind, suffix)
    # No access log: an address holds the user's job.
    config = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        ws="none",
        lifespan="off",
        proxy_headers=False,
        server_header=False,
    )
    return uvicorn.Server(config)


def run(app: FastAPI, listener: socket.socket) -> None:
    with listener, suppress(KeyboardInterrupt):
        server_for(app).run([listener])
