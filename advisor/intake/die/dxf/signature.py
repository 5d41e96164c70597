"""Tell a drawing by its first bytes, whatever the file is called."""

import re

BINARY_DXF = b"AutoCAD Binary DXF\r\n\x1a\x00"
# A byte-order mark and comments (group code 999) may come before the first section.
_MARK = rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*+"
_START = rb"0+[ \t]*+[\r\n]\s*+SECTION\s"
_ASCII_DXF = re.compile(_MARK + rb"(?:999[ \t]*[\r\n](?s:.*?)[\r\n][ \t]*+)?" + _START)
_DWG = re.compile(rb"AC10\d\d\x00")


def is_dxf(data: bytes) -> bool:
    """Whether this is a DXF file, ASCII or binary."""
    # Without its zero bytes, the start of a UTF-16 file reads as ASCII.
    return data.startswith(BINARY_DXF) or _ASCII_DXF.match(data[:65536].replace(b"\0", b"")) is not None


def is_dwg(data: bytes) -> bool:
    return _DWG.match(data) is not None
