"""A table as CSV that Excel opens in any locale without running anything in it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from advisor.export.document import Column

_FORMULA_OPENING = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
# Quoting ; and tab as well keeps a cell whole, and its opening guarded, where Excel splits on those.
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')


def _field(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = value if value.isprintable() else _CONTROL.sub("\ufffd", value)
    if _FORMULA_OPENING.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _fields(values: Sequence[Any]) -> Iterable[str]:
    """Each distinct value is formatted once; the csv module would do it for every cell."""
    if bool in set(map(type, values)):  # True and 1 are one key
        return map(_field, values)
    return map({value: _field(value) for value in set(values)}.__getitem__, values)


def csv_bytes(columns: Sequence[Column], *, for_excel: bool = True) -> bytes:
    """UTF-8. Excel needs the byte-order mark to know that; a supplier's upload form is better off without."""
    rows = zip(*(_fields([column.header, *column.values]) for column in columns), strict=True)
    lines = [",".join(row).encode() for row in rows]
    return (b"\xef\xbb\xbf" if for_excel else b"") + b"\r\n".join([*lines, b""])
