"""The title block above a list's header."""

import re

from advisor.intake.spreadsheets.cells import ROWS_NAMED
from advisor.intake.spreadsheets.grid import Grid
from advisor.intake.spreadsheets.headers.header import Header, text_of
from advisor.intake.spreadsheets.headers.vocabulary import field_of_role, vocabulary_for
from advisor.intake.table import Layout
from advisor.language.doubts import Doubt
from advisor.language.voice import Message

_WORDY = re.compile(r"\D*(?:$|[(\[（])")
INCHES = re.compile(r"(?i)\b(?:inch|inches|zoll)\b|インチ|นิ้ว|英寸")
_LABEL_END = re.compile("[:：=]")


def title_rows(grid: Grid, header: Header) -> dict[int, list[str]]:
    """The texts of each row above the header, by row number."""
    return {
        grid.row_numbers[index]: [text for cell in row if (text := text_of(cell))]
        for index, row in enumerate(grid.rows[: header.index])
        if any(row)
    }


def title_values(rows: dict[int, list[str]]) -> dict[str, str]:
    """What follows each known label, in the label's own cell or the next.

    >>> title_values({1: ["Die no: T-12", "Stock", ".060 CRS", "板厚"]})
    {'die': 'T-12', 'material': '.060 CRS'}
    """
    values: dict[str, str] = {}
    for texts in rows.values():
        for text, following in zip(texts, [*texts[1:], ""], strict=False):
            label, *rest = _LABEL_END.split(text, maxsplit=1)
            is_label = following.endswith((":", "：")) or field_of_role(following, "title")
            value = "".join(rest).strip() or ("" if is_label else following)
            if value and (name := field_of_role(label, "title")):
                values.setdefault(name, value)
    return values


def title_notices(rows: dict[int, list[str]], layout: Layout) -> list[Message]:
    """Rows that seem to set something, such as `Shots: 500,000` or `All sizes in inches`."""
    match = vocabulary_for(layout).match
    notices = []
    for number, texts in rows.items():
        line = " ".join(texts)
        named = {found.field for text in texts if (found := match(_LABEL_END.split(text)[0]))}
        # A parts list's title block names the die and its sheet, which the order reports itself.
        named -= {"id", "part_number", "material", "thickness"} if layout.kind == "order" else {"id"}
        sets_field = bool(named) and not _WORDY.fullmatch(line)
        numbers = sum(text.replace(".", "").replace(",", "").isdecimal() for text in texts)
        inches = INCHES.search(line)
        if sets_field or numbers > 1 or inches:
            # A missing material or thickness is noticed anyway. Any other field would take its default.
            kind = Doubt if inches or (sets_field and named - {"material", "thickness"}) else Message
            notices.append(kind("sheets.title_not_read", row=number, text=line))
    return notices[:ROWS_NAMED]
