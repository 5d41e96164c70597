"""Tell a drawing by its first bytes, whatever the file is called."""

import re

BINARY_DXF = b"AutoCAD Binary DXF\r\n\x1a\x00"
# A byte-order mark and comments (group code 999) may come before the first section.
_ASCII_DXF = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:999[ \t]*\r?\n[^\n]*\n[ \t]*)*0[ \t]*\r?\n[ \t]*SECTION\s")
_DWG = re.compile(rb"AC10\d\d\x00")


def is_dxf(data: bytes) -> bool:
    """Whether this is a DXF file, ASCII or binary."""
    return data.startswith(BINARY_DXF) or _ASCII_DXF.match(data[:65536]) is not None


def is_dwg(data: bytes) -> bool:
    return _DWG.match(data) is not None
