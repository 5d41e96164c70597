"""Tidying a column's cells, and what they show about the file's decimal mark."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from advisor.intake.spreadsheets.grid import error_cell
from advisor.intake.spreadsheets.headers.vocabulary import fold, words
from advisor.intake.spreadsheets.limits import MAX_CELL_CHARACTERS
from advisor.intake.table import Cell, TableColumn, Unreadable
from advisor.language.numbers import trimmed
from advisor.language.voice import Message
from advisor.model.fields import of_kind

# Fields whose points and commas say nothing about decimals: grade 1.4301, lengths 40,50,60.
WORD_FIELDS = of_kind("text", "choice").union(
    ("part_number", "outcome", "code", "lengths", "source", "alterations", "currency")
)
LENGTH_FIELDS = of_kind("length", "gap").union(
    ("x", "y", "lengths", "tip_min", "tip_max", "width_min", "head", "head_thickness", "pin_hole", "screw")
)
GAUGE = re.compile(r"(?i)\b(gauge|guage|gage|ga)\b")
ROWS_NAMED = 10
_LEVEL = re.compile(r"[.*_ -]*(\d{1,3})((?:\.\d+)*?)(?:[.,]0+)?")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff\x1a"
_SPACE = " \t\r\n\x0b\x0c\xa0\u2002\u2003\u2007\u2009\u202f\u3000" + _INVISIBLE
# A mark is decimal unless three digits follow it, or when it cannot be grouping them.
_DECIMAL = (
    r"{mark}(?:(?<=\d{mark})(?:\d\d?|\d{{4,}})(?!\d|{mark}\d)|(?<![1-9]{mark})(?<![\d.,].{mark})\d{{3}})"
    r"|{other}\d{{3}}(?:{other}\d{{3}}|{mark}\d)"
)
_COMMA = re.compile(_DECIMAL.format(mark=",", other=r"\."))
_POINT = re.compile(_DECIMAL.format(mark=r"\.", other=","))


def tidy(cells: Sequence[Any], *, mapped: bool) -> list[Cell]:
    """Text stripped and blanks as None. In a mapped column, errors and overlong text are `Unreadable`."""
    tidied: dict[Any, Cell] = {  # which also holds equal texts once
        text: _tidy_text(text, mapped)
        if not text or text[0] in "#'=" or text != text.strip(_SPACE) or len(text) > MAX_CELL_CHARACTERS
        else text
        for text in set(cells)
        if isinstance(text, str)
    }
    return list(map(tidied.get, cells, cells))


def _tidy_text(text: str, mapped: bool) -> Cell:
    text = text.strip(_SPACE)
    if text.startswith(("'=", "'+", "'-", "'@")):
        text = text[1:]
    elif text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        text = text[2:-1].strip()  # How exports keep Excel from turning 3/8 into a date.
    if mapped and len(text) > MAX_CELL_CHARACTERS:
        return Unreadable(text[:40] + "…", Message("sheets.cell_too_long", limit=MAX_CELL_CHARACTERS))
    if mapped and text.startswith("#"):
        if text.startswith("###") and not text.strip("#"):
            return Unreadable(text, Message("sheets.hashes"))
        if fold(text) in words("error"):
            return error_cell(text)
    return text or None


def decimal_comma(columns: dict[str, TableColumn]) -> bool | None:
    """None if the columns show neither mark, or both."""
    cells = set().union(*(column.cells for name, column in columns.items() if name not in WORD_FIELDS))
    texts = [cell for cell in cells if isinstance(cell, str) and not cell.isdigit()]
    sample = unicodedata.normalize("NFKC", "\n\n".join(texts)).replace("..", " ")
    comma, point = bool(_COMMA.search(sample)), bool(_POINT.search(sample))
    return comma if comma != point else None


def number_text(number: float, comma: bool | None) -> str:
    """A stored number as text that can be read only one way.

    >>> number_text(0.075 * 100, None), number_text(1.125, True)
    ('7.5', '1,1250')
    """
    text = f"{Decimal(f'{number:.15g}'):f}"
    if text[-4:-3] == ".":
        text += "0"  # Three decimals could be taken for thousands.
    return text.replace(".", ",") if comma else text


def some(numbers: Sequence[object]) -> list[object]:
    return [*numbers[:ROWS_NAMED], "…"] if len(numbers) > ROWS_NAMED else [*numbers]


def levels_of(cells: Sequence[Cell]) -> list[int | None]:
    """Each part's depth in an indented list.

    >>> levels_of([1.0, "..2", "2.0", "A"]), levels_of(["1", 1.1, "1.1.1", "2.0"])
    ([1, 2, 2, None], [1, 2, 3, 1])
    """
    found = [_LEVEL.fullmatch(str(cell)) for cell in cells]
    is_outline = any(each and each[2] for each in found)
    return [each and (each[2].count(".") + 1 if is_outline else int(each[1])) for each in found]


def implied_unit(name: str, header: str, cells: list[Cell]) -> str | None:
    """16 under "Gauge" is not 16 mm, though shops also put 1.2 or 0.048 under that word."""
    if name == "thickness" and GAUGE.search(header):
        numbers = {trimmed(cell) if isinstance(cell, float) else str(cell) for cell in set(cells)}
        if any(text.isdecimal() and int(text) >= 7 for text in numbers):
            return "gauge"
    return None
