"""Finding the header row among titles and notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from advisor.intake.spreadsheets.grid import Grid, index_of
from advisor.intake.spreadsheets.headers.vocabulary import (
    Vocabulary,
    fields_of_role,
    fold,
    result_named,
    split_affix,
    split_brackets,
    vocabulary_for,
    words,
)
from advisor.intake.spreadsheets.limits import HEADER_SEARCH_ROWS
from advisor.intake.table import Layout, ReadOptions
from advisor.language.numbers import trimmed

_REPORT_COLUMNS = 6
_NUMBER = re.compile(r"[\d.,]+")
LETTER = re.compile(r"\$?[A-Z]{1,3}")


@dataclass(frozen=True)
class Header:
    index: int
    texts: list[str]
    fields: frozenset[str]
    numbers: int

    @property
    def score(self) -> int:
        """Numbers count against a row, since `Material | SPCC | Thickness | 1.2` is a title block."""
        return len(self.fields) - self.numbers


def text_of(cell: Any) -> str:
    if cell is None:
        return ""
    text = trimmed(cell, 10) if isinstance(cell, float) else str(cell).strip()
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def is_report(texts: Sequence[str]) -> bool:
    return len(set(map(result_named, texts)) - {None}) >= _REPORT_COLUMNS


def is_called(text: str, wanted: str) -> bool:
    """Whether `--column` means this header, with or without its bracket."""
    return bool(key := fold(wanted)) and key in (fold(text), fold(split_brackets(text)[0]))


def as_header(index: int, row: Sequence[Any], layout: Layout, options: ReadOptions) -> Header | None:
    texts = [text_of(cell) for cell in row]
    match = vocabulary_for(layout).match
    matches = [found for text in texts if text and (found := match(text))]
    fields, firm = {each.field for each in matches}, {each.field for each in matches if not each.loose}
    for name, wanted in options.columns.items():
        if any(is_called(text, wanted) for text in texts) or (fields and LETTER.fullmatch(wanted)):
            fields.add(name)
            firm.add(name)
    # `1 | PUNCH | SPAS6-50-P4 | 4` is a line of the list, though "Punch" can be a header.
    is_data = not firm and len(fields) == 1 and any(_NUMBER.match(text) for text in texts)
    if is_data or fields.isdisjoint(layout.key_fields):
        return None
    return Header(index, texts, frozenset(fields), sum(bool(_NUMBER.fullmatch(text)) for text in texts))


def find_header(grid: Grid, layout: Layout, options: ReadOptions) -> Header | None:
    found = [h for i, row in top_rows(grid).items() if (h := as_header(i, row, layout, options))]
    if not found:
        return None
    best = max(found, key=lambda header: header.score)
    # A fuller header further down opens a second table, which must not hide the first.
    keys = best.fields.intersection(layout.key_fields)
    for header in found:
        if (
            header.index < best.index - 2
            and header.fields >= keys
            and header.score > 1
            and not header.numbers
        ):
            return _with_neighbours(header, grid, layout)
    return _with_neighbours(best, grid, layout)


def _with_neighbours(header: Header, grid: Grid, layout: Layout) -> Header:
    """Take in the other half of a two-row header, as where "Punch" stands over "Steel" and "Length"."""
    vocabulary = vocabulary_for(layout)
    match = vocabulary.match
    texts, fields = list(header.texts), set(header.fields)
    above = [text_of(cell) for cell in grid.rows[header.index - 1]] if header.index else []
    for column, text in _grouped(above, header.texts, vocabulary).items():
        texts[column] = text
    for index in (header.index + 1, header.index - 1):
        row = [text_of(cell) for cell in grid.rows[index]] if 0 <= index < len(grid.rows) else []
        if any(character.isdigit() for text in row for character in split_brackets(text)[0]):
            continue
        owned = _grouped(header.texts, row[: len(texts)], vocabulary) if index > header.index else {}
        for column, text in enumerate(row[: len(texts)]):
            if column in owned:
                texts[column] = owned[column]
                continue
            free = not match(texts[column]) if index > header.index else not texts[column]
            if free and (found := match(text)) and not found.loose and found.field not in fields:
                texts[column] = text
                fields.add(found.field)
    fields.update(found.field for text in texts if text and (found := match(text)))
    return replace(header, texts=texts, fields=frozenset(fields))


def top_rows(grid: Grid) -> dict[int, list[Any]]:
    """The first rows that hold anything, with merges filled down, as a two-row header needs."""
    filled = ((index, list(row)) for index, row in enumerate(grid.rows) if any(row))
    rows = dict(islice(filled, HEADER_SEARCH_ROWS))
    last = max(rows, default=0)
    for merge in grid.marks.merges:
        below, column = grid.rows_below(merge), index_of(grid.column_numbers, merge.column)
        if column is not None and below.start <= last:
            for index in rows.keys() & below[:HEADER_SEARCH_ROWS]:
                rows[index][column] = grid.value_of(merge)
    return rows


def _grouped(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> dict[int, str]:
    """The lower headers that need their group, as "Hole Length", by column. A group runs on to the right."""
    if any(character.isdigit() for text in upper for character in split_brackets(text)[0]):
        return {}
    owners = [fields_of_role("group").get(fold(split_brackets(text)[0])) for text in upper]
    fields = [match.field if (match := vocabulary.match(text)) else None for text in lower]
    several = sum(map(bool, owners)) > 1
    found: dict[int, str] = {}
    owner, title = None, ""
    for column, (text, name) in enumerate(zip(lower, fields, strict=True)):
        if column < len(upper) and upper[column]:
            owner, title = owners[column], split_brackets(upper[column])[0]
        if owner is None or not _is_generic(text):
            continue
        # A lone "Punch" or "Die" may be a title.
        sure = several or fields.count(name) > 1
        if (
            (name == "length" and (owner == "hole" or (sure and owner != "punch")))
            or (name == "hole" and owner == "hole")
            or (sure and name is not None and (owner == "die" or (owner, name) == ("punch", "material")))
        ):
            found[column] = f"{title} {text}"
    return found


def _is_generic(text: str) -> bool:
    name = split_brackets(text)[0]
    return any(fold(each) in words("generic") for each in (name, *(rest for rest, _ in split_affix(name))))
