"""Finding a sheet material by any of its names, or by `data/sheet_name_rules.csv` for a whole family."""

import difflib
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key, restored_number
from advisor.model.jobs import SheetGrade
from advisor.resources import word_list
from advisor.shop.sheet_grades import Grades, at_least_mild_steel, families, family_by_strength, own_grade

_STRONGEST_NAMED_MPA = 2000


class RuleReading(NamedTuple):
    sheet: SheetGrade | str  # a row of its own, or the listed grade that stands in
    note: Message | None = None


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


def _is_of(family: str, metal: str | None) -> bool:
    """So that "copper 1100" is not taken for the aluminium of that number."""
    is_steel = families()[family]["gauges"] in ("steel", "galvanised", "stainless")
    return metal in (None, family) or (metal == "steel" and is_steel)


def _readings(known: Grades, key: str) -> list[tuple[str, SheetGrade | None, str | None]]:
    """Each (grade, row named by a suffix, temper named by a word) that the key can mean."""
    grades, tempers = known.by_key, meanings("temper")
    if key in grades:
        return [(grade, None, None) for grade in grades[key]]
    found: list[tuple[str, SheetGrade | None, str | None]] = []
    for cut in range(len(key) - 1, 0, -1):
        head, tail = key[:cut], key[cut:]
        for grade in grades.get(head, []):
            named = [sheet for sheet in known.tempers[grade] if tail in map(name_key, sheet.suffixes)]
            if named or tail in tempers:
                found.append((grade, named[0], None) if named else (grade, None, tempers[tail]))
        if len(head) > 1 and head in tempers:
            found += [(grade, None, tempers[head]) for grade in grades.get(tail, [])]
        if found:
            break
    return found


def _best_readings(known: Grades, name: str) -> list[tuple[str, SheetGrade | None, str | None]]:
    for key, metal in _trimmed_keys(restored_number(name_key(name))):
        if readings := [r for r in _readings(known, key) if _is_of(known.tempers[r[0]][0].family, metal)]:
            return readings
    return []


def names_temper(known: Grades, name: str) -> bool:
    return any(named or temper for _, named, temper in _best_readings(known, name))


def _in_temper(known: Grades, grade: str, temper: str | None) -> SheetGrade:
    usual, every = known.usual_tempers(grade), known.tempers[grade]
    if temper and not any(sheet.temper in (temper, "") for sheet in usual):
        usual = [sheet for sheet in every if sheet.temper == temper] or usual
    if temper == "hard" and not any(sheet.temper in ("hard", "") for sheet in usual):
        raise InputError("values.no_hard_temper", grade=grade)
    if not usual:
        raise InputError("shop.needs_temper", grade=grade, tempers=[sheet.name for sheet in every])
    soft = [sheet for sheet in usual if sheet.temper == temper == "soft"]
    return max(soft or usual, key=lambda sheet: sheet.shear)


def rule_reading(known: Grades, name: str) -> RuleReading | None:
    """For a name that the table lacks, but whose family has a rule."""
    if _best_readings(known, name):
        return None
    keys = (key for key, metal in _trimmed_keys(name_key(name)) if metal in (None, "steel"))
    return next(filter(None, (read_by_rule(known, key, name) for key in keys)), None)


def find_sheet(known: Grades, name: str, temper: str | None = None) -> SheetGrade:
    """The row for a typed name. With no temper named, the grade's strongest."""
    readings = _best_readings(known, name)
    if not readings:
        if by_rule := rule_reading(known, name):
            sheet = by_rule.sheet
            return _in_temper(known, sheet, temper) if isinstance(sheet, str) else sheet
        if near := suggestions(known, name):
            raise InputError("shop.material_near", value=name, near=near)
        raise InputError("shop.material_unknown", value=name)
    if len(readings) > 1:
        raise InputError("values.material_ambiguous", value=name, grades=[grade for grade, _, _ in readings])
    grade, named, temper_in_name = readings[0]
    if temper == "hard" and "soft" in (temper_in_name, named and named.temper):
        raise InputError("values.temper_conflict", value=name)
    return named or _in_temper(known, grade, temper_in_name or temper)


def suggestions(known: Grades, name: str) -> list[str]:
    key, grades = name_key(name), known.by_key
    swapped = [other for other in grades if len(other) > 3 and sorted(other) == sorted(key)]
    close = swapped + difflib.get_close_matches(key, grades, n=6, cutoff=0.82)
    return list(dict.fromkeys(grade for other in close for grade in grades[other]))[:3]


def search_sheets(known: Grades, text: str) -> list[SheetGrade]:
    """Rows with the text in any of their names or their family, or that the text names."""
    key = name_key(text)
    named = {grade for other, grades in known.by_key.items() if key in other for grade in grades}
    readings = _best_readings(known, text)
    named |= {grade for grade, _, _ in readings}
    meant = [row for _, row, _ in readings]
    meant += [row for grade in named for row in known.usual_tempers(grade) or known.tempers[grade]]
    found = [s for s in known.sheets if s in meant or key in name_key(s.name) or key in name_key(s.family)]
    if not found:
        with suppress(InputError):  # a rule may still read the name
            return [find_sheet(known, text)]
    return found


def read_by_rule(known: Grades, key: str, typed: str) -> RuleReading | None:
    """`key` is a name key."""
    for rule in word_list("sheet_name_rules.csv"):
        if not (found := re.fullmatch(rule["pattern"], key)):
            continue
        if rule["number_is"] == "electrical":
            return RuleReading(rule["grades"], Message("shop.electrical", value=typed))
        if rule["number_is"] == "yield":
            return _next_stronger(int(found[1]), rule["grades"].split("|"), typed)
        if int(rule["least"]) <= int(found[1]) <= _STRONGEST_NAMED_MPA:
            return RuleReading(_of_tensile(known, key.upper(), float(found[1]), rule))
    return None


def _of_tensile(known: Grades, name: str, tensile: float, rule: dict[str, str]) -> SheetGrade:
    family = family_by_strength(tensile, rule["family"])
    sheet = own_grade(name, family, None, tensile, known.shear_ratio, rule["source"])
    sheet = replace(sheet, lower_bound=True, verified=False, gauges=families()[rule["family"]]["gauges"])
    return at_least_mild_steel(sheet, known.sheets, known.shear_ratio)


def _next_stronger(yield_strength: int, grades: list[str], typed: str) -> RuleReading:
    """A yield strength does not tell the tensile strength, which is well above it."""
    for grade in grades:
        if int(re.sub(r"\D", "", grade)) >= yield_strength:
            return RuleReading(grade, Message("shop.by_yield", value=typed, grade=grade))
    raise InputError("shop.yield_only", value=typed, strength=yield_strength)
