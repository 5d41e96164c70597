"""Columns that name no field, but whose header or cells say that they would change the answer."""

import re
from dataclasses import replace

from advisor.intake.spreadsheets.headers.vocabulary import contains, fields_of_role, groups, names_role
from advisor.intake.table import DITTO, Layout, ReadOptions, Table, TableColumn
from advisor.intake.values.holes import shape_words
from advisor.intake.values.scalars import DASHES
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key, plain

_STRONG = re.compile(
    r"\d ?(?:mpa|n/mm2|kgf?/mm2|ksi|hrc|hrb|hv)\b|\b(?:hrc|hrb|hv) ?\d"
    r"|(?:full|half|quarter|extra|[13]/[24])[ -]?(?:hard|h\b)|spring temper|hardened|硬質|焼入|ชุบแข็ง"
)
_NAMES_SHAPE = re.compile(r"(?i)\d\W*[x×*]\W*\d|[□■]")
_SAMPLE = 5000  # distinct cells of a column that are searched


def with_unread_columns_weighed(table: Table, layout: Layout, options: ReadOptions) -> Table:
    """A column of shapes is read, and the others get a doubt. A parts list with no sheet has neither."""
    if "material" not in layout.fields or (layout.kind == "order" and "thickness" not in table.columns):
        return table
    settled = table.columns.keys() | options.columns.keys()
    noticed = {notice.fields.get("header") for notice in table.notices}
    notices: list[Message] = []
    for column in table.carried:
        if column.header in noticed or _is_of_the_tool(column.header):
            continue
        name = column.header or column.letter
        texts = {cell: plain(cell).lower() for cell in _distinct_texts(column)}
        if "shape" not in settled and "hole" in table.columns and layout.kind in ("jobs", "holes"):
            if names_role(column.header, "hole_kind") and _are_shapes(column):
                carried = [other for other in table.carried if other is not column]
                table = replace(table, columns=table.columns | {"shape": column}, carried=carried)
                settled.add("shape")
            elif word := _unread_shape(column, texts, table.columns["hole"]):
                notices.append(Doubt("sheets.shape_not_read", header=name, field="shape", value=word))
        if settled.isdisjoint(("tensile", "shear")) and (field := _about_strength(column, texts)):
            notices += (
                [] if field in settled else [Doubt("sheets.strength_not_read", header=name, field=field)]
            )
    return replace(table, notices=table.notices + notices)


def _distinct_texts(column: TableColumn) -> list[str]:
    return [cell for cell in dict.fromkeys(column.cells) if isinstance(cell, str)][:_SAMPLE]


def _is_of_the_tool(header: str) -> bool:
    """As "Punch hardness" is."""
    return any(contains(header, word) for word, owner in groups().items() if owner in ("punch", "die"))


def _are_shapes(column: TableColumn) -> bool:
    cells = set(column.cells) - DITTO - DASHES - {None}
    return bool(cells) and all(name_key(str(cell)) in meanings("shape") for cell in cells)


def _unread_shape(column: TableColumn, texts: dict[str, str], holes: TableColumn) -> str | None:
    """A cell that calls a hole square or a slot, where the hole's own cell reads as round."""
    pattern, shapes = shape_words()
    shaped = {cell for cell, text in texts.items() if (w := pattern.search(text)) and shapes[w[0]] != "round"}
    for cell, hole in zip(column.cells, holes.cells, strict=True) if shaped else ():
        if cell in shaped and not (
            _NAMES_SHAPE.search(text := plain(str(hole))) or pattern.search(text.lower())
        ):
            return str(cell)
    return None


def _about_strength(column: TableColumn, texts: dict[str, str]) -> str | None:
    """The field that would hold what the column says of the sheet's strength or hardness."""
    if all(cell is None for cell in column.cells):
        return None
    named = (field for word, field in fields_of_role("strength").items() if contains(column.header, word))
    return next(named, "tensile" if _STRONG.search("\n".join(texts.values())) else None)
