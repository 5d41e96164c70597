"""Named figures. One expression gives a figure's formula, its line in symbols and its line in numbers.

Each figure is a named cell, and an expression is an Excel formula over those names.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal

from advisor.checks.check import FigureKind
from advisor.language.numbers import significant
from advisor.language.voice import Voice
from advisor.model.units import UnitSystem

BLANK = "–"
# A stress times an area, so that no line needs a conversion factor.
_FORCE_UNITS: dict[UnitSystem, str] = {"si": "N", "kgf": "kgf", "inch": "kip"}
_NAME = re.compile(r"\b([a-z][a-z_]+)\b")
_TYPESET = {"PI()": "π", "^2": "²", "^3": "³", "^4": "⁴", "-": " − ", "+": " + ", ",": ", "}
_DIGITS = 4


@dataclass(frozen=True)
class Figure:
    name: str
    # In the sheet's units. With a formula, it is the engine's value, stored beside it.
    value: float | str | None
    formula: str = ""
    kind: FigureKind = "number"
    label: str = ""
    symbol: str = ""
    is_input: bool = False
    # The least that an input may be; 0 means any positive number.
    least: float = 0

    @property
    def places(self) -> int:
        if self.kind == "count":
            return 0
        size = abs(self.value) if isinstance(self.value, float) and self.value else 100
        return min(max(_DIGITS - 1 - math.floor(math.log10(size)), 0), 12)

    @property
    def number_format(self) -> str:
        if self.kind == "share":
            return "0.0%"
        if self.kind == "factor" or (self.kind != "count" and not self.formula and self._is_short):
            return "General"
        return f"#,##0.{'0' * self.places}".rstrip(".")

    @property
    def _is_short(self) -> bool:
        return not isinstance(self.value, float) or len(f"{self.value:.10g}") < 6

    def in_numbers(self) -> tuple[str, str]:
        """As a formula that gives text, and as that text. FIXED, unlike TEXT, needs no locale's codes."""
        fixed = f"FIXED({self.name},{self.places})"
        if quoted(BLANK) in self.formula:
            fixed = f"IF(ISNUMBER({self.name}),{fixed},{quoted(BLANK)})"
        if not isinstance(self.value, float):
            return fixed, BLANK
        if not (self.formula or self.is_input):
            return quoted(text := significant(self.value, _DIGITS + 1)), text
        if self.kind == "factor":
            return self.name, f"{self.value:.15g}"
        rounded = Decimal(f"{self.value:.15g}").quantize(Decimal(10) ** -self.places, ROUND_HALF_UP)
        return fixed, f"{rounded:,f}"


@dataclass(frozen=True)
class Step:
    """One line of the working."""

    result: Figure
    symbols: str = ""
    numbers: Figure | None = None
    # In place of the unit.
    remark: Figure | None = None


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


class Figures:
    """The figures of one sheet, by name."""

    def __init__(self, voice: Voice) -> None:
        self.voice = voice
        self.by_name: dict[str, Figure] = {}
        (length, mm), (stress, mpa) = voice.unit("length"), voice.unit("stress")
        self._units: dict[FigureKind, tuple[str, float]] = {
            "length": (length, mm),
            "area": (f"{length}²", mm**2),
            "moment": (f"{length}⁴", mm**4),
            "stress": (stress, mpa),
            "force": (_FORCE_UNITS[voice.units], mpa * mm**2),
            "count": (voice("calcsheet.shots"), 1.0),
        }

    def unit(self, kind: FigureKind) -> tuple[str, float]:
        return self._units.get(kind, ("", 1.0))

    def word(self, key: str) -> str:
        """A label as a formula's text."""
        return quoted(self.voice(key))

    def add(self, figure: Figure) -> Figure:
        """Its value comes in mm, N and MPa. NaN, the engine's blank, becomes a dash."""
        if not (figure.value is None or isinstance(figure.value, str)):
            value = float(figure.value) / self.unit(figure.kind)[1]
            figure = replace(figure, value=BLANK if math.isnan(value) else value)
        self.by_name[figure.name] = figure
        return figure

    def step(self, figure: Figure, shown: str = "", *, rule: str = "", when: str = "") -> Step:
        """`shown` is the expression to display, where the formula has more in it than the equation.

        `rule` says in words what is a choice, not an equation. The numbers show while `when` is a number.
        """
        figure, shown = self.add(figure), shown or figure.formula
        if rule:
            return Step(figure, rule)
        symbols = "".join(self._pieces(shown, "·", lambda each: each.symbol, str))
        formula = "&".join(self._pieces(shown, " × ", lambda each: each.in_numbers()[0], quoted))
        text = "".join(self._pieces(shown, " × ", lambda each: each.in_numbers()[1], str))
        guard = self.by_name[when or figure.name]
        numbers = Figure(
            "",
            text if isinstance(guard.value, float) else BLANK,
            f"IF(ISNUMBER({guard.name}),{formula},{quoted(BLANK)})".replace('"&"', ""),
        )
        return Step(figure, f"{figure.symbol} = {symbols}" if figure.symbol else symbols, numbers)

    def _pieces(
        self, expression: str, times: str, figure: Callable[[Figure], str], text: Callable[[str], str]
    ) -> list[str]:
        pieces = []
        for at, piece in enumerate(_NAME.split(expression)):
            if at % 2:
                pieces.append(figure(self.by_name[piece]))
            elif piece:
                for code, sign in (_TYPESET | {"*": times, "/": " / "}).items():
                    piece = piece.replace(code, sign)
                pieces.append(text(piece.lower()))
        return pieces
