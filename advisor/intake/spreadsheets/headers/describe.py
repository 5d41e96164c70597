"""Saying how each column was read."""

from advisor.intake.spreadsheets.headers.vocabulary import names_role, vocabulary_for
from advisor.intake.table import Layout, Table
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
    """Whether a column's header can mean nothing but what it was read as, or is only a remark's."""
    if reading.code == "columns_carried":
        return all(names_role(header, "footer") for header in reading.fields["headers"])
    if reading.code not in ("column_read", "column_read_in"):
        return False
    name, header = reading.fields["field"], reading.fields["header"]
    # With no kind of table, a word has only its general meaning: "Material" is not the steel.
    match = vocabulary_for(Layout((name,), (name,), kind="")).match(header)
    # A unit that comes from the row beneath, or from the values, is not to be seen in the header.
    shown = reading.fields.get("unit", "") in plain(header)
    return shown and match is not None and (name == "id" or not match.loose)
