"""The page's scripts and styles. A name is looked up and never made into a path, which Windows may refuse."""

from pathlib import Path

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

# Not from Windows' registry, which may call a script text/plain. A browser then refuses to run it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_FILES = {
    path.name: path
    for path in (Path(__file__).parents[1] / "static").iterdir()
    if path.suffix in _MEDIA_TYPES
}

router = APIRouter()


@router.get("/static/{name}")
async def static_file(name: str) -> Response:
    if name not in _FILES:
        raise HTTPException(404)
    return Response(_FILES[name].read_bytes(), media_type=_MEDIA_TYPES[_FILES[name].suffix])
