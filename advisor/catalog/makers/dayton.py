"""Dayton's numbers, metric as in `APX 13-1371 M2 P10.1` and inch as in `KPX 37-S250 P.250`."""

import re
from dataclasses import replace
from functools import cache

import numpy as np

from advisor.catalog.makers import callouts
from advisor.catalog.makers.spelling import families_of, letters_of
from advisor.catalog.punch_spec import Maker, PunchSpec
from advisor.catalog.sizing import Sizing
from advisor.language.errors import InputError
from advisor.language.words import plain
from advisor.model.arrays import HAIR
from advisor.model.shapes import Shape
from advisor.model.units import INCH

# L has 0.02 in corners, which count as sharp. J is a D-shape and B a blank. T and A are pilots.
_SHAPES = {
    **{"X": Shape.ROUND, "O": Shape.OBLONG, "R": Shape.RECTANGLE, "K": Shape.ROUNDED, "H": Shape.FLATTED},
    **{"L": Shape.RECTANGLE, "J": None, "B": None, "T": Shape.ROUND, "A": Shape.ROUND},
}
_PILOTS = "TA"
# A shank's code is its size in hundredths of an inch, cut short: 37 is 3/8 in.
_SIXTEENTHS = (*range(2, 8), *range(8, 16, 2), *range(16, 45, 4))
INCH_SHANKS = {count * 100 // 16: round(count / 16 * INCH, 6) for count in _SIXTEENTHS}
# The letter S is "standard for the shank", a length that our source does not give.
TIP_LETTERS = {"B": 19.05, "C": 25.4, "D": 31.75, "E": 38.1}
_INCH = re.compile(rf"([A-Z]+)(\d{{2,3}})-?([S{''.join(TIP_LETTERS)}])(\d{{3}}){callouts.TAIL}")
# MISUMI joins its fields with dashes, and some of its codes and their misspellings are also Dayton's.
_JOINED = re.compile(r"[A-Z]+\d+-(?:LC)?[\d.]+(?:-[A-Z]+[\d.]*)*")


def read(typed: str, _: object) -> PunchSpec | None:
    """
    >>> spec = read("APX 13-1371 M2 P10.1", None)
    >>> spec.shank, spec.tip_length, spec.length, spec.tip
    (13.0, 13.0, 71.0, 10.1)
    """
    if (meaning := callouts.meaning_of(typed, DAYTON, _SHAPES)) is None:
        return None
    if not callouts.has_tip_length(meaning):
        pattern, example = callouts.WITHOUT_TIP, "KDX 50-100 P.260" if meaning.inch else "ADX 13-25 P5.2"
    elif meaning.inch:
        pattern, example = _INCH, "KPX 37-C250 M2 P.250"
    else:
        pattern, example = callouts.METRIC, "APX 13-1371 M2 P10.1"
    joined = _JOINED.fullmatch(plain(typed).upper())
    try:
        found = callouts.matched(pattern, typed, DAYTON, example)
    except InputError:
        if joined:
            return None
        raise
    if found[1][-1] in _PILOTS and meaning.kind == "punch":
        meaning = meaning._replace(kind="pilot", style=None)
    unit = INCH if meaning.inch else 1.0
    spec = callouts.callout(found, typed, DAYTON, meaning, unit)
    if joined and pattern is callouts.WITHOUT_TIP and not spec.steel:
        return None
    if meaning.inch:
        if spec.shank not in INCH_SHANKS:
            if joined:
                return None
            raise InputError("parts.inch_shank", value=typed, codes=list(INCH_SHANKS))
        shank, length = INCH_SHANKS[int(spec.shank)], round(spec.length / 100 * INCH, 6)
        spec = spec._replace(shank=shank, length=length, tip_length=TIP_LETTERS.get(found[3]))
    return _altered(spec, unit)


def _altered(spec: PunchSpec, unit_mm: float) -> PunchSpec:
    """XB and XBR set the tip length, and XL a shorter length."""
    for field in spec.kept:
        letters = letters_of(field)
        size = round(float(field.removeprefix(letters) or 0) * unit_mm, 6)
        rest = tuple(other for other in spec.kept if other != field)
        if letters in ("XB", "XBR"):
            spec = spec._replace(tip_length=size, bc=True, kept=rest)
        elif letters == "XL" and spec.length / 2 < size <= spec.length:
            spec = spec._replace(length=size)
    return spec


def inches(size_mm: float) -> str:
    """
    >>> inches(6.35), inches(30.1625)
    ('.250', '1.1875')
    """
    return f"{size_mm / INCH:.4f}".removesuffix("0").removeprefix("0")


def is_inch(code: str) -> bool:
    family = families_of(DAYTON.name).get(code[:-1])
    return family is not None and family.inch


def write(spec: PunchSpec) -> str:
    """
    >>> write(PunchSpec(DAYTON, "KPX", 9.525, 63.5, 6.35, tip_length=25.4, steel="M2"))
    'KPX 37-C250 M2 P.250'
    """
    if not spec.in_inches:
        return callouts.write_metric(spec, "")
    tip_length = spec.tip_length or 0.0
    letter = next((name for name, size in TIP_LETTERS.items() if abs(size - tip_length) < HAIR), None)
    if letter is None and spec.bc:
        letter = next((name for name, size in TIP_LETTERS.items() if size > tip_length), "E")
        spec = spec._replace(kept=(f"XB{inches(tip_length)}", *spec.kept))
    letter = (letter or "S") if callouts.has_tip_length(families_of(DAYTON.name)[spec.code[:-1]]) else ""
    shank = int(spec.shank / INCH * 100 + 0.01)
    return callouts.write_callout(spec, f"{shank}-{letter}{spec.length / INCH * 100:03.0f}", inches)


@cache
def sizing() -> Sizing:
    """XB's limits were not found in print. These keep it within the lettered tips, on an inch of shank."""
    longest = np.array([[0.0, max(TIP_LETTERS.values())]])
    return replace(
        callouts.unaltered(),
        length_step_mm=0.01 * INCH,
        least_cut_tip_mm=0.1 * INCH,
        round_body_mm=INCH,
        shaped_body_mm=INCH,
        longest_tips={"round": longest, "shaped": longest},
    )


DAYTON = Maker(
    "Dayton",
    read,
    write,
    sizing,
    seating_codes=("XT", "XH", "XD"),
    default_steel="A2",
    is_inch=is_inch,
    no_button="catalogs.no_dayton_button",
    other_names=("デイトン",),
)
