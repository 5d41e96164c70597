"""From a file's bytes, or a data frame, to a `Table`."""

from advisor.intake.spreadsheets.dataframe import table_from_frame
from advisor.intake.spreadsheets.files import load
from advisor.intake.spreadsheets.headers.mapping import describe_columns, is_obvious
from advisor.intake.spreadsheets.limits import MAX_FILE_BYTES
from advisor.intake.spreadsheets.reader import read_table, table_with_rows

__all__ = [
    "MAX_FILE_BYTES",
    "describe_columns",
    "is_obvious",
    "load",
    "read_table",
    "table_from_frame",
    "table_with_rows",
]
