"""Open a DXF or a DWG held in memory."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from advisor.intake.die.child import read_in_child
from advisor.intake.die.dwg.bridge import Bridge
from advisor.intake.die.dwg.decode import decode as decode_dwg
from advisor.intake.die.dxf.cad_file.blemishes import mended
from advisor.intake.die.dxf.reading import BINARY_DXF, is_dwg, is_dxf
from advisor.intake.spreadsheets.formats.codepages import decode
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import FileFormat

MOST_MEGABYTES = 20
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")
_LINE_END = re.compile(r"0([\r\n]+) *SECTION *([\r\n]+)")
_TRAILING_SPACE = re.compile(r"(?<![ \t])[ \t]++(?=\n)")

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


@dataclass(frozen=True)
class CadFile:
    document: Drawing
    # $INSUNITS, or 0.
    unit_code: int
    notes: list[Message]
    format: FileFormat = "dxf"


def open_document(data: bytes) -> CadFile:
    """Not with ezdxf's recovery mode, which drops what it cannot read, and that could be a hole."""
    if is_dwg(data):
        found = read_in_child(decode_dwg, data)
        with refusing_damage():
            bridge = Bridge(found)
        return CadFile(bridge.document, found.unit_code, bridge.doubts(), "dwg")
    if not is_dxf(data):
        raise InputError("drawing.not_dxf")
    if len(data) > MOST_MEGABYTES * 1e6:
        raise InputError("drawing.too_large", size=len(data) / 1e6, limit=MOST_MEGABYTES)
    with refusing_damage():
        if data.startswith(BINARY_DXF):
            return _opened(Drawing.load(binary_tags_loader(data)), b"$INSUNITS" in data, [])
        text, notes = _decoded(data)
        text = _with_plain_line_ends(text)
        try:
            document = _parsed(text)
        except Exception:
            text, lines = mended(text)
            document = _parsed(text)
            notes.append(Message("drawing.blemishes", count=len(lines), line=min(lines, default=1)))
        return _opened(document, "$INSUNITS" in text, notes)


def _opened(document: Drawing, names_unit: bool, notes: list[Message]) -> CadFile:
    # For a file with no header ezdxf makes one up, so the file's own text has the last word.
    code = document.header.get("$INSUNITS", 0) if names_unit else 0
    return CadFile(document, code if isinstance(code, int) else 0, notes)


def _parsed(text: str) -> Drawing:
    # ezdxf would take "CIRCLE " for an unknown kind of entity.
    return Drawing.read(io.StringIO(_TRAILING_SPACE.sub("", text).lstrip()))


def _decoded(data: bytes) -> tuple[str, list[Message]]:
    """Many programs write UTF-8, or the code page of their own Windows, whatever their header says."""
    with suppress(UnicodeDecodeError):
        if b"\0" not in data[:8]:
            return data.decode("utf-8-sig"), []
    named = _CODE_PAGE.search(data[:65536])
    encoding = toencoding(named[1].decode()) if named else "cp1252"
    # The Western code page is every program's default, so it says nothing.
    with suppress(UnicodeDecodeError):
        if encoding != "cp1252":
            return data.decode(encoding), []
    try:
        text, guessed = decode(data, None)
    except InputError:
        return data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="surrogateescape"), []
    if not guessed or (named and text == data.decode(encoding, errors="replace")):
        return text, []
    example = next(line for line in text.splitlines() if not line.isascii())
    return text, [Message("drawing.guessed_code_page", example=example)]


def _with_plain_line_ends(text: str) -> str:
    """The first section shows how lines end. A file that was converted twice has CR CR LF, for one."""
    if (first := _LINE_END.search(text)) and first[1] == first[2]:
        text = text.replace(first[1], "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")
