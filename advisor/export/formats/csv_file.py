"""A table as CSV that Excel opens in any locale without running anything in it."""

import codecs
import re
from collections.abc import Iterator, Sequence
from typing import Any

from advisor.export.blocks import Column
from advisor.export.cells import pieces
from advisor.model.distinct import each_distinct

_FORMULA_OPENING = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
# Quoting ; and tab as well keeps a cell whole, and its opening guarded, where Excel splits on those.
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')


def _field(value: Any) -> bytes:
    if not isinstance(value, str):
        return str(value).encode()
    text = value if value.isprintable() else _CONTROL.sub("\ufffd", value)
    if _FORMULA_OPENING.match(text):
        text = f"'{text}"
    return ('"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text).encode()


def csv_pieces(columns: Sequence[Column], *, for_excel: bool = True) -> Iterator[bytes]:
    """UTF-8. Excel needs the byte-order mark to know that; a supplier's upload form is better off without."""
    yield codecs.BOM_UTF8 * for_excel + b",".join(_field(column.header) for column in columns) + b"\r\n"
    for rows in pieces(len(columns[0].values)):
        fields = [each_distinct(column.values[rows], _field, b"") for column in columns]
        yield b"\r\n".join([*map(b",".join, zip(*fields, strict=True)), b""])


def csv_bytes(columns: Sequence[Column], *, for_excel: bool = True) -> bytes:
    return b"".join(csv_pieces(columns, for_excel=for_excel))
