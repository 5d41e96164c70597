"""Tags, attributes and cell ranges in a part's XML."""

import html
import re
from typing import NamedTuple

from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW


class Area(NamedTuple):
    """Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, reference: str) -> "Area":
        left, top, right, bottom = range_boundaries(reference)
        return cls(top or 1, left or 1, bottom or MAX_ROW, right or MAX_COLUMN)

    def __str__(self) -> str:
        return f"{get_column_letter(self.left)}{self.top}:{get_column_letter(self.right)}{self.bottom}"

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def meets_rows(self, top: int, bottom: int) -> bool:
        return self.top <= bottom and self.bottom >= top


def with_right(reference: str, right: int) -> str:
    """The range with another last column, spelt as it was.

    >>> with_right("A:D", 6), with_right("$A$2:$D$5", 6), with_right("B2", 6), with_right("$2:$5", 6)
    ('A:F', '$A$2:$F$5', 'B2:F2', '$A$2:$F$5')
    """
    first, _, last = reference.partition(":")
    if first.lstrip("$").isdigit():
        first, last = f"$A{first}", f"$A{last}"
    return f"{first}:{re.sub('[A-Za-z]+', get_column_letter(right), last or first)}"


def attribute(tag: str, name: str) -> str:
    """Of the first tag in the text. It is "" if there is none."""
    found = re.search(rf"""\s{name}=(["'])(.*?)\1""", _opening(tag), re.DOTALL)
    return html.unescape(found[2]) if found else ""


def with_attributes(tag: str, **values: object) -> str:
    """The text with these set on its first tag. None removes one."""
    head = _opening(tag)
    rest = tag[len(head) :]
    for name, value in values.items():
        text = "" if value is None else f' {name}="{html.escape(str(value))}"'
        old = re.search(rf"""\s{name}=(["']).*?\1""", head, re.DOTALL)
        head = head[: old.start()] + text + head[old.end() :] if old else head + text
    return head + rest


def _opening(tag: str) -> str:
    """The first tag, up to its closing bracket."""
    found = re.match(r"""(?:[^>/"']|"[^"]*"|'[^']*')*""", tag)
    return found[0] if found else ""


def element(name: str) -> re.Pattern[str]:
    """A pattern for a whole element, of a kind that does not nest."""
    return re.compile(rf"<{name}(?=[\s/>])(?:[^>]*?/>|.*?</{name}>)", re.DOTALL)


def with_child(parent: str, name: str, child: str) -> str:
    """The element `parent`, whose tag is `name`, with one more child at its end."""
    opened = f"{parent[:-2]}>" if parent.endswith("/>") else parent[: -len(name) - 3]
    return f"{opened}{child}</{name}>"


def unprefixed(xml: str, root: str) -> str:
    """The part with its own namespace as the default, as Excel writes it."""
    if prefixed := re.search(rf"<(\w+:){root}\b", xml[:2000]):
        xml = xml.replace(f"<{prefixed[1]}", "<").replace(f"</{prefixed[1]}", "</")
    start = xml.index(f"<{root}")
    head = xml[start : start + 5000]
    own = re.search(r"""\sxmlns:\w+=["']([^"']*spreadsheetml/(?:2006/)?main)["']""", _opening(head))
    if own and not attribute(head, "xmlns"):
        return xml.replace(f"<{root}", f'<{root} xmlns="{own[1]}"', 1)
    return xml
