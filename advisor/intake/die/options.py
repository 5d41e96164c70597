"""What a die is asked for beyond its job fields: how to read its file, blanking, press, pitch and springs."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from advisor.die.options import AUTO, DieOptions
from advisor.intake.die.dxf import DRAWING_UNITS, read_scale
from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values.lengths import LENGTH_UNITS, read_length
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation, Span, typed_text, unit_key
from advisor.intake.values.scalars import read_count, read_yes_no
from advisor.language.errors import InputError
from advisor.language.lists import some_of

_PITCH, _SPRING_LENGTH, _SPRINGS = Span(0.5, 5000, "mm"), Span(0.1, 500, "mm"), Span(1, 1000)
_K_FACTORS, _SOLIDS = (0.2, 0.5), Span(1, 100_000)


@dataclass(frozen=True)
class DrawingOptions:
    layers: tuple[str, ...]
    units: str | None
    scale: float | None
    # For a model.
    k_factor: float | None
    solid: int | None


def _drawing_units(cell: Cell, _: Notation) -> str:
    size = LENGTH_UNITS.get(unit_key(typed_text(cell)))
    for name in DRAWING_UNITS:
        if LENGTH_UNITS[name] == size:
            return name
    raise InputError("values.unknown_word", value=cell, choices=list(DRAWING_UNITS))


def _k_factor(cell: Cell, _: Notation) -> float:
    with suppress(ValueError):
        if _K_FACTORS[0] <= (k_factor := float(typed_text(cell).replace(",", "."))) <= _K_FACTORS[1]:
            return k_factor
    raise InputError("model.bad_k_factor", value=cell)


def _layers(cell: Cell, _: Notation) -> tuple[str, ...]:
    """A comma cannot be part of a layer's name."""
    return tuple(filter(None, (name.strip() for name in str(cell).split(","))))


def read_drawing_options(given: Entries) -> DrawingOptions:
    return DrawingOptions(
        layers=given.read("layer", _layers) or (),
        units=given.read("drawing_units", _drawing_units),
        scale=given.read("drawing_scale", lambda cell, _: read_scale(cell)),
        k_factor=given.read("k_factor", _k_factor),
        solid=given.read("solid", lambda cell, notation: int(read_count(cell, notation, _SOLIDS))),
    )


def is_auto(cell: Cell) -> bool:
    return unicodedata.normalize("NFKC", str(cell)).strip().casefold() in (AUTO, "自動", "อัตโนมัติ")


def _is_none(cell: Cell) -> bool:
    """It removes what a project holds."""
    return str(cell).strip().casefold() == "none"


def holes_named(text: str, holes: Sequence[str]) -> list[str]:
    names = [text] if text in holes else [name.strip() for name in re.split("[,，、]", text)]
    exact, by_folded = set(holes), {name.casefold(): name for name in holes}
    for name in names:
        if name.casefold() not in by_folded:
            raise InputError("die.unknown_hole", value=name, holes=some_of(holes))
    return [name if name in exact else by_folded[name.casefold()] for name in names]


def _turn(cell: Cell, _: Notation) -> float:
    with suppress(ValueError):
        text = re.sub(r"\s*(°|deg(rees?)?|度|องศา)$", "", typed_text(cell).lower())
        if abs(degrees := float(text.replace(",", ".").replace("−", "-"))) <= 360:
            return degrees % 360
    raise InputError("strip.bad_turn", value=cell)


def _groups(cell: Cell, holes: Sequence[str]) -> tuple[tuple[str, ...], ...]:
    """Semicolons part the groups."""
    texts = filter(None, map(str.strip, re.split("[;；]", "" if _is_none(cell) else str(cell))))
    groups = tuple(tuple(dict.fromkeys(holes_named(text, holes))) for text in texts)
    if alone := next((group for group in groups if len(group) < 2), None):
        raise InputError("strip.together_alone", value=alone[0])
    return groups


def read_die_options(
    given: Entries, holes: Sequence[str], least_pitch: Callable[[float], float]
) -> DieOptions:
    """`least_pitch` is that of the part at a turn."""

    def pitch_of(cell: Cell, notation: Notation) -> float:
        return least_pitch(turn) if is_auto(cell) else read_length(cell, notation, _PITCH)

    def pilots_of(cell: Cell, _: Notation) -> tuple[str, ...]:
        if _is_none(cell):
            return ()
        if not pitch:
            raise InputError("strip.needs_pitch")
        return (AUTO,) if is_auto(cell) else tuple(dict.fromkeys(holes_named(str(cell), holes)))

    turn = given.read("turn", _turn) or 0.0
    pitch = given.read("pitch", pitch_of)
    springs = given.read("springs", partial(read_count, span=_SPRINGS))
    lengths = {
        name: given.read(name, partial(read_length, span=_SPRING_LENGTH))
        for name in ("spring_travel", "spring_deflection")
    }
    if not springs and any(lengths.values()):
        raise InputError("die.needs_springs").at(given.name_of("springs"), "springs")
    return DieOptions(
        blank=bool(given.read("blank", lambda cell, _: read_yes_no(cell))),
        press=given.read("press", read_press),
        pitch=pitch,
        turn=turn,
        pilots=given.read("pilots", pilots_of) or (),
        together=given.read("together", lambda cell, _: _groups(cell, holes)) or (),
        springs=int(springs) if springs else None,
        **lengths,
    )
