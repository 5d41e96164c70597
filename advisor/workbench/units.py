"""Typed figures that keep their size when the page changes its units.

A converted figure is rounded, and 50 mm as 1.9685 in is no catalog length. So a value is only ever given
its unit, and the converted figure is for showing.
"""

import re
from collections.abc import Callable
from itertools import chain, product
from typing import NamedTuple

from advisor.calculators.mechanics.working import QUANTITIES, bare_unit
from advisor.calculators.typed_values import read_values
from advisor.intake.rows import Entries
from advisor.intake.values.holes import read_hole, read_tolerance
from advisor.intake.values.lengths import read_clearance, read_length, read_thickness
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_strength
from advisor.language.errors import InputError
from advisor.language.numbers import significant, trimmed
from advisor.language.voice import Voice
from advisor.model.fields import FIELDS, kind_of
from advisor.model.units import DISPLAY_UNITS, UnitSystem

# What a field's text means in these units.
Reader = Callable[[str, str, UnitSystem | None], object]

# Every unit that a bare number can be in.
_BARE_UNITS = (
    *("mm", "in", "MPa", "kgf/mm²", "ksi", "psi", "kN", "N", "kgf", "lbf", "t", "US tons"),
    *("N·m", "kgf·m", "lbf·in", "kW", "hp"),
)
_MOST_FIGURES = 5  # that are each tried with a unit of their own
_ANY_LENGTH = Span(0, 1e6, "mm")
_CONVERTIBLE = {
    symbol: (kind, size)
    for system in DISPLAY_UNITS.values()
    for kind, (symbol, size) in system.items()
    if kind != "force"
}
_FIGURE = r"(?:\d*\.)?\d+"
# Sizes with nothing else among them, such as 2.8, 12 x 5 R1 or 6 +0.1/0. A count or a fraction is no size.
_SIZES = re.compile(
    rf"([Øø-]?{_FIGURE}(?: ?(?:[x×R±~]|\.\.) ?{_FIGURE}| \+{_FIGURE}/-?{_FIGURE})*)"
    rf" ({'|'.join(_CONVERTIBLE)})( R{_FIGURE})?"
)


class Typed(NamedTuple):
    """A control's value. `exact` holds for as long as `shown` is not edited."""

    shown: str = ""
    exact: str = ""
    is_converted: bool = False


def as_typed(value: object) -> str:
    """A stored value, as it would be typed in a form."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def job_value(name: str, text: str, units: UnitSystem | None) -> object:
    notation = Notation(units)
    if name in ("hole", "thickness"):
        return (read_hole if name == "hole" else read_thickness)(text, notation)
    if name == "hole_tolerance":
        return read_tolerance(text, notation)
    match kind_of(name):
        case "length":
            return read_length(text, notation, _ANY_LENGTH)
        case "gap":
            return read_clearance(text, notation)
        case "stress":
            return read_strength(text, notation, Span(*FIELDS[name].span, "MPa"))
        case "force":
            return read_press(text, notation)
    return text


def calculator_value(name: str, text: str, units: UnitSystem | None) -> object:
    return read_values([name], Entries({name: text}, units), signed=["torque"]).values.get(name)


def calculator_unit(name: str, voice: Voice) -> str:
    """Of a bare number in a calculator's box."""
    return bare_unit(QUANTITIES[name].kind, voice.units)[0]


def with_unit(
    name: str, text: str, old: UnitSystem | None, new: UnitSystem | None, read: Reader = job_value
) -> str:
    """Text that means in the `new` units what it meant in the `old`.

    >>> [with_unit(*each, None, "inch") for each in [("thickness", "1.2"), ("thickness", "16 ga")]]
    ['1.2 mm', '16 ga']
    """

    def meaning(written: str, units: UnitSystem | None) -> object:
        try:
            return read(name, written, units)
        except InputError:
            return None

    if old == new or not text or (meant := meaning(text, old)) is None or meaning(text, new) == meant:
        return text
    # The unit stands at the end, or else after a figure, as in "5 mm H7". In "1/4 x 10" each needs its own.
    ends = [len(text), *reversed([figure.end() for figure in re.finditer(r"\d+", text)])]
    once = (f"{text[:end]} {unit}{text[end:]}" for end in ends for unit in _BARE_UNITS)
    parts = re.split(r"(?<=\d)(?![\d.,/])", text, maxsplit=_MOST_FIGURES)
    each_its_own = (
        "".join(chain(*zip(parts, (*units, ""), strict=True)))
        for units in product(("", " mm", " in"), repeat=len(parts) - 1)
    )
    return next((each for each in chain(once, each_its_own) if meaning(each, new) == meant), text)


def as_shown(name: str, text: str, voice: Voice) -> Typed:
    """
    >>> as_shown("hole", "12.7 x 5 mm", Voice(units="inch")).shown
    '0.5 x 0.1969'
    """
    field_kind = kind_of(name) or (QUANTITIES[name].kind if name in QUANTITIES else None)
    if field_kind not in ("length", "gap", "stress") or not (sizes := _SIZES.fullmatch(text)):
        return Typed(text, text)
    kind, size = _CONVERTIBLE[sizes[2]]
    symbol, own_size = voice.unit(kind)

    def converted(figure: re.Match[str]) -> str:
        value = float(figure[0]) * size / own_size
        return trimmed(value, 4) if kind == "length" else significant(value, 4).replace(",", "")

    figures = sizes[1] + (sizes[3] or "")
    if symbol != sizes[2]:
        figures = re.sub(r"\d+(?:\.\d+)?|(?<!\.)\.\d+", converted, figures)
    # Bare, a strength may be refused as doubtful, and a clearance read as a percentage.
    keeps_unit = kind == "stress" or field_kind != "length"
    return Typed(f"{figures} {symbol}" if keeps_unit else figures, text, symbol != sizes[2])
