"""Columns that complete another column's values: a row's unit, and a hole's tolerance."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from functools import cache

from openpyxl.utils import column_index_from_string

from advisor.intake.spreadsheets.cells import GAUGE, LENGTH_FIELDS, number_text, some
from advisor.intake.spreadsheets.headers.vocabulary import fold, names_role, split_brackets
from advisor.intake.table import DITTO, Cell, Table, TableColumn
from advisor.intake.values.callouts import CALLOUT_WORDS
from advisor.intake.values.holes import read_tolerance
from advisor.intake.values.lengths import LENGTH_UNIT, LENGTH_UNITS, names_sides, written_in
from advisor.intake.values.numbers import Notation
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.units import INCH

_HAS_UNIT = re.compile(rf"(?<![a-z])(?:{LENGTH_UNIT}|ga|gauge|gage|g)(?![a-z])|[”″%#番]|''|′′|’’|เบอร์")
# What follows the sizes, and so follows their unit: a fit, a bracket, a count or a thickness mark.
_TAIL = re.compile(
    r"(?i)\s*(?:(?<=[\d ])(?:JS|[C-H])\d.*"
    r"|(?<=.)\(.*\)|[ ,]\d+ ?(?:x|plcs?|places|pcs|off)\.?|t|thk\.?|thick|厚)?$"
)
_SIZES = re.compile(rf"(?i)[øφ⌀□]? ?(?:(?:\d+ )?\d+/\d+|[\d.,]+)(?: ?[x×] ?[\d.,]+)?(?: ?(?:{LENGTH_UNIT}))?")
# One of a catalog row's lengths. `2 1/2` is one, and `50/60` two.
_LISTED_LENGTH = re.compile(
    r"(?:\d+[ -])?(?<![\d./])(?:[13579]|[1-6][13579])/(?:2|4|8|16|32|64)(?![\d./])"
    r"|\d(?=[\s;/|、・]|,(?:\s|\d\d)|$)"
)
_TOLERANCE = re.compile(r"(?:[±+-]|\+/-) ?[\d.,].*|0 ?/? ?[+-].*|H\d{1,2}|(?:JS|[C-G])(?:[6-9]|1[0-6])")


def apply_companions(table: Table) -> Table:
    """Changes the cells in place, and adds what the user should hear about units."""
    notices = [
        *_apply_units(table),
        *_apply_tolerance(table),
        *_own_tolerances(table),
        *_unit_doubts(table),
        *_side_doubts(table),
    ]
    return replace(table, notices=table.notices + notices)


def _text(cell: Cell, table: Table) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return number_text(cell, table.decimal_comma)
    return unicodedata.normalize("NFKC", cell) if isinstance(cell, str) else ""


def _is_bare(text: str) -> bool:
    return any(map(str.isdigit, text)) and not _HAS_UNIT.search(text.lower())


def _names_unit(column: TableColumn) -> bool:
    return bool(column.unit and _HAS_UNIT.search(column.unit.lower()))


def _follows(column: TableColumn, other: TableColumn) -> bool:
    return column_index_from_string(column.letter) == column_index_from_string(other.letter) + 1


def _apply_units(table: Table) -> list[Message]:
    sources = [column for column in table.carried if names_role(column.header, "unit_column")]
    units = {source.letter: _row_units(source) for source in sources}
    sources = [source for source in sources if any(units[source.letter])]
    notices = []
    for source in sources:
        changed = [
            column.header
            for name, column in table.columns.items()
            if name in LENGTH_FIELDS
            and not _names_unit(column)
            # Of several, each belongs to the column on its left.
            and (len(sources) == 1 or _follows(source, column))
            and _give_units(name, column, units[source.letter], table)
        ]
        if changed:
            notices.append(
                Message("sheets.unit_applied", letter=source.letter, header=source.header, headers=changed)
            )
    return notices


def _row_units(source: TableColumn) -> list[str | None]:
    named: dict[Cell, str] = {}
    for cell in set(source.cells):
        word = unicodedata.normalize("NFKC", str(cell)).lower().strip("()[]. ").replace("”", '"')
        if word in LENGTH_UNITS or GAUGE.fullmatch(word):
            named[cell] = word if word in LENGTH_UNITS else "ga"
    units: list[str | None] = []
    for cell in source.cells:
        units.append((units[-1] if units and cell in DITTO else None) or named.get(cell))
    return units


def _give_units(name: str, column: TableColumn, units: list[str | None], table: Table) -> bool:
    @cache
    def completed(cell: Cell, unit: str) -> str | None:
        text = _text(cell, table)
        if not _is_bare(text) or (unit == "ga" and name != "thickness") or text[0] in "Mm":  # M4 is a thread.
            return None
        if name == "clearance" and not re.match(r"0?[.,]", text):  # From 1 up it is a percentage.
            return None
        if name == "lengths":
            return _LISTED_LENGTH.sub(rf"\g<0>{unit}", text)
        words = CALLOUT_WORDS.search(text)
        end = next(_TAIL.finditer(text[: words.start()] if words else text)).start()
        return f"{text[:end]} {unit} {text[end:].strip()}".strip()

    changed = False
    for row, unit in enumerate(units):
        if unit and (text := completed(column.cells[row], unit)):
            column.cells[row], changed = text, True
    return changed


def _apply_tolerance(table: Table) -> list[Message]:
    """Only where it is surely the hole's, and only if it has a sign: 0.05 may mean ±0.05 or +0.05."""
    hole = table.columns.get("hole")
    notices = []
    for source in table.carried:
        named = names_role(source.header, "hole_tolerance")
        if hole is None or not (named or names_role(source.header, "tolerance")):
            continue
        unit = fold("".join(split_brackets(source.header)[1]))
        certain = (named or _follows(source, hole)) and unit in ("", fold(hole.unit or "mm"))
        applied, left = False, []
        # A die's hole keeps its size and its tolerance apart, so that either can be changed later.
        apart = "x" in table.columns and "hole_tolerance" not in table.columns
        bands: list[Cell] = [None] * len(source.cells)
        for row, cell in enumerate(source.cells):
            size, band = _text(hole.cells[row], table), _text(cell, table).replace("−", "-")
            if cell is None or (band and (not band.strip("-–—") or size.endswith(f" {band}"))):
                continue
            if (
                certain
                and _SIZES.fullmatch(size)
                and _TOLERANCE.fullmatch(band)
                and not (unit and _has_other_unit(size, unit))
            ):
                applied = True
                if apart:
                    bands[row] = band
                else:
                    hole.cells[row] = f"{size} {band}"
            else:
                left.append(table.row_numbers[row])
        if applied and apart:
            table.columns["hole_tolerance"] = replace(source, cells=bands, unit=unit or None)
        elif applied:
            notices.append(Message("sheets.tolerance_applied", letter=source.letter, header=source.header))
        if left:
            notices.append(Message("sheets.tolerance_not_read", header=source.header, rows=some(left)))
    return notices


def _own_tolerances(table: Table) -> list[Message]:
    """In the field's own column, a bare tolerance has its hole's unit, and an unreadable one stops no row."""
    if (column := table.columns.get("hole_tolerance")) is None:
        return []
    hole, left = table.columns.get("hole"), []
    for row, cell in enumerate(column.cells):
        if cell is None or cell in DITTO or not (band := _text(cell, table)).strip("-–—"):
            continue
        try:
            tolerance = read_tolerance(cell, Notation(None, table.decimal_comma, column.unit))
        except InputError:
            column.cells[row] = None
            left.append(table.row_numbers[row])
            continue
        if hole and any(tolerance[1:]) and _is_bare(band) and not column.unit:
            with suppress(InputError):
                if system := written_in(hole.cells[row], Notation(header_unit=hole.unit)):
                    column.cells[row] = f"{band} {'in' if system == 'inch' else 'mm'}"
    return [Message("sheets.tolerance_not_read", header=column.header, rows=some(left))] if left else []


def _has_other_unit(size: str, unit: str) -> bool:
    return not _is_bare(size) and not size.endswith(unit)


def _unit_doubts(table: Table) -> list[Message]:
    thickness, hole = table.columns.get("thickness"), table.columns.get("hole")
    if thickness is None:
        return []
    if not thickness.unit:
        if not GAUGE.search(thickness.header):
            return []
        texts = {_text(cell, table) for cell in set(thickness.cells)}
        bare = set(filter(_is_bare, texts))
        if all(map(str.isdecimal, bare)) and not bare.isdisjoint("3456"):
            return [Doubt("sheets.gauge_as_length", header=thickness.header)]
        return []
    sizes = {LENGTH_UNITS.get(word.strip(".")) for word in thickness.unit.lower().split()}
    imperial = GAUGE.search(thickness.unit) or sizes & {INCH, INCH / 1000}
    if imperial and hole and not _names_unit(hole):
        sizes_typed = (_text(cell, table) for cell in set(hole.cells))
        if any(_is_bare(text) and not re.fullmatch(r"\D*[\d -]+/\d+", text) for text in sizes_typed):
            return [Message("sheets.holes_in_mm", thickness=thickness.header, header=hole.header)]
    return []


def _side_doubts(table: Table) -> list[Message]:
    """Turret-press tables give the total under "Die clearance"."""
    column = table.columns.get("clearance")
    if column is None or not re.match(r"(?i)die[\W_]*cl", column.header):
        return []
    texts = (f"{_text(cell, table)} {column.unit or ''} {column.header}" for cell in set(column.cells))
    is_open = any(re.match(r"[\d.,]", text) and not names_sides(text) for text in texts)
    return [Doubt("sheets.clearance_sides", header=column.header)] * is_open
