"""Lane and Dayton numbers, read into dimensions."""

import re
from functools import cache
from typing import NamedTuple

from advisor.bundled_tables import load_table
from advisor.catalog.makers.misumi import NUMBER, read_fields, tidied
from advisor.language.errors import InputError
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.model.units import INCH
from advisor.shop.punch_steels import find_steel

_STEEL = r"(?:-?(A2|D2|M2|M4)(?![\d.]))?"
# Shank, tip length and length; Dayton runs the last two together.
_METRIC = re.compile(rf"([A-Z]+)(\d\d?)-(\d\d|\d(?=-))-?({NUMBER}){_STEEL}(.*?){_STEEL}")
# Shank and length in hundredths of an inch, with a letter for the tip length between them.
_INCH = re.compile(rf"([A-Z]+)(\d{{2,3}})-?([A-Z])(\d{{3}}){_STEEL}(.*?){_STEEL}")


class ForeignNumber(NamedTuple):
    """In mm. What the number does not say is None."""

    text: str
    maker: str
    verified: bool
    style: Style
    shape: Shape
    steel: int | None
    shank: float
    tip_length: float | None
    length: float
    tip: float | None
    width: float | None
    radius: float | None
    unread: tuple[str, ...]

    def __str__(self) -> str:
        return self.text


@cache
def _codes() -> dict[str, list[str]]:
    table = load_table("catalog/other_makers.csv", key=["code"])
    return {
        code: rest
        for code, *rest in table[["code", "maker", "form", "style", "shape", "verified"]].to_numpy()
    }


def parse_foreign(typed: str) -> ForeignNumber | None:
    """None unless the number starts with another maker's code.

    >>> number = parse_foreign("APX 13-1371 M2 P10.1")
    >>> number.shank, number.tip_length, number.length, number.tip
    (13.0, 13.0, 71.0, 10.1)
    """
    text = tidied(typed)
    code = re.match(r"[A-Z]+(?=\d)", text)
    if not code or code[0] not in _codes():
        return None
    maker, form, style, shape, verified = _codes()[code[0]]
    found = (_METRIC if form == "metric" else _INCH).fullmatch(text)
    if not found or not all(float(found[at]) for at in (2, 4)) or found[3].strip("0") == "":
        raise InputError("parts.foreign_unreadable", value=typed, maker=maker)
    fields = read_fields(found[6], typed)
    size = 1.0 if form == "metric" else INCH
    tip, width, radius = (
        round(float(fields.pop(name)) * size, 6) if name in fields else None for name in "PWR"
    )
    steel = found[5] or found[7]
    if form == "metric":
        shank, tip_length, length = float(found[2]), float(found[3]), float(found[4])
    else:  # 37 is 0.375 in: the code is the sixteenths, cut short
        shank, tip_length, length = round(int(found[2]) * 0.16) / 16 * INCH, None, int(found[4]) / 100 * INCH
    return ForeignNumber(
        text=" ".join(typed.upper().split()),
        maker=maker,
        verified=verified == "yes",
        style=Style[style.upper()],
        shape=Shape[shape.upper()],
        steel=find_steel(steel) if steel else None,
        shank=round(shank, 6),
        tip_length=tip_length,
        length=round(length, 6),
        tip=tip,
        width=width,
        radius=radius,
        unread=tuple(letters + number for letters, number in fields.items()),
    )
