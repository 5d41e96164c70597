"""Telling data rows from the units row, totals, notes and repeated headers."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from advisor.intake.spreadsheets.cells import ROWS_NAMED, WORD_FIELDS, some
from advisor.intake.spreadsheets.footers import holds_value, is_footer
from advisor.intake.spreadsheets.grid import Grid
from advisor.intake.spreadsheets.headers.header import Header, as_header, text_of
from advisor.intake.spreadsheets.headers.mapping import Mapping
from advisor.intake.spreadsheets.headers.vocabulary import (
    fold,
    split_brackets,
    unit_in,
    vocabulary_for,
    words,
)
from advisor.intake.table import Cell, Layout, ReadOptions
from advisor.language.errors import InputError
from advisor.language.voice import Message

_WORDY = re.compile(r"\D*(?:$|[(\[（])")
_INCHES = re.compile(r"(?i)\b(?:inch|inches|zoll)\b|インチ|นิ้ว|英寸")


def units_row(row: Sequence[Any], header: Header, mapping: Mapping, layout: Layout) -> dict[str, str] | None:
    """The units by field, if the row holds only units, dashes, and the header again in any language."""
    units: dict[str, str] = {}
    restated = False
    others: dict[str, str] = {}
    for name, index in mapping.columns.items():
        text = text_of(row[index]) if index < len(row) else ""
        match = vocabulary_for(layout).match(text)
        if unit := unit_in(text):
            units[name] = unit
        elif text and (
            f" {header.texts[index]}".endswith(f" {text}")
            or (match and match.field == name)
            or not text.strip("-–—")
        ):
            restated = True
            if match and match.unit:
                units[name] = match.unit
        elif fold(text) and fold(text) not in words("hint"):
            others[name] = text
    # Beside real units, a bracket is a unit that we do not know. It goes on to be refused by name.
    for name, text in others.items():
        rest, brackets = split_brackets(text)
        if brackets and not rest:
            units[name] = " ".join(brackets)
        elif (name in layout.key_fields and name != "material") or any(map(str.isdigit, text)) or not units:
            return None
        elif name not in WORD_FIELDS:
            units[name] = text
    return units if units or restated else None


def title_notices(grid: Grid, header: Header, layout: Layout) -> list[Message]:
    """Rows above the header that seem to set something, such as `Shots: 500,000` or `All sizes in inches`."""
    match = vocabulary_for(layout).match
    notices = []
    for index, row in enumerate(grid.rows[: header.index]):
        texts = [text for cell in row if (text := text_of(cell))] if any(row) else []
        line = " ".join(texts)
        found = [match(re.split("[:：=]", text)[0]) for text in texts]
        sets_field = any(m and m.field != "id" for m in found) and not _WORDY.fullmatch(line)
        numbers = sum(text.replace(".", "").replace(",", "").isdecimal() for text in texts)
        if sets_field or numbers > 1 or _INCHES.search(line):
            notices.append(Message("sheets.title_not_read", row=grid.row_numbers[index], text=line))
    return notices[:ROWS_NAMED]


def rows_to_skip(
    grid: Grid,
    start: int,
    header: Header,
    mapping: Mapping,
    cells: dict[int, list[Cell]],
    layout: Layout,
    options: ReadOptions,
) -> tuple[set[int], list[Message]]:
    """The rows that are not data, counted from `start`, and what to say about them."""
    # A material is a word in any row, so it cannot tell a header from a job.
    named = [name for name in mapping.columns if name in layout.key_fields and name != "material"]
    keys = [cells[mapping.columns[name]] for name in named]
    essential = keys + ([cells[mapping.columns["material"]]] if "material" in mapping.columns else [])
    values = [cells[index] for name, index in mapping.columns.items() if name != "id"]
    skipped: set[int] = set()
    totals: list[int] = []
    notes: list[int] = []
    # Where the run of rows at the foot starts in which no key column has a value.
    foot = len(essential[0]) if essential else 0
    while foot and not any(holds_value(column[foot - 1]) for column in keys):
        foot -= 1
    for row in _suspects(keys, essential):
        number = grid.row_numbers[start + row]
        first = next((column[row] for column in cells.values() if column[row] is not None), None)
        if first is None:
            skipped.add(row)
        elif _is_total(first) and any(c[row] is None or _is_total(c[row]) for c in essential):
            totals.append(number)
            skipped.add(row)
        elif all(column[row] is None for column in values):
            notes.append(number)
            skipped.add(row)
        elif all(c[row] is None or _is_wordy(c[row]) for c in keys) and _repeats_header(
            grid.rows[start + row], number, header, mapping, layout, options
        ):
            skipped.add(row)
        elif not any(str(column[row]).replace(".", "", 1).isdigit() for column in keys) and is_footer(
            [column[row] for column in cells.values() if column[row] is not None],
            {name: cells[index][row] for name, index in mapping.columns.items() if name != "id"},
            below_total=bool(totals)
            and row >= foot
            and totals[-1] >= grid.row_numbers[start + max(foot - 1, 0)],
        ):
            notes.append(number)
            skipped.add(row)
    notices = []
    if totals:
        notices.append(Message("sheets.totals_skipped", rows=some(totals)))
    if notes:
        notices.append(Message("sheets.notes_skipped", rows=some(notes)))
    return skipped, notices


def _suspects(keys: list[list[Cell]], essential: Iterable[list[Cell]]) -> list[int]:
    """Rows with a gap or a word where a value belongs. The rest are data, and cost no more time."""
    rows: set[int] = set()
    for column in essential:
        is_key = any(column is key for key in keys)
        odd = {c for c in set(column) if c is None or (_is_wordy(c) and (is_key or _is_total(c)))}
        if odd:
            rows.update(row for row, cell in enumerate(column) if cell in odd)
    return sorted(rows)


def _is_wordy(cell: Cell) -> bool:
    return isinstance(cell, str) and _WORDY.match(cell) is not None


def _is_total(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return fold(cell) in words("total") or fold(re.split(r"[\s:(（]", cell)[0]) in words("total")


def _repeats_header(
    row: Sequence[Any], number: int, header: Header, mapping: Mapping, layout: Layout, options: ReadOptions
) -> bool:
    """A second header with other columns or units is refused: the rows beneath it would be misread."""
    units = units_row(row, header, mapping, layout)
    again = as_header(0, row, layout, options)
    if units is None:
        if again is None or again.score < 2:
            return False
    elif all(fold(unit) in fold(mapping.units[name] or "") for name, unit in units.items()) and (
        again is None or again.fields <= header.fields
    ):
        return True
    raise InputError("sheets.second_header", row=number)
