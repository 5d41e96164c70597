"""The materials offered while a name is typed."""

from advisor.model.jobs import Sheet
from advisor.tables.material_names import find_sheet, grade_names, search_sheets, suggestions
from advisor.tables.words import name_key

_MOST = 8


def suggested(text: str) -> list[tuple[str, float, list[str]]]:
    """Each name, the shear strength that choosing it gives, and a few of its other names."""
    key = name_key(text)
    found = search_sheets(text) or [sheet for near in suggestions(text) for sheet in search_sheets(near)]

    def distance(name: str) -> tuple[bool, bool, bool]:
        own = name_key(name)
        return own != key, not own.startswith(key), key not in own

    def others(sheet: Sheet) -> list[str]:
        names = (name for names in grade_names()[sheet.grade].values() for name in names)
        return sorted(dict.fromkeys(name for name in names if name != sheet.grade), key=distance)[:3]

    listed = {sheet.name: others(sheet) for sheet in found}
    names = sorted(listed, key=lambda name: min(map(distance, [name, *listed[name]])))[:_MOST]
    return [(name, find_sheet(name).shear, listed[name]) for name in names]
