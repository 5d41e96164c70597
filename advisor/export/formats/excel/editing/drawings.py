"""Pictures, charts, shapes and buttons. Their corners are tied to cells, so a wider column stretches them."""

import re
from collections.abc import Callable, Iterator

from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

from advisor.export.formats.excel.editing.markup import Area

# A column's width in EMU, by its number from 1.
Widths = Callable[[int], int]

_ANCHOR = re.compile(
    r"(?P<start><(?:\w+:)?from>.*?</(?:\w+:)?from>\s*)"
    r"""(?:(?P<end><(?:\w+:)?to>.*?</(?:\w+:)?to>)|<(?:\w+:)?ext\b[^>]*\scx=["'](?P<width>\d+))""",
    re.DOTALL,
)


def _number(corner: str, name: str) -> int:
    return int(re.findall(rf"[<:]{name}>\s*(-?\d+)", corner)[0])


def _right_edge(anchor: re.Match[str], drawn_on: Widths, widths: Widths) -> tuple[int, int]:
    """The column in which it ends if it keeps its size, and how far into that column."""
    column = _number(anchor["start"], "col") + 1
    if end := anchor["end"]:
        rest = sum(map(drawn_on, range(column, min(_number(end, "col") + 1, MAX_COLUMN))))
        rest += _number(end, "colOff")
    else:
        rest = _number(anchor["start"], "colOff") + int(anchor["width"])
    while column < MAX_COLUMN and rest > widths(column):
        column, rest = column + 1, rest - widths(column)
    return column, rest


def covered_areas(xml: str, widths: Widths) -> Iterator[Area]:
    """One that is tied at a single corner is taken to reach all the way down."""
    for anchor in _ANCHOR.finditer(xml):
        top, left = (_number(anchor["start"], name) + 1 for name in ("row", "col"))
        end = anchor["end"]
        bottom = _number(end, "row") + (_number(end, "rowOff") > 0) if end else MAX_ROW
        yield Area(top, left, bottom, _right_edge(anchor, widths, widths)[0])


def with_sizes_kept(xml: str, before: Widths, after: Widths) -> str:
    def kept(anchor: re.Match[str]) -> str:
        column, offset = _right_edge(anchor, before, after)
        if not anchor["end"] or (column, offset) == _right_edge(anchor, before, before):
            return anchor[0]
        end = re.sub(r"(?<=col>)\s*\d+", str(column - 1), anchor["end"])
        return anchor["start"] + re.sub(r"(?<=colOff>)\s*-?\d+", str(offset), end)

    return _ANCHOR.sub(kept, xml)
