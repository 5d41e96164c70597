"""A table as CSV that Excel opens in any locale without running anything in it."""

import re
from collections.abc import Sequence
from typing import Any

from advisor.export.blocks import Column
from advisor.model.distinct import each_distinct

_FORMULA_OPENING = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
# Quoting ; and tab as well keeps a cell whole, and its opening guarded, where Excel splits on those.
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')


def _field(value: Any) -> str:
    if not isinstance(value, str):
        return str(value)
    text = value if value.isprintable() else _CONTROL.sub("\ufffd", value)
    if _FORMULA_OPENING.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def csv_bytes(columns: Sequence[Column], *, for_excel: bool = True) -> bytes:
    """UTF-8. Excel needs the byte-order mark to know that; a supplier's upload form is better off without."""
    header = ",".join(_field(column.header) for column in columns).encode(
        "utf-8-sig" if for_excel else "utf-8"
    )
    rows = zip(
        *(each_distinct(column.values, lambda value: _field(value).encode(), b"") for column in columns),
        strict=True,
    )
    return b"\r\n".join([header, *map(b",".join, rows), b""])
