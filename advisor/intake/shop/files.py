"""What the readers of a shop's own tables share."""

from collections.abc import Sequence

from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import Layout, Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message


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
