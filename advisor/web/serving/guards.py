"""Keeps other web sites out, and tells the browser to run nothing but our own files."""

import ipaddress
import re
import socket

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from advisor.language.errors import InputError
from advisor.web.replies import refusal

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def is_ours(host_header: str, listening_on: str) -> bool:
    """Another site can point its own name at this machine, but not an address or this machine's name."""
    if not (found := _HOST.fullmatch(host_header.lower())):
        return False
    name = found[1] or found[2]
    if is_loopback(name) or is_loopback(listening_on):
        return is_loopback(name)
    machine = socket.gethostname().lower()
    return _address(name) is not None or name in (listening_on.lower(), machine, f"{machine}.local")


def is_local(request: Request) -> bool:
    """Whether a browser may change the shop's files: it is on this computer, and the page is not shared."""
    relayed = any(name in request.headers for name in ("forwarded", "x-forwarded-for", "via"))
    sender = request.client.host if request.client else ""
    return is_loopback(request.app.state.host) and is_loopback(sender) and not relayed


def require_local(request: Request) -> None:
    if not is_local(request):
        raise InputError("web.read_only")


class Guards:
    def __init__(self, app: ASGIApp, listening_on: str) -> None:
        self.app, self.listening_on = app, listening_on

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = self.app
        if scope["type"] == "http" and (fault := self._fault(request := Request(scope))):
            answer = refusal(request, fault)
        await answer(scope, receive, send_with_headers)

    def _fault(self, request: Request) -> InputError | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if not is_ours(host, self.listening_on):
            return InputError("web.wrong_host", value=host)
        if origin is not None and origin.lower() != f"http://{host.lower()}":
            return InputError("web.wrong_origin", value=origin)
        return None
