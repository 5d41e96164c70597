"""Punch Industry's button dies, as in `GBPR13-5-30-P7.00`: outside diameter, land, length and opening."""

import re

from advisor.catalog.makers import callouts
from advisor.catalog.makers.spelling import NUMBER, hundredths
from advisor.catalog.punch_spec import Maker, PunchSpec

_BUTTON = re.compile(rf"([A-Z]+)(\d\d?)-(\d\d?)-({NUMBER}){callouts.TAIL}")


def read(typed: str, _: object) -> PunchSpec | None:
    if (meaning := callouts.meaning_of(typed, PUNCH_INDUSTRY, callouts.SHAPE_LETTERS)) is None:
        return None
    found = callouts.matched(_BUTTON, typed, PUNCH_INDUSTRY, "GBPR13-5-30-P7.00")
    return callouts.callout(found, typed, PUNCH_INDUSTRY, meaning)._replace(typed="")


def write(spec: PunchSpec) -> str:
    """The land stands where a punch has its tip length."""
    sizes = [f"{size:g}" for size in (spec.shank, spec.tip_length, spec.length) if size]
    outline = zip("PWR", (spec.tip, spec.width, spec.radius), strict=True)
    opening = [name + hundredths(size) for name, size in outline if size]
    return spec.code + "-".join(filter(None, (*sizes, spec.steel, *opening, *spec.kept)))


PUNCH_INDUSTRY = Maker("Punch Industry", read, write, callouts.unaltered)
