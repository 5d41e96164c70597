"""A table as CSV that Excel opens in any locale without running anything in it."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from advisor.export.document import Column

_FORMULA_OPENING = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def _guarded(text: str) -> str:
    text = _CONTROL.sub("\ufffd", text)
    return f"'{text}" if _FORMULA_OPENING.match(text) else text


def _safe(values: Sequence[Any]) -> Sequence[Any]:
    changed = {
        text: safe for text in set(values) if isinstance(text, str) and (safe := _guarded(text)) != text
    }
    return [changed.get(value, value) for value in values] if changed else values


def csv_bytes(columns: Sequence[Column], *, for_excel: bool = True) -> bytes:
    """UTF-8. Excel needs the byte-order mark to know that; a supplier's upload form is better off without."""
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow([_guarded(column.header) for column in columns])
    writer.writerows(zip(*(_safe(column.values) for column in columns), strict=True))
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")
