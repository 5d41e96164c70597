"""What a user may say about a drawing, and what reading it gives. Light enough to import without ezdxf."""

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
