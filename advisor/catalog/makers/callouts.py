"""The kind of number that Dayton and Lane share: a code, the sizes, the steel, then P, W and R."""

import re
from collections.abc import Callable, Mapping

from advisor.catalog.makers.misumi import sizing
from advisor.catalog.makers.spelling import NUMBER, families_of, read_fields, tidied
from advisor.catalog.punch_spec import CodeMeaning, Maker, PunchSpec
from advisor.catalog.sizing import Sizing
from advisor.language.errors import InputError
from advisor.language.words import plain
from advisor.model.shapes import Shape

# Lane and Punch Industry letter their shapes alike.
SHAPE_LETTERS = {"R": Shape.ROUND, "S": Shape.RECTANGLE, "H": Shape.ROUNDED, "O": Shape.OBLONG}
_STEELS = ("A2", "D2", "M2", "M4", "PS4", "PS")
_STEEL = rf"(?:-?({'|'.join(_STEELS)})(?![\d.]))?"
TAIL = rf"{_STEEL}(.*?){_STEEL}"
# Shank, tip length and length; Dayton runs the last two together.
METRIC = re.compile(rf"([A-Z]+)(\d\d?)-([89]|\d\d|\d(?=-))-?({NUMBER}){TAIL}")
# A die or a straight punch has no tip length.
WITHOUT_TIP = re.compile(rf"([A-Z]+)(\d{{1,3}})-()({NUMBER}){TAIL}")


def meaning_of(typed: str, maker: Maker, shapes: Mapping[str, Shape | None]) -> CodeMeaning | None:
    """None unless the number starts with one of the maker's codes."""
    code = re.match(r"([A-Z]+)([A-Z])(?=\d)", tidied(typed))
    family = code and code[2] in shapes and families_of(maker.name).get(code[1])
    return family._replace(shape=shapes[code[2]]) if code and family else None


def has_tip_length(meaning: CodeMeaning) -> bool:
    return meaning.kind != "button_die" and not meaning.no_tip


def matched(pattern: re.Pattern[str], typed: str, maker: Maker, example: str) -> re.Match[str]:
    found = pattern.fullmatch(tidied(typed))
    if not found or not all(float(found[at]) for at in (2, 4)) or re.fullmatch("0+", found[3]):
        raise InputError("parts.foreign_unreadable", value=typed, maker=maker.name, example=example)
    return found


def callout(
    found: re.Match[str], typed: str, maker: Maker, meaning: CodeMeaning, unit_mm: float = 1.0
) -> PunchSpec:
    """With the shank, the length and a tip length in figures as they are written."""
    fields = read_fields(found[6], typed)
    tip, width, radius = (
        round(float(fields.pop(name)) * unit_mm, 6) if name in fields else None for name in "PWR"
    )
    return PunchSpec(
        *(maker, found[1], float(found[2]), float(found[4]), tip, width, radius),
        tip_length=float(found[3]) if found[3].isdecimal() else None,
        kept=tuple(letters + number for letters, number in fields.items()),
        steel=found[5] or found[7],
        meaning=meaning,
        typed=plain(typed).upper(),
    )


def with_steel(spec: PunchSpec, steel: str) -> PunchSpec | None:
    """With the steel before its P. None unless it is a callout that names no steel, and could name this."""
    if spec.steel or not (spec.code and spec.typed) or steel not in _STEELS:
        return None
    sizes, *tip = re.split(r"[ ,-]+(?=P ?=? ?[\d.])", spec.typed, maxsplit=1)
    return spec._replace(steel=steel, typed=" ".join((sizes, steel, *tip)))


def write_callout(spec: PunchSpec, sizes: str, figure: Callable[[float], str] = "{:g}".format) -> str:
    outline = zip("PWR", (spec.tip, spec.width, spec.radius), strict=True)
    tip = [name + figure(size) for name, size in outline if size]
    return " ".join(filter(None, (spec.code, sizes, spec.steel, *tip, *spec.kept)))


def write_metric(spec: PunchSpec, between_lengths: str) -> str:
    tip_length = f"{spec.tip_length:02g}{between_lengths}" if spec.tip_length else ""
    return write_callout(spec, f"{spec.shank:g}-{tip_length}{spec.length:g}")


def unaltered() -> Sizing:
    """No steps or alterations were found in print, so MISUMI's steps stand in and nothing is altered."""
    return Sizing(sizing().tip_step_mm, sizing().length_step_mm, sizing().shaped_land_mm)
