"""Columns that name no field, but whose header or cells say that they would change the answer."""

import re
from collections.abc import Iterator, Set
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice

from advisor.intake.spreadsheets.cells import some
from advisor.intake.spreadsheets.headers.contents import SAMPLE_ROWS, is_numbering
from advisor.intake.spreadsheets.headers.header import text_of
from advisor.intake.spreadsheets.headers.spelling import mentioned_field
from advisor.intake.spreadsheets.headers.vocabulary import (
    contains,
    fields_of_role,
    is_of_the_tool,
    listed,
    names_role,
    split_brackets,
    tells_of_corrections,
    vocabulary_for,
)
from advisor.intake.table import DITTO, Layout, ReadOptions, Table, TableColumn
from advisor.intake.values.holes import shape_words
from advisor.intake.values.lengths import LENGTH_UNITS
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import DASHES, read_count
from advisor.intake.values.signs import is_material
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key, plain
from advisor.resources import word_list

_STRONG = re.compile(
    r"\d ?(?:mpa|n/mm2|kgf?/mm2|ksi|hrc|hrb|hv)\b|\b(?:hrc|hrb|hv) ?\d"
    r"|(?:full|half|quarter|extra|[13]/[24])[ -]?(?:hard|h\b)|spring temper|hardened|硬質|焼入|ชุบแข็ง"
    r"|high[ -]?(?:tensile|strength)|\b[au]hss\b|ハイテン|高張力|\d{3}(?:材|級)|แรงดึงสูง"
)
_TWO_SIZES = re.compile(r"\d\D{0,4}[x×*]\W*\d|[□■]")
_GRADE = re.compile(r"(?<![a-z\d-])(?:[a-z]{2,}-?\d{3}|(?:sus|aisi|dp) \d{3}|s[peg][chf][a-z]\b)[a-z\d-]*")
_THICKNESS = Layout(("thickness",), ("thickness",))
_SAMPLE = 20_000  # distinct cells of a column that are searched
_GRADES_TRIED = 10
_COUNTS_TRIED = 50
# What such counts usually lie within, and are multiples of.
_USUAL_COUNTS = {"quantity": (Span(1, 999), 1), "shots": (Span(10_000, 1e9), 1000)}

# A column's distinct texts, and each in plain lower case.
Texts = dict[str, str]


def with_unread_columns_weighed(table: Table, layout: Layout, options: ReadOptions) -> Table:
    """A column of shapes is read, and the others get a doubt."""
    about_holes = layout.kind in ("jobs", "holes") and "hole" in table.columns
    if about_holes and "shape" not in table.columns | options.columns:
        table = _with_shapes(table)
    settled = table.columns.keys() | options.columns.keys()
    # A parts list's hardness and material are the parts' own, unless it also describes the sheet.
    about_sheet = "material" in layout.fields and (layout.kind != "order" or "thickness" in table.columns)
    noticed = {notice.fields.get("header") for notice in table.notices}
    notices: list[Message] = []
    for column in (column for column in table.carried if column.header not in noticed):
        if tells_of_corrections(column.header):
            continue
        distinct = (cell for cell in dict.fromkeys(column.cells) if isinstance(cell, str))
        texts = {cell: plain(cell).lower() for cell in islice(distinct, _SAMPLE)}
        column = replace(column, header=column.header or column.letter)
        if layout.kind in ("jobs", "holes", "catalog", "order"):
            notices += _cancelled(table, column, texts, layout.kind)
        if is_of_the_tool(column.header):
            continue
        if about_holes and "shape" not in settled and not names_role(column.header, "name"):
            notices += _unread_shape(column, texts, table.columns["hole"])
        if "thickness" in table.columns.keys() - options.columns.keys():
            notices += _unread_thickness(column, table.columns["thickness"])
        if about_sheet and settled.isdisjoint(("tensile", "shear")):
            notices += [
                each for each in _unread_strength(column, texts) if each.fields["field"] not in settled
            ]
            notices += _unread_grade(table, column, texts) if "material" not in options.columns else []
    if layout.kind in ("jobs", "order"):
        notices += _unread_counts(table, layout, settled | options.given, noticed)
    return replace(table, notices=table.notices + notices)


def _unread_counts(
    table: Table, layout: Layout, settled: Set[str], noticed: Set[object]
) -> Iterator[Message]:
    """A quantity or a life that takes its default, beside a column whose figures could be it."""
    spoken_of = {split_brackets(str(header))[0] for header in noticed if header}
    for name, (span, step) in _USUAL_COUNTS.items():
        if name in settled or name not in layout.fields or (name == "shots" and "thickness" not in settled):
            continue
        # A job list's punches are right whatever their number.
        ask = Message if (name, layout.kind) == ("quantity", "jobs") else Doubt
        for column in table.carried:
            texts = [text_of(cell) for cell in column.cells[:SAMPLE_ROWS] if cell is not None]
            words, brackets = split_brackets(column.header)
            is_known = column.letter in table.extras.values() or (words and words in spoken_of)
            if is_known or LENGTH_UNITS.keys() & map(str.lower, brackets) or is_numbering(texts):
                continue
            figures = [_count_in(text, span) for text in islice(dict.fromkeys(texts), _COUNTS_TRIED)]
            if 2 * sum(bool(each) and each % step == 0 for each in figures) > len(figures):
                yield ask("sheets.possible_column", header=column.header or column.letter, field=name)


def _count_in(text: str, span: Span) -> float:
    with suppress(InputError):
        return read_count(text, Notation(), span, is_life=True)
    return 0


def _with_shapes(table: Table) -> Table:
    for column in table.carried:
        cells = set(column.cells) - DITTO - DASHES - {None} if names_role(column.header, "hole_kind") else ()
        if cells and all(name_key(str(cell)) in meanings("shape") for cell in cells):
            carried = [other for other in table.carried if other is not column]
            return replace(table, columns=table.columns | {"shape": column}, carried=carried)
    return table


def _any_of(words: list[str]) -> str:
    return "|".join(re.escape(plain(word).lower()) for word in words)


@cache
def cancelling(*, surely: bool, maybe: bool) -> re.Pattern[str]:
    """At the start of a cell, as in "DELETED REV C"; not "replaces the deleted hole"."""
    rows = [row for row in word_list("parts_list_words.csv") if surely and row["meaning"] == "cancelled"]
    words = [word for row in rows for word in row["words"].split("|")]
    words += listed("withdrawn") if maybe else []
    return re.compile(rf"\W*(?:{_any_of(words)})(?![a-z])")


@cache
def _not_round() -> re.Pattern[str]:
    shapes = [word for word, shape in shape_words()[1].items() if shape != "round"]
    # 角 alone is a square hole, but also stands in many other words.
    apart = _any_of([word for word in shapes + listed("other_hole") if len(word) > 1])
    return re.compile(rf"(?<![a-z])(?:{apart})(?![a-z])|^角$")


def _cancelled(table: Table, column: TableColumn, texts: Texts, kind: str) -> Iterator[Message]:
    # An order holds back the sure ones, and any under a header such as "Order?".
    if kind == "order" and names_role(column.header, "whether_to_order"):
        return
    starts = cancelling(surely=kind != "order", maybe=True).match
    alone = listed("unwanted") if kind == "order" else []
    if said := [cell for cell, text in texts.items() if starts(text) or text.strip() in alone]:
        cells = set(said)
        rows = [number for number, cell in zip(table.row_numbers, column.cells, strict=True) if cell in cells]
        yield Doubt("sheets.said_cancelled", column=column.header, value=said[0], rows=some(rows))


def _unread_shape(column: TableColumn, texts: Texts, holes: TableColumn) -> Iterator[Message]:
    """A cell that calls a hole square or a slot, where the hole's own cell reads as round."""
    shaped = {cell for cell, text in texts.items() if _not_round().search(text)}
    for cell, hole in zip(column.cells, holes.cells, strict=True) if shaped else ():
        size = plain(str(hole)).lower() if cell in shaped else "□"
        if not (_TWO_SIZES.search(size) or shape_words()[0].search(size)):
            yield Doubt("sheets.shape_not_read", header=column.header, field="shape", value=cell)
            return


def _unread_strength(column: TableColumn, texts: Texts) -> Iterator[Message]:
    named = (field for word, field in fields_of_role("strength").items() if contains(column.header, word))
    field = next(named, "tensile" if _STRONG.search("\n".join(texts.values())) else None)
    if field and any(cell is not None for cell in column.cells):
        yield Doubt("sheets.strength_not_read", header=column.header, field=field)


def _unread_grade(table: Table, column: TableColumn, texts: Texts) -> Iterator[Message]:
    """As where "Material" says mild steel, and "Spec" says JSC980Y or a remark "changed to SUS304"."""
    named = {cell: found[0] for cell, text in texts.items() if (found := _GRADE.search(text))}
    known = set(filter(is_material, islice(dict.fromkeys(named.values()), _GRADES_TRIED)))
    if not known:
        return
    if (used := table.columns.get("material")) is None:
        yield Doubt("sheets.possible_column", header=column.header, field="material")
        return
    for cell, material in dict.fromkeys(zip(column.cells, used.cells, strict=True)):
        grade = named.get(str(cell), "")
        if grade in known and material not in DITTO and name_key(grade) not in name_key(str(material)):
            yield Doubt("sheets.other_grade", header=column.header, value=cell, used=used.header)
            return


def _unread_thickness(column: TableColumn, used: TableColumn) -> Iterator[Message]:
    """As "Max thickness" beside "Thickness". A far larger figure is in µm, or is of something else."""
    if mentioned_field(column.header, vocabulary_for(_THICKNESS), _THICKNESS.fields):
        for cells in islice(dict.fromkeys(zip(used.cells, column.cells, strict=True)), _SAMPLE):
            with suppress(ValueError):
                sheet, other = (float(str(cell).replace(",", ".")) for cell in cells)
                if sheet < other <= 2 * sheet:
                    yield Doubt(
                        "sheets.passed_over", header=column.header, field="thickness", used=used.header
                    )
                    return
