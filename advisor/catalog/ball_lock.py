"""Ball-lock punches: their retainers, and the sheets past which stripping can pull them out."""

import re
from typing import NamedTuple

import numpy as np

from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.makers.spelling import families_of
from advisor.catalog.punch_spec import Maker, PunchSpec
from advisor.catalog.size_tables import table_rows
from advisor.language.voice import Message
from advisor.language.words import plain
from advisor.model.arrays import HAIR, Array, Mask
from advisor.model.punches import Punches, Style
from advisor.model.units import INCH


class Retainer(NamedTuple):
    """With no number, it is ordered by its description."""

    number: str | None
    maker: str
    shank: float
    heavy_duty: bool
    in_inches: bool

    @property
    def identity(self) -> str:
        return self.number or f"{self.maker} {'heavy' if self.heavy_duty else 'light'} {self.shank:g}"

    @property
    def description(self) -> Message:
        """In the maker's unit, whichever the reader uses."""
        shank = f"{self.shank / INCH:.3f} in" if self.in_inches else f"{self.shank:g} mm"
        return Message(f"ball_lock.retainer_{'heavy' if self.heavy_duty else 'light'}", shank=shank)


def is_heavy_duty(maker: Maker, code: str) -> bool:
    family = families_of(maker.name).get(code[:-1])
    return family is not None and family.heavy_duty


def retainer_shanks() -> list[float]:
    return [float(row["D"]) for row in table_rows("retainers") if "punch" in row["holds"]]


def shank_held_by(typed: str) -> float | None:
    """
    >>> shank_held_by("cln-p16"), shank_held_by("SPAS6-50-P3")
    (16.0, None)
    """
    found = re.fullmatch(r"CLN[- ]?P[- ]*(\d{1,3})", plain(typed).upper().strip())
    return float(found[1]) if found else None


def retainer_for(spec: PunchSpec, shank: float) -> Retainer:
    number = f"CLN-P {shank:g}" if shank in retainer_shanks() and spec.maker is USUAL_MAKER else None
    return Retainer(
        number, spec.maker.name, round(shank, 4), is_heavy_duty(spec.maker, spec.code), spec.in_inches
    )


def retainer_room(punches: Punches) -> tuple[Array, Array]:
    """Diameters about each punch's axis: of its retainer's nose, and of all that its body could reach when
    turned. 0 with no ball lock. A shank that the table lacks has the room of the next larger.
    """
    names = ("D", "nose_radius", "to_back", "width")
    shank, nose, back, width = np.array([[row[n] for row in table_rows("retainers")] for n in names], float)
    at = np.minimum(np.searchsorted(shank, punches.shank - HAIR), len(shank) - 1)
    larger, held = np.fmax(punches.shank - shank[-1], 0), punches.style == Style.BALL_LOCK
    return held * (2 * nose[at] + larger), held * (2 * np.hypot(back, width / 2)[at] + larger)


def _ranges(heavy: bool) -> list[tuple[float, ...]]:
    return [
        tuple(float(row[column]) for column in ("most_tensile_mpa", "least_sheet_mm", "most_sheet_mm"))
        for row in table_rows("ball_lock_range")
        if (row["duty"] == "heavy") == heavy
    ]


def in_range(thickness: Array, tensile: Array, is_least: Mask, *, heavy: bool = False) -> Mask:
    """Where the strength `is_least`, real coil is stronger, so a sheet at the limit is past it."""
    within = [
        (tensile <= most + np.where(is_least, -HAIR, HAIR))
        & (thickness >= thinnest - HAIR)
        & (thickness <= thickest + HAIR)
        for most, thinnest, thickest in _ranges(heavy)
    ]
    return np.asarray(np.any(within, axis=0))


def out_of_range(thickness: float, tensile: float, *, heavy: bool = False) -> Message:
    ranges = [
        Message("catalogs.ball_lock_sheet", tensile=most, thinnest=thinnest, thickest=thickest)
        for most, thinnest, thickest in _ranges(heavy)
    ]
    return Message("catalogs.ball_lock_range", thickness=thickness, tensile=tensile, ranges=ranges)
