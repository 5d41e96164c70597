"""The kind of number that Dayton and Lane share: a code, the sizes, the steel, then P, W and R."""

import re
from functools import cache

from advisor.bundled_tables import load_table
from advisor.catalog.makers.misumi import sizing
from advisor.catalog.makers.spelling import NUMBER, read_fields, tidied
from advisor.catalog.punch_spec import CodeMeaning, Maker, PunchSpec
from advisor.catalog.sizing import Sizing
from advisor.language.errors import InputError
from advisor.model.punches import Style
from advisor.model.shapes import Shape

_STEEL = r"(?:-?(A2|D2|M2|M4)(?![\d.]))?"
TAIL = rf"{_STEEL}(.*?){_STEEL}"
# Shank, tip length and length; Dayton runs the last two together.
METRIC = re.compile(rf"([A-Z]+)(\d\d?)-(\d\d|\d(?=-))-?({NUMBER}){TAIL}")


@cache
def codes_of(maker: str) -> dict[str, tuple[str, CodeMeaning]]:
    """Code → ("metric" or "inch", what it means)."""
    table = load_table("catalog/other_makers.csv", key=["code"])
    rows = table[["code", "maker", "form", "style", "shape", "verified"]].to_numpy()
    return {
        code: (form, CodeMeaning(Style[style.upper()], Shape[shape.upper()], verified == "yes"))
        for code, whose, form, style, shape, verified in rows
        if whose == maker
    }


def form_of(typed: str, maker: Maker) -> str | None:
    """None unless the number starts with one of the maker's codes."""
    code = re.match(r"[A-Z]+(?=\d)", tidied(typed))
    return codes_of(maker.name)[code[0]][0] if code and code[0] in codes_of(maker.name) else None


def matched(pattern: re.Pattern[str], typed: str, maker: Maker) -> re.Match[str]:
    found = pattern.fullmatch(tidied(typed))
    if not found or not all(float(found[at]) for at in (2, 4)) or found[3].strip("0") == "":
        raise InputError("parts.foreign_unreadable", value=typed, maker=maker.name)
    return found


def callout(found: re.Match[str], typed: str, maker: Maker, unit_mm: float = 1.0) -> PunchSpec:
    """With the shank and length as they are written, and no tip length."""
    fields = read_fields(found[6], typed)
    tip, width, radius = (
        round(float(fields.pop(name)) * unit_mm, 6) if name in fields else None for name in "PWR"
    )
    return PunchSpec(
        *(maker, found[1], float(found[2]), float(found[4]), tip, width, radius),
        kept=tuple(letters + number for letters, number in fields.items()),
        steel=found[5] or found[7],
        meaning=codes_of(maker.name)[found[1]][1],
        typed=" ".join(typed.upper().split()),
    )


def read_metric(typed: str, maker: Maker) -> PunchSpec:
    found = matched(METRIC, typed, maker)
    return callout(found, typed, maker)._replace(tip_length=float(found[3]))


def write_metric(spec: PunchSpec, between_lengths: str) -> str:
    sizes = f"{spec.shank:g}-{spec.tip_length or 0:02g}{between_lengths}{spec.length:g}"
    tip = [
        f"{name}{size:g}"
        for name, size in zip("PWR", (spec.tip, spec.width, spec.radius), strict=True)
        if size
    ]
    return " ".join(filter(None, (spec.code, sizes, spec.steel, *tip, *spec.kept)))


def unaltered() -> Sizing:
    """No steps or alterations were found in print, so MISUMI's steps stand in and nothing is altered."""
    return Sizing(sizing().tip_step_mm, sizing().length_step_mm, sizing().shaped_land_mm)
