"""A file sent as a request's body. It is held in memory, and only while it is worked on."""

import asyncio
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.workflows.inputs import Upload

MEGABYTE = 1024 * 1024
MAX_UPLOAD_BYTES = 64 * MEGABYTE
MAX_UPLOADS_HELD = 8
LONGEST_PAUSE = 30.0  # seconds between two pieces of a file


def too_large() -> InputError:
    return InputError("web.too_large", limit=MAX_UPLOAD_BYTES // MEGABYTE)


async def _read(request: Request) -> Upload:
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > MAX_UPLOAD_BYTES:
        raise too_large()
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise InputError("web.raw_body")
    data, pieces = bytearray(), request.stream()
    try:
        while piece := await asyncio.wait_for(anext(pieces, b""), LONGEST_PAUSE):
            if len(data) + len(piece) > MAX_UPLOAD_BYTES:
                raise too_large()
            data += piece
    except TimeoutError:
        raise InputError("web.stalled") from None
    name = re.split(r"[\\/]", request.query_params.get("name", ""))[-1][:255]
    return Upload(name or "upload", bytes(data))


def _in_thread(work: Callable[[Upload], Response], upload: Upload) -> Future[Response]:
    """A daemon's thread, so that Ctrl+C does not wait for it."""
    reply: Future[Response] = Future()
    reply.set_running_or_notify_cancel()

    def run() -> None:
        try:
            reply.set_result(work(upload))
        except Exception as error:
            reply.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return reply


async def _unless_abandoned(request: Request, reply: Future[Response]) -> Response:
    """With its body read, all that a request can still receive is the news that its sender has gone."""
    answered, gone = asyncio.wrap_future(reply), asyncio.ensure_future(request.receive())
    try:
        either: list[asyncio.Future[Any]] = [answered, gone]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        if not answered.done():
            raise ClientDisconnect
        return answered.result()
    finally:
        answered.cancel()
        gone.cancel()


class Uploads:
    """Works on one file at a time, in a thread, so that the form keeps answering.

    A thread cannot be stopped. A file whose sender has gone gives up its turn, but counts until it is done.
    """

    def __init__(self) -> None:
        self._turn, self._held = asyncio.Lock(), 0
        self._abandoned: list[Future[Response]] = []

    async def answer(self, request: Request, work: Callable[[Upload], Response]) -> Response:
        self._abandoned = [each for each in self._abandoned if not each.done()]
        if self._held + len(self._abandoned) >= MAX_UPLOADS_HELD:
            raise InputError("web.busy")
        self._held += 1
        try:
            upload = await _read(request)
            async with self._turn:
                if await request.is_disconnected():  # the page has since asked something newer
                    raise ClientDisconnect
                reply = _in_thread(work, upload)
                try:
                    return await _unless_abandoned(request, reply)
                except ClientDisconnect:
                    self._abandoned.append(reply)
                    raise
        finally:
            self._held -= 1
