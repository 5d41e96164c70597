"""Listening, finding a page that is already running, and running the application until Ctrl+C."""

import errno
import http.client
import socket
from contextlib import closing, suppress

import uvicorn
from fastapi import FastAPI

from advisor.language.errors import InputError

USUAL_PORTS = range(8765, 8775)
IDENTITY_PATH = "/view/identity"
# After two quick double-clicks, the first may still be loading the shop's tables.
LONGEST_START = 10.0  # seconds


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OverflowError:
        raise InputError("web.port_range", value=port).at("--port") from None
    except (OSError, TypeError) as error:  # TypeError is a name that cannot be encoded
        if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
            raise InputError("web.not_this_machine", value=host).at("--host") from None
        raise InputError("web.port_taken", port=port).at("--port") from None


def listen_or_find(host: str, port: int | None, identity: str) -> socket.socket | str:
    """A socket to serve on, or the address of a page with this identity that is running already.

    With no port named: the first of the usual ones that no other program has, or else any.
    """
    for each in USUAL_PORTS if port is None else [port]:
        try:
            return listen(host, each)
        except InputError as error:
            if error.reason.code != "port_taken":
                raise
            if _identity_at(host, each) == identity:
                return _address(host, each)
            if port is not None:
                raise
    return listen(host, 0)


def _identity_at(host: str, port: int) -> str | None:
    try:
        with closing(http.client.HTTPConnection(_reachable(host), port, timeout=LONGEST_START)) as connection:
            connection.request("GET", IDENTITY_PATH)
            return connection.getresponse().read(200).decode("ascii", "replace")
    except (OSError, http.client.HTTPException):
        return None


def _reachable(host: str) -> str:
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def _address(host: str, port: int) -> str:
    return f"http://[{_reachable(host)}]:{port}/" if ":" in host else f"http://{_reachable(host)}:{port}/"


def address_of(listener: socket.socket) -> str:
    return _address(*listener.getsockname()[:2])


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Uvicorn would wait for every request, and so for ever for an upload that has stalled."""
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await super().shutdown(sockets)


def server_for(app: FastAPI) -> uvicorn.Server:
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
    return _Server(config)


def run(app: FastAPI, listener: socket.socket) -> None:
    with listener, suppress(KeyboardInterrupt):
        server_for(app).run([listener])
