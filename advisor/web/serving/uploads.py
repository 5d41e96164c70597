"""A file sent as a request's body. It is held in memory, and only while its request lasts."""

import asyncio
import re
from collections.abc import Callable

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.workflows.inputs import Upload

MEGABYTE = 1024 * 1024
MAX_UPLOAD_BYTES = 64 * MEGABYTE
MAX_UPLOADS_HELD = 8


def too_large() -> InputError:
    return InputError("web.too_large", limit=MAX_UPLOAD_BYTES // MEGABYTE)


async def _read(request: Request) -> Upload:
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > MAX_UPLOAD_BYTES:
        raise too_large()
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise InputError("web.raw_body")
    data = bytearray()
    async for piece in request.stream():
        if len(data) + len(piece) > MAX_UPLOAD_BYTES:
            raise too_large()
        data += piece
    name = re.split(r"[\\/]", request.query_params.get("name", ""))[-1][:255]
    return Upload(name or "upload", bytes(data))


class Uploads:
    """Works on one file at a time, in a thread, so that the form keeps answering."""

    def __init__(self) -> None:
        self._turn, self._held = asyncio.Lock(), 0

    async def answer(self, request: Request, work: Callable[[Upload], Response]) -> Response:
        if self._held >= MAX_UPLOADS_HELD:
            raise InputError("web.busy")
        self._held += 1
        try:
            upload = await _read(request)
            async with self._turn:
                if await request.is_disconnected():  # the page has since asked something newer
                    raise ClientDisconnect
                return await run_in_threadpool(work, upload)
        finally:
            self._held -= 1
