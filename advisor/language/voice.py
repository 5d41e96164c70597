"""Messages, and the voice that says them in one language and one system of units.

A label is a format string. A field's spec names what it holds, and the voice adds the unit:
`length`, `stress`, `force` and `torque` (given in mm, MPa, N and N·mm), `size` (a length with no symbol),
`mm` (always mm), `count`, `percent` (given as a share), `number`, and `quote` for a user's own text.
Any other spec is Python's. A field named `material` is translated if it is an ordinary word, such as brass.
On the page, one named `field`, `fields` or `place` that holds an internal name shows its label.
A field may hold another message, or a list, which is joined with commas.
A label names a setting by its flag, and the voice writes that as its surface does: see `flags.py`.
The page says the label `<key>_on_page` instead, if there is one.
"""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from string import Formatter
from typing import Any

from advisor.language.flags import Surface, field_name, flag_name, with_flags_for
from advisor.language.labels import Language, area_labels, label
from advisor.language.numbers import percent, significant, trimmed
from advisor.model.units import DISPLAY_TORQUE, DISPLAY_UNITS, UnitSystem

_LONGEST_QUOTE = 60
# Control codes move a terminal's cursor, direction overrides reorder a line, and XML cannot hold the rest.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text on one line, with anything that is not text shown as U+FFFD."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0] in "\t\r\n" else "\ufffd", text)


class Message:
    """Something to tell the user, not yet in any language."""

    __slots__ = ("fields", "key")

    def __init__(self, key: str, /, **fields: Any) -> None:
        self.key = key
        self.fields = fields

    @property
    def code(self) -> str:
        return self.key.split(".", 1)[1]

    def __str__(self) -> str:
        return Voice().say(self)

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.fields!r})"


@cache
def _pieces(language: Language, surface: Surface, key: str) -> list[tuple[str, str | None, str]]:
    area, name = key.split(".", 1)
    if surface == "page" and f"{name}_on_page" in area_labels(language, area):
        key += "_on_page"
    whole = with_flags_for(surface, language, label(language, key))
    specs = {"material": "material"}
    if surface == "page":
        specs |= {"field": "field", "fields": "field", "place": "place"}
    return [
        (text, name, spec or specs.get(name or "", "")) for text, name, spec, _ in Formatter().parse(whole)
    ]


@dataclass(frozen=True)
class Voice:
    language: Language = "en"
    units: UnitSystem = "si"
    surface: Surface = "command"

    def __call__(self, key: str, /, **fields: Any) -> str:
        return self._worded(key, fields)

    def say(self, message: Message) -> str:
        return self._worded(message.key, message.fields)

    def _worded(self, key: str, fields: dict[str, Any]) -> str:
        said = ""
        for text, name, spec in _pieces(self.language, self.surface, key):
            said += text if name is None else text + self.show(fields[name], spec)
        return said

    def unit(self, kind: str) -> tuple[str, float]:
        """The symbol for a `length`, `stress` or `force`, and its size in mm, MPa or N."""
        return DISPLAY_UNITS[self.units][kind]

    def show(self, value: Any, spec: str = "") -> str:
        if isinstance(value, float) and spec != "quote":
            return _figure(value, spec, self.units)
        if not spec and isinstance(value, str) and value.isprintable():
            return value
        if isinstance(value, Message):
            return self._worded(value.key, value.fields)
        if isinstance(value, list | tuple):
            return ", ".join(self.show(item, spec) for item in value)
        match spec:
            case "":
                return printable(str(value))
            case "material":
                return printable(area_labels(self.language, "grades").get(str(value), str(value)))
            case "field":
                return printable(field_name(self.language, str(value)))
            case "place":
                named = flag_name(self.surface, self.language, value)
                return printable(value if value in named else named)  # a file has no other name
            case "flag":
                return flag_name(self.surface, self.language, value)
            case "quote":
                text = trimmed(value, 10) if isinstance(value, float) and abs(value) < 1e15 else str(value)
                return f'"{printable(text[:_LONGEST_QUOTE])}{"…" if len(text) > _LONGEST_QUOTE else ""}"'
        return _figure.__wrapped__(value, spec, self.units)


@lru_cache(maxsize=8192)  # a long list repeats its sizes
def _figure(value: Any, spec: str, units: UnitSystem) -> str:
    match spec:
        case "length" | "size":
            symbol, size = DISPLAY_UNITS[units]["length"]
            text = trimmed(value / size, 4 if symbol == "in" else 3)
            return text if spec == "size" else f"{text} {symbol}"
        case "stress" | "force":
            symbol, size = DISPLAY_UNITS[units][spec]
            return f"{significant(value / size)} {symbol}"
        case "torque":
            symbol, size = DISPLAY_TORQUE[units]
            return f"{significant(value / size, 4)} {symbol}"
        case "mm":
            return f"{trimmed(value)} mm"
        case "count":
            return f"{value:,.0f}"
        case "percent":
            return percent(value)
        case "number":
            return significant(value, 4)
    return format(value, spec)
