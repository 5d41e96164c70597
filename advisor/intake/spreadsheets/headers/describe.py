"""Saying how each column was read."""

from advisor.intake.table import Table
from advisor.language.voice import Message


def describe_columns(table: Table) -> list[Message]:
    messages = [
        Message("sheets.column_read_in", letter=c.letter, header=c.header, field=name, unit=c.unit)
        if c.unit
        else Message("sheets.column_read", letter=c.letter, header=c.header, field=name)
        for name, c in table.columns.items()
    ]
    used = {n.fields["letter"] for n in table.notices if n.code in ("unit_applied", "tolerance_applied")}
    if headers := [column.header for column in table.carried if column.header and column.letter not in used]:
        messages.append(Message("sheets.columns_carried", headers=headers))
    if letters := [column.letter for column in table.carried if not column.header]:
        messages.append(Message("sheets.columns_unnamed", letters=letters))
    return messages
