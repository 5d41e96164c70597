"""Open a DXF held in memory."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager

from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.tagger import binary_tags_loader

from advisor.intake.die.dxf.signature import BINARY_DXF, is_dwg, is_dxf
from advisor.language.errors import InputError

MOST_MEGABYTES = 20

# Without a handler, ezdxf's remarks about handles and styles would be printed on the user's terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@contextmanager
def refusing_damage() -> Iterator[None]:
    """On a damaged file ezdxf raises almost anything: ValueError, IndexError, StopIteration, struct.error."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError("drawing.damaged") from error


def open_document(data: bytes) -> Drawing:
    """Strictly: ezdxf's recovery mode drops what it cannot read, and that could be a hole."""
    if is_dwg(data):
        raise InputError("drawing.dwg")
    if not is_dxf(data):
        raise InputError("drawing.not_dxf")
    if len(data) > MOST_MEGABYTES * 1e6:
        raise InputError("drawing.too_large", size=len(data) / 1e6, limit=MOST_MEGABYTES)
    with refusing_damage():
        if data.startswith(BINARY_DXF):
            return Drawing.load(binary_tags_loader(data))
        return Drawing.read(io.StringIO(_text(data).lstrip(), newline=None))


def _text(data: bytes) -> str:
    # Many programs write UTF-8 whatever code page their header names.
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
        header = dxf_stream_info(io.StringIO(data.decode("latin-1"), newline=None))
        return data.decode(header.encoding, errors="replace")


def header_unit_code(document: Drawing, data: bytes) -> int:
    """$INSUNITS, or 0. For a file with no header ezdxf makes one up, so the bytes have the last word."""
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    return code if isinstance(code, int) else 0
