"""What a result shows, apart from how: the terminal, the workbook and the page each draw these blocks.

All text is final, in the user's language, and is never treated as markup or as a formula.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias
from unicodedata import category, east_asian_width

from advisor.language.numbers import percent, trimmed
from advisor.language.voice import printable

Tone: TypeAlias = Literal["good", "warn", "bad", "plain"]
# Called with the rows done and the rows in all.
Progress: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True)
class Title:
    text: str
    tone: Tone = "plain"
    below: Sequence[str] = ()


@dataclass(frozen=True)
class Facts:
    rows: Sequence[tuple[str, str]]
    heading: str = ""


@dataclass(frozen=True)
class Lines:
    items: Sequence[str]
    heading: str = ""


@dataclass(frozen=True)
class Caveat:
    """A cell that holds `value` is shown as `shown`, in the warning tone, where its row has `word`."""

    value: str
    word: str
    shown: str


@dataclass(frozen=True)
class Column:
    """Values are text, numbers, dates or None."""

    header: str
    values: Sequence[Any]
    # An Excel number format. The terminal and the page honour its decimals, grouping and percent sign.
    format: str | None = None
    tones: Mapping[str, Tone] = field(default_factory=dict)
    # Long prose, which may wrap. Nothing else does, so a part number stays whole.
    prose: bool = False
    # In a workbook: a live formula for each row, with {row} for its number. `values` are stored with it.
    formula: str | None = None
    total: bool = False
    choices: Sequence[str] = ()
    hint: str = ""
    # In a data sheet. It changes the look alone, so users' formulas and filters still find the value.
    caveat: Caveat | None = None
    least_width: float = 6  # characters, for a column that the user will type in
    # In a workbook: a test, with {row}, under which the figure shows as "?". Formulas still find the figure.
    unknown_if: str | None = None


@dataclass(frozen=True)
class Grid:
    columns: Sequence[Column]
    heading: str = ""
    total_label: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].values)


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    mark: Literal["line", "dashed", "dots", "rings", "crosses"] = "line"
    colour: str = "#1F4E79"
    labels: Sequence[str] = ()
    in_legend: bool = True


@dataclass(frozen=True)
class Axis:
    title: str
    low: float | None = None
    high: float | None = None
    log: bool = False
    format: str = "General"


@dataclass(frozen=True)
class Chart:
    """A native scatter chart in a workbook. The terminal leaves it out."""

    heading: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    width: int = 640
    height: int = 400


Block: TypeAlias = Title | Facts | Lines | Grid | Chart


@dataclass(frozen=True)
class Page:
    """A worksheet to read from top to bottom. `widths` are its columns', in characters."""

    name: str
    blocks: Sequence[Block]
    widths: Sequence[float] = (26, 18, 18, 18, 18, 26)
    landscape: bool = False
    # It is printed smaller to fit on this many pages, as long as it can still be read. 0 sets no aim.
    pages: int = 0
    # Whether the header of its first table is printed on every page.
    repeats_header: bool = False
    printed: bool = True


@dataclass(frozen=True)
class DataSheet:
    """A worksheet that is one table: the header in row 1, frozen, with a filter."""

    name: str
    columns: Sequence[Column]
    frozen_columns: int = 1
    printed: bool = True


def as_text(value: Any, number_format: str | None) -> str:
    """A cell as a workbook would show it.

    >>> as_text(0.724, "0%"), as_text(1234.5, "#,##0.00"), as_text(2.5, None)
    ('72 %', '1,234.50', '2.5')
    """
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else printable(str(value))
    if number_format is None or number_format == "@":
        return f"{value:.10g}"
    if "%" in number_format:
        return percent(value)
    places, grouped = len(number_format.partition(".")[2]), "," in number_format
    if number_format.endswith("#"):
        return trimmed(value, places, grouped=grouped)
    return f"{value:{',' if grouped else ''}.{places}f}"


def text_width(text: str) -> int:
    """In half-width characters. Thai vowels and tone marks above and below take none."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(char) in "WF" else category(char) != "Mn" for char in text)
