"""A parts list's Material column, which says what each part is made of, and the sheet in its title block."""

import re
from dataclasses import replace
from itertools import combinations

from advisor.catalog.makers.callouts import with_steel
from advisor.catalog.punch_spec import PunchSpec
from advisor.intake.orders.words import text_of, words_of
from advisor.intake.rows import Entries
from advisor.intake.table import DITTO, Table
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import name_key, plain
from advisor.shop.grade_names import find_sheet
from advisor.shop.shop import Shop

# A thickness among a title block's words: t1.6, 1.6t, .060, 1.2 mm or 16 ga. 304 and 5052 are grades.
_THICKNESS = re.compile(
    r"(?i)(?<![\w.-])(?:t ?=? ?(?P<marked>\d*\.?\d+)|(?P<bare>\d*\.\d{1,3}|\d\d?(?= ?(?:t|mm|ga))))"
    r" ?(?P<unit>mm|in\b|\"|ga\b|gauge|t\b)?(?: ?(?:thk|thick)\.?)?(?![\w.])"
)
_THICKNESS_WORDS = re.compile("ความหนา|หนา|板厚|厚さ|厚み|厚")
_MILLIMETRE_WORDS = re.compile(r"มม\.?|มิล|ミリ")
_MOST_WORDS = 8


def with_parts_materials(
    table: Table, numbers: list[PunchSpec | None], given: Entries, shop: Shop
) -> tuple[Table, list[str | None]]:
    """Also what each part is made of. A punch's goes to the steel column, to be held against its number."""
    column, materials = table.columns.get("material"), [None] * len(table)
    if column is None or "steel" in table.columns:
        steels = table.columns.get("steel")
        return table, list(map(text_of, steels.cells)) if steels else list(materials)
    names: list[str | None] = [None]
    for cell in column.cells:
        names.append(names[-1] if cell in DITTO else text_of(cell))
    del names[0]
    of_punches = [
        name if number and number.code and number.kind == "punch" else None
        for name, number in zip(names, numbers, strict=True)
    ]
    steel = {name: _steel(name, shop) for name in set(of_punches) if name}
    sheets = {name for name, known in steel.items() if not known and _is_sheet(name, shop)}
    has_thickness = "thickness" in table.columns or bool(given.values.get("thickness"))
    steel_lines, sheet_lines = (
        sum(name in group for name in of_punches) for group in ({n for n in steel if steel[n]}, sheets)
    )
    sheet_is_elsewhere = not has_thickness or bool(given.values.get("material"))
    names_no_sheet = not sheets and sheet_is_elsewhere and any(names)
    if steel_lines <= sheet_lines and not names_no_sheet:
        return table, list(materials)
    columns = {name: each for name, each in table.columns.items() if name != "material"}
    columns["steel"] = replace(column, cells=[name and steel[name] for name in of_punches])
    notices = [*table.notices, Message("order.material_of_parts", header=column.header)]
    if unknown := [name for name, known in steel.items() if not known]:
        notices.append(Doubt("order.steel_not_compared", names=sorted(unknown)[:12]))
    return replace(table, columns=columns, notices=notices), names


def with_listed_steels(
    numbers: list[PunchSpec | None], materials: list[str | None]
) -> tuple[list[PunchSpec | None], list[int]]:
    """A callout that names no steel gets the list's, or its maker would supply another. Also those rows."""
    numbers, rows = list(numbers), []
    for row, (number, material) in enumerate(zip(numbers, materials, strict=True)):
        if material and number and (completed := with_steel(number, name_key(material).upper())):
            numbers[row] = completed
            rows.append(row)
    return numbers, rows


def _steel(name: str, shop: Shop) -> str | None:
    """Without "or equivalent"."""
    key = name_key(name).rstrip(".")
    tried = (name, *(key.removesuffix(word) for word in words_of("steel")))
    return next((each for each in tried if each in shop.steels), None)


def _is_sheet(name: str, shop: Shop) -> bool:
    try:
        find_sheet(shop.grades, name)
    except InputError as error:
        return error.reason.code == "material_ambiguous"
    return True


def _in_latin(text: str) -> str:
    """
    >>> _in_latin("SPHC หนา 2.3 มม.")
    'SPHC t 2.3 mm'
    """
    return plain(_MILLIMETRE_WORDS.sub("mm ", _THICKNESS_WORDS.sub(" t", text)))


def _grade_in(text: str, shop: Shop) -> str | None:
    """The longest run of its words that names a sheet, so that a strip's width or a remark drops out."""
    words = re.findall(r"[^\s,×()]+", text)[:_MOST_WORDS]
    runs = [words[start:end] for start, end in combinations(range(len(words) + 1), 2)]
    return next((name for run in sorted(runs, key=len)[::-1] if _is_sheet(name := " ".join(run), shop)), None)


def sheet_suggestion(table: Table, shop: Shop) -> Message | None:
    """The title block's sheet may be out of date, so it is never assumed."""
    material, thickness = (plain(table.title.get(name, "")) for name in ("material", "thickness"))
    if not (material or thickness):
        return None
    typed = f"{material} {thickness}".strip()
    material, thickness = map(_in_latin, (material, thickness))
    tried = (material, thickness if "." in thickness else f"t{thickness}", thickness)
    found = next(filter(None, map(_THICKNESS.search, tried)), None)
    grade = _grade_in(_THICKNESS.sub("", material), shop)
    if not (found and grade):
        return Message("order.title_sheet_partly", typed=typed)
    figure, unit = found["marked"] or found["bare"], (found["unit"] or "").lower()
    # A drawing in inches leaves out the zero before the point.
    is_inch = unit in ("in", '"') or (figure.startswith(".") and unit != "mm")
    suffix = "ga" if unit.startswith("ga") else "in" if is_inch else "mm"
    return Message("order.title_sheet", typed=typed, material=grade, thickness=figure + suffix)
