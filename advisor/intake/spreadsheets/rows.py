"""Telling data rows from the units row, totals, notes and repeated headers."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from advisor.intake.spreadsheets.cells import WORD_FIELDS, some
from advisor.intake.spreadsheets.footers import holds_value, is_footer
from advisor.intake.spreadsheets.grid import Grid, index_of
from advisor.intake.spreadsheets.headers.header import Header, as_header, text_of
from advisor.intake.spreadsheets.headers.mapping import Mapping
from advisor.intake.spreadsheets.headers.vocabulary import (
    fold,
    split_brackets,
    unit_in,
    vocabulary_for,
    words,
)
from advisor.intake.spreadsheets.titles import INCHES
from advisor.intake.table import DITTO, Cell, Layout, ReadOptions
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message

_WORDY = re.compile(r"\D*(?:$|[(\[（])")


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
    if layout.kind == "holes" and "id" in mapping.columns:  # Its totals have a figure in every key column.
        essential.append(cells[mapping.columns["id"]])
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
        filled = [column[row] for column in cells.values() if column[row] is not None]
        if not filled:
            skipped.add(row)
        elif _is_totals_row(filled, [c[row] for c in keys], [c[row] for c in essential]):
            totals.append(number)
            skipped.add(row)
        elif all(column[row] is None for column in values) or _is_heading(filled, mapping, layout):
            notes.append(number)
            skipped.add(row)
        elif all(c[row] is None or _is_wordy(c[row]) for c in keys) and _repeats_header(
            grid.rows[start + row], number, header, mapping, layout, options
        ):
            skipped.add(row)
        elif not any(str(column[row]).replace(".", "", 1).isdigit() for column in keys) and is_footer(
            filled,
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
    for number in notes:
        line = " ".join(filter(None, map(text_of, grid.rows[index_of(grid.row_numbers, number) or 0])))
        if INCHES.search(line):
            notices.append(Doubt("sheets.note_about_inches", row=number, text=line))
            break
    return skipped, notices


def _suspects(keys: list[list[Cell]], essential: Iterable[list[Cell]]) -> list[int]:
    """Rows with a gap or a word where a value belongs. The rest are data, and cost no more time."""
    rows: set[int] = set()
    for column in essential:
        is_key = any(column is key for key in keys)
        odd = {c for c in set(column) if c is None or (is_key and _is_wordy(c)) or _ends_in_total(c)}
        if not is_key:
            odd.update(filter(_is_total, set(column)))
        if odd:
            rows.update(row for row, cell in enumerate(column) if cell in odd)
    return sorted(rows)


def _is_wordy(cell: Cell) -> bool:
    return isinstance(cell, str) and _WORDY.match(cell) is not None


def _is_total(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return fold(cell) in words("total") or fold(re.split(r"[\s:(（]", cell)[0]) in words("total")


def _is_heading(filled: list[Cell], mapping: Mapping, layout: Layout) -> bool:
    """Such as "SPRINGS", alone in the part number's column: a line would have a figure or a quantity."""
    counted = layout.kind == "order" and "quantity" in mapping.columns
    word = filled[0]
    return (
        counted and filled == [word] and isinstance(word, str) and word[0].isalpha() and not holds_value(word)
    )


def _ends_in_total(cell: Cell) -> bool:
    """As Excel's Subtotal command labels a group: "SPCC Total", "SPCC 集計"."""
    return isinstance(cell, str) and _closing_total().search(cell) is not None


@cache
def _closing_total() -> re.Pattern[str]:
    # "計" alone also ends 設計 (design), so a short word must stand apart.
    apart, joined = (
        "|".join(w for w in words("total") if (w.isascii() or len(w) < 2) == a) for a in (True, False)
    )
    return re.compile(rf"(?i)(?:[ \u3000-](?:{apart})|{joined}):?$")


def _is_totals_row(filled: list[Cell], keys: list[Cell], essential: list[Cell]) -> bool:
    """A row that opens with the word and has a gap, or has the word anywhere and no value of its own."""
    if _is_total(filled[0]) and any(cell is None or _is_total(cell) for cell in essential):
        return True
    label = next((cell for cell in filled if isinstance(cell, str) and not cell.isdigit()), None)
    named = _is_total(label) or _ends_in_total(label)
    return named and all(cell is None or cell == label for cell in keys)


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
    elif again is None and DITTO.issuperset(units.values()):  # Below the first job, " is no inch mark.
        return False
    raise InputError("sheets.second_header", row=number)
