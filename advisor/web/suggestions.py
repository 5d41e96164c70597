"""The materials offered while a name is typed."""

from advisor.language.words import name_key
from advisor.model.jobs import SheetGrade
from advisor.shop.grade_names import find_sheet, search_sheets, suggestions
from advisor.shop.sheet_grades import Grades

_MOST = 8


def suggested(grades: Grades, text: str) -> list[tuple[str, float, list[str]]]:
    """Each name, the shear strength that choosing it gives, and a few of its other names."""
    key = name_key(text)
    found = search_sheets(grades, text) or [
        sheet for near in suggestions(grades, text) for sheet in search_sheets(grades, near)
    ]

    def distance(name: str) -> tuple[bool, bool, bool]:
        own = name_key(name)
        return own != key, not own.startswith(key), key not in own

    def others(sheet: SheetGrade) -> list[str]:
        names = (name for names in grades.names_of(sheet.grade).values() for name in names)
        return sorted(dict.fromkeys(name for name in names if name != sheet.grade), key=distance)[:3]

    listed = {sheet.name: others(sheet) for sheet in found}
    names = sorted(listed, key=lambda name: min(map(distance, [name, *listed[name]])))[:_MOST]
    return [(name, find_sheet(grades, name).shear, listed[name]) for name in names]
