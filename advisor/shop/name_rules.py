"""Whole families of sheet grades that are read from their names, by `data/sheet_name_rules.csv`."""

import re
from dataclasses import replace
from typing import NamedTuple

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.jobs import SheetGrade
from advisor.resources import word_list
from advisor.shop.sheet_grades import Grades, at_least_mild_steel, families, family_by_strength, own_grade

_STRONGEST_NAMED_MPA = 2000


class RuleReading(NamedTuple):
    sheet: SheetGrade | str  # a row of its own, or the listed grade that stands in
    note: Message | None = None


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
