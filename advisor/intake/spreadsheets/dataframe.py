"""A pandas data frame as a table."""

import datetime
import numbers
from decimal import Decimal
from typing import Any

import pandas as pd
from openpyxl.utils import get_column_letter

from advisor.intake.spreadsheets.assemble import table_of
from advisor.intake.spreadsheets.cells import tidy
from advisor.intake.spreadsheets.headers.companions import apply_companions
from advisor.intake.spreadsheets.headers.contents import SAMPLE_ROWS, Contents
from advisor.intake.spreadsheets.headers.header import text_of
from advisor.intake.spreadsheets.headers.mapping import check_options, map_columns
from advisor.intake.spreadsheets.headers.unread import with_unread_columns_weighed
from advisor.intake.table import Cell, Layout, ReadOptions, Table
from advisor.language.errors import InputError

_DEFAULTS = ReadOptions()
_NAME = "DataFrame"
_PLAIN = {str, float, int, bool, type(None)}


def table_from_frame(frame: pd.DataFrame, layout: Layout, options: ReadOptions = _DEFAULTS) -> Table:
    """Every row is kept, so that results line up with the frame."""
    check_options(layout, options)
    texts = [_header(label) for label in frame.columns]
    letters = [get_column_letter(index + 1) for index in range(len(texts))]
    top = frame.head(SAMPLE_ROWS)
    first_rows = list(zip(*(_cells(top.iloc[:, i]) for i in range(len(texts))), strict=True))
    try:
        mapping = map_columns(texts, letters, layout, options, Contents(first_rows))
        if mapping.columns.keys().isdisjoint(layout.key_fields):
            raise InputError("sheets.no_key_column", fields=layout.key_fields)
    except InputError as error:
        raise error.at(_NAME) from None
    mapped = set(mapping.columns.values())
    cells = {i: tidy(_cells(frame.iloc[:, i]), mapped=i in mapped) for i in [*mapped, *mapping.carried]}
    table = table_of(_NAME, texts, letters, cells, mapping, list(range(1, len(frame) + 1)))
    return with_unread_columns_weighed(apply_companions(table), layout, options)


def _header(label: object) -> str:
    """The levels of a two-row header are joined, as in ("thickness", "mm")."""
    return " ".join(map(text_of, label)).strip() if isinstance(label, tuple) else text_of(label)


def _cells(series: "pd.Series[Any]") -> list[Cell]:
    values = series.tolist()
    if str(series.dtype).lower() == "float32":
        # Widened directly, 1.2 would be 1.2000000477.
        values = [float(str(value)) for value in series.to_numpy(dtype="float32", na_value=float("nan"))]
    for row in series.isna().to_numpy().nonzero()[0].tolist():
        values[row] = None
    return values if set(map(type, values)) <= _PLAIN else [_plain(value) for value in values]


def _plain(value: Any) -> Cell:
    if hasattr(value, "to_pydatetime"):
        value = value.to_pydatetime(warn=False)
    elif getattr(value, "shape", None) == () and value.dtype.kind in "biufU":
        value = value.item()
    if value is None or isinstance(value, str | int | datetime.date | datetime.time | datetime.timedelta):
        return value
    return float(value) if isinstance(value, numbers.Real | Decimal) else str(value)
