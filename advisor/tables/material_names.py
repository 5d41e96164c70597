"""Finding a sheet material by any of its names."""

import difflib
from collections.abc import Iterator
from functools import cache

from advisor.language.errors import InputError
from advisor.model.jobs import Sheet
from advisor.tables.bundled import load_table
from advisor.tables.materials import families, sheets, tempers_of
from advisor.tables.words import meanings, name_key, restored_number

NAME_SYSTEMS = ("jis", "en", "us", "other")


@cache
def grade_names() -> dict[str, dict[str, list[str]]]:
    """Grade → naming system → names."""
    table = load_table("data/material_names.csv", key=["grade"])
    listed = {row[0]: row[1:] for row in table[["grade", *NAME_SYSTEMS]].to_numpy()}
    return {
        sheet.grade: {
            system: names.split("|") if names else []
            for system, names in zip(NAME_SYSTEMS, listed.get(sheet.grade, [""] * 4), strict=True)
        }
        for sheet in sheets()
    }


@cache
def _grades_by_key() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for grade, systems in grade_names().items():
        for key in {name_key(grade), *(name_key(name) for names in systems.values() for name in names)}:
            found.setdefault(key, []).append(grade)
    return found


def _trimmed_keys(key: str) -> Iterator[tuple[str, str | None]]:
    """The name, then the name without a standard, a finish or the word for its metal, with that metal.

    Only words known to leave the strength alone are dropped: SUS304-2B is SUS304, but SUS304-CSP is not.
    """
    metals = meanings("metal")
    keys: list[tuple[str, str | None]] = [(key, None)]
    for _ in range(4):
        yield from keys
        keys = [
            (shorter, metal or metals.get(word))
            for known, metal in dict.fromkeys(keys)
            for words, without in (
                (meanings("standard"), known.removeprefix),
                (meanings("finish"), known.removesuffix),
            )
            for word in (*words, *(() if metal else metals))
            if (shorter := without(word)) != known
        ]


def _is_of(grade: str, metal: str | None) -> bool:
    """So that "copper 1100" is not taken for the aluminium of that number."""
    family = tempers_of(grade)[0][0].family
    is_steel = families()[family]["gauges"] in ("steel", "galvanised", "stainless")
    return metal in (None, family) or (metal == "steel" and is_steel)


def _readings(key: str) -> list[tuple[str, Sheet | None, str | None]]:
    """Each (grade, row named by a suffix, temper named by a word) that the key can mean."""
    grades, tempers = _grades_by_key(), meanings("temper")
    if key in grades:
        return [(grade, None, None) for grade in grades[key]]
    found: list[tuple[str, Sheet | None, str | None]] = []
    for cut in range(len(key) - 1, 0, -1):
        head, tail = key[:cut], key[cut:]
        for grade in grades.get(head, []):
            named = [sheet for sheet, suffixes in tempers_of(grade) if tail in suffixes]
            if named or tail in tempers:
                found.append((grade, named[0], None) if named else (grade, None, tempers[tail]))
        if len(head) > 1 and head in tempers:
            found += [(grade, None, tempers[head]) for grade in grades.get(tail, [])]
        if found:
            break
    return found


def _best_readings(name: str) -> list[tuple[str, Sheet | None, str | None]]:
    for key, metal in _trimmed_keys(restored_number(name_key(name))):
        if readings := [reading for reading in _readings(key) if _is_of(reading[0], metal)]:
            return readings
    return []


def names_temper(name: str) -> bool:
    return any(named or temper for _, named, temper in _best_readings(name))


def _in_temper(grade: str, temper: str | None) -> Sheet:
    rows = [sheet for sheet, _ in tempers_of(grade)]
    if temper == "hard" and not any(sheet.temper in ("hard", "") for sheet in rows):
        raise InputError("values.no_hard_temper", grade=grade)
    soft = [sheet for sheet in rows if sheet.temper == temper == "soft"]
    return max(soft or rows, key=lambda sheet: sheet.shear)


def find_sheet(name: str, temper: str | None = None) -> Sheet:
    """The row for a typed name. With no temper named, the grade's strongest."""
    readings = _best_readings(name)
    if not readings:
        if near := suggestions(name):
            raise InputError("values.material_near", value=name, near=near)
        raise InputError("values.material_unknown", value=name)
    if len(readings) > 1:
        raise InputError("values.material_ambiguous", value=name, grades=[grade for grade, _, _ in readings])
    grade, named, temper_in_name = readings[0]
    if temper == "hard" and "soft" in (temper_in_name, named and named.temper):
        raise InputError("values.temper_conflict", value=name)
    return named or _in_temper(grade, temper_in_name or temper)


def suggestions(name: str) -> list[str]:
    key, grades = name_key(name), _grades_by_key()
    swapped = [known for known in grades if len(known) > 3 and sorted(known) == sorted(key)]
    close = swapped + difflib.get_close_matches(key, grades, n=6, cutoff=0.82)
    return list(dict.fromkeys(grade for known in close for grade in grades[known]))[:3]


def search_sheets(text: str) -> list[Sheet]:
    """Rows with the text in any of their names or their family, or that the text names."""
    key = name_key(text)
    named = {grade for known, grades in _grades_by_key().items() if key in known for grade in grades}
    named |= {grade for grade, _, _ in _best_readings(text)}
    return [s for s in sheets() if s.grade in named or key in name_key(s.name) or key in name_key(s.family)]
