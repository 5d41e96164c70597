"""What the readers of a shop's own tables share."""

from collections.abc import Sequence

from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import Layout, Table, Upload
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message

_MOST_SKIPPED = 20


def rows_of(upload: Upload, layout: Layout, notices: list[Message]) -> Rows:
    table = table_with_rows(upload, layout)
    notices += table.notices
    return Rows(table, Entries())


def refuse_faults(files: Sequence[Rows], most_shown: int | None = None) -> None:
    found = [
        error.message for rows in files for row in sorted(rows.errors) for error in rows.errors[row].values()
    ]
    if found:
        raise InputError("catalogs.faulty", count=len(found)).listing(found[:most_shown])


def skipped_rows(rows: Rows, key: str, *names: str) -> list[Message]:
    """The first faults of these fields, or of any, and how many more there are."""
    errors = (each for row in sorted(rows.errors) for each in rows.errors[row].items())
    said = [Message(key, reason=error.message) for name, error in errors if name in names or not names]
    more = len(said) - _MOST_SKIPPED
    return said[:_MOST_SKIPPED] + ([Message("catalogs.more_skipped", count=more)] if more > 0 else [])


def name_unused_columns(table: Table) -> list[Message]:
    unused = [each.header or each.letter for each in table.carried if set(each.cells) - {None}]
    return [Message("catalogs.columns_unused", file=table.file, headers=some_of(unused))] if unused else []
