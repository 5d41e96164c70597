"""Saying how each column was read."""

from advisor.intake.spreadsheets.headers.vocabulary import fold, split_brackets
from advisor.intake.table import Table
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Message
from advisor.language.words import plain


def describe_columns(table: Table) -> list[Message]:
    messages = [
        Message("sheets.column_read_in", letter=c.letter, header=c.header, field=name, unit=c.unit)
        if c.unit
        else Message("sheets.column_read", letter=c.letter, header=c.header, field=name)
        for name, c in table.columns.items()
    ]
    used = {notice.fields.get("letter") for notice in table.notices} | {"", *table.extras.values()}
    if headers := [column.header for column in table.carried if column.header and column.letter not in used]:
        messages.append(Message("sheets.columns_carried", headers=headers))
    if letters := [column.letter for column in table.carried if not column.header]:
        messages.append(Message("sheets.columns_unnamed", letters=letters))
    return messages


def is_obvious(reading: Message) -> bool:
    """Whether a column was read as the field whose own name, in any of our languages, is its header."""
    if reading.code not in ("column_read", "column_read_in"):
        return False
    name, header = reading.fields["field"], reading.fields["header"]
    names = [name, *(area_labels(language, "field").get(name, name) for language in LANGUAGES)]
    # A unit that comes from the row beneath, or from the values, is not to be seen in the header.
    shown = reading.fields.get("unit", "") in plain(header)
    return shown and not set(map(fold, names)).isdisjoint(map(fold, (header, split_brackets(header)[0])))
