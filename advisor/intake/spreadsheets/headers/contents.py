"""Knowing a column by what its cells hold, where its header says nothing or misleads."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from advisor.intake.spreadsheets.grid import Grid
from advisor.intake.spreadsheets.headers.header import Header, text_of, top_rows
from advisor.intake.spreadsheets.headers.vocabulary import vocabulary_for
from advisor.intake.table import DITTO, Layout, Signs

SAMPLE_ROWS = 5000
_SAMPLE_TEXTS = 200  # distinct cells of a column
_LONGEST_VALUE = 120


class Contents:
    """The first rows beneath a header, asked column by column."""

    def __init__(self, rows: Sequence[Sequence[Any]]) -> None:
        self._rows = rows

    def _texts(self, index: int) -> list[str]:
        texts = (text_of(row[index]) for row in self._rows if index < len(row))
        return [text[:_LONGEST_VALUE] for text in texts if text and text not in DITTO]

    def numbers_rows(self, index: int) -> bool:
        return is_numbering(self._texts(index))

    def could_hold(self, index: int, signs: Signs) -> bool:
        distinct = list(dict.fromkeys(self._texts(index)))[:_SAMPLE_TEXTS]
        return not self.numbers_rows(index) and any(map(signs.could_be, distinct))

    def holds(self, index: int, signs: Signs) -> bool:
        usual = Counter(self._texts(index)).most_common(_SAMPLE_TEXTS)
        sure = sum(count for text, count in usual if signs.surely(text))
        return sure > 0 and (signs.among_others or 2 * sure >= sum(count for _, count in usual))


def is_numbering(texts: Sequence[str]) -> bool:
    """1, 2, 3 and so on: the rows' labels."""
    return len(texts) > 1 and all(text == str(number) for number, text in enumerate(texts, 1))


def header_over_values(grid: Grid, layout: Layout, found: Header | None) -> Header | None:
    """Where no row names a key field, or only a title does, the header is above the first sure value."""
    signs = [each for name, each in layout.signs.items() if name in layout.key_fields]
    if not signs or (found and len(found.fields) > 1):
        return found
    match, best = vocabulary_for(layout).match, found
    rank = (len(found.fields), sum(map(bool, found.texts))) if found else (0, 0)
    for index, row in top_rows(grid).items():
        texts = list(map(text_of, row))
        filled = [text[:_LONGEST_VALUE] for text in texts if text]
        if any(each.surely(text) for text in filled for each in signs):
            return best
        fields = frozenset(named.field for text in filled if (named := match(text)))
        # A title has as many known words as its list's header may have, but fewer cells.
        is_wordy = not any(character.isdigit() for text in filled for character in text)
        if is_wordy and (len(fields), len(filled)) > rank:
            best, rank = Header(index, texts, fields, 0), (len(fields), len(filled))
    return found
