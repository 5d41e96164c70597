"""The words of a parts list, from `data/parts_list_words.csv`."""

from functools import cache

from advisor.intake.table import Cell, Table
from advisor.language.words import name_key, plain
from advisor.resources import word_list


@cache
def words_of(topic: str) -> dict[str, str]:
    """Name key → meaning, in the file's order."""
    return {
        name_key(word): row["meaning"]
        for row in word_list("parts_list_words.csv")
        if row["topic"] == topic
        for word in row["words"].split("|")
    }


def meaning_of(topic: str, text: str | None) -> str | None:
    """A meaning is also a word for itself."""
    key, known = name_key(text or "").rstrip("."), words_of(topic)
    return known.get(key) or next((each for each in known.values() if name_key(each) == key), None)


def text_of(cell: Cell) -> str | None:
    """None for a blank, and for a dash that stands for one."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
    return None if cell is None or not plain(text).strip("-ー") else text


def side_column(table: Table, name: str) -> list[str | None]:
    """The texts of a column such as the maker's, which a list may not have."""
    column = table.extra(name)
    return [None] * len(table) if column is None else list(map(text_of, column.cells))
