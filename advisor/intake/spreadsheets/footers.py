"""Signatures and notes that stand in a list's columns but are surely not jobs."""

import datetime
import re

from advisor.intake.spreadsheets.headers.vocabulary import fold, words
from advisor.intake.table import Cell
from advisor.intake.values.signs import is_material

# Words, or characters of a script without spaces, from which on a text is a sentence and not a grade.
_SENTENCE = re.compile(r"(?:\S+\s+){3}\S|[\u0e00-\u0e7f]{25}|[\u3040-\u9fff]{12}")


def holds_value(cell: Cell) -> bool:
    return any(map(str.isdigit, cell)) if isinstance(cell, str) else cell is not None


def is_footer(filled: list[Cell], values: dict[str, Cell], *, below_total: bool) -> bool:
    """`filled` is every cell of the row that holds anything, and `values` its fields apart from the id."""
    labelled = _opens_note(filled[0])
    if labelled and len(filled) == 1:
        return True
    material = values.get("material")
    others = [cell for name, cell in values.items() if name != "material"]
    if any(holds_value(cell) and not (labelled and _is_date(cell)) for cell in others):
        return False
    sentence = filled == [material] and _SENTENCE.search(str(material)) is not None
    if not (labelled or sentence or below_total):
        return False
    return material is None or (isinstance(material, str) and not is_material(material))


def _opens_note(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    label = re.split(r"[:：)）]", cell)[0]
    return cell.startswith("※") or any(
        fold(t).rstrip("0123456789") in words("footer") for t in (label, cell.split()[0])
    )


def _is_date(cell: Cell) -> bool:
    return isinstance(cell, datetime.date) or re.fullmatch(r"\d+([./-])\d+\1\d+", str(cell)) is not None
