"""What a drawing is, what a user may say of it, and what reading it gives. It needs no ezdxf."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Part, Point

DRAWING_UNITS = ("mm", "inch", "cm", "m")
# Drawn size to real size, as in "1:2".
RATIO = r"(\d{1,3}(?:\.\d+)?)\s*[:/=]\s*(\d{1,3}(?:\.\d+)?)"

# Points in the part's coordinates, mm. A closed line repeats its first point.
Polyline: TypeAlias = list[Point]
BINARY_DXF = b"AutoCAD Binary DXF\r\n\x1a\x00"
# A byte-order mark and comments (group code 999) may come before the first section.
_MARK = rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*+"
_START = rb"0+[ \t]*+[\r\n]\s*+SECTION\s"
_ASCII_DXF = re.compile(_MARK + rb"(?:999[ \t]*[\r\n](?s:.*?)[\r\n][ \t]*+)?" + _START)
# Its version, or the mark of a drawing that its maker encrypted.
_DWG = re.compile(rb"AC[12][\d.]\d\d\x00|HSKey\.")


@dataclass(frozen=True)
class DrawnLayer:
    name: str
    # None for a layer that was read.
    why_not: Message | None
    lines: list[Polyline]
    # All the lines of a layer that was not read, and the dashed or invisible lines of one that was.
    ignored_lines: list[Polyline]
    # How many small lines were left out to keep the picture light.
    not_shown: int

    @property
    def read(self) -> bool:
        return self.why_not is None


@dataclass(frozen=True)
class Reading:
    part: Part
    # What was assumed, ignored or doubtful. The first says which unit was used.
    notices: list[Message]
    # Works out every layer that has lines, in order of name.
    layers: Callable[[], list[DrawnLayer]]
    # Why the part is empty, when the layers that were read hold nothing to cut. Other layers may.
    refusal: InputError | None = None


def read_scale(typed: object) -> float:
    """The drawn size as a share of the real size. A bare "2" could mean either way round, so it is refused.

    >>> read_scale("1:2"), read_scale("５／１")
    (0.5, 5.0)
    """
    found = re.fullmatch(RATIO, unicodedata.normalize("NFKC", str(typed)).strip())
    if not found or not all(map(float, found.groups())):
        raise InputError("drawing.bad_scale", value=typed)
    return float(found[1]) / float(found[2])


def is_dxf(data: bytes) -> bool:
    """Whether this is a DXF file, ASCII or binary, whatever it is called."""
    # Without its zero bytes, the start of a UTF-16 file reads as ASCII.
    return data.startswith(BINARY_DXF) or _ASCII_DXF.match(data[:65536].replace(b"\0", b"")) is not None


def is_dwg(data: bytes) -> bool:
    return _DWG.match(data) is not None
