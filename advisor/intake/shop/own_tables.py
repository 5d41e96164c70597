"""The rules, sheet grades, punch steels and defaults of a shop file."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from advisor.intake.jobs.reader import read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.shop.settings import place_of, refuse
from advisor.intake.table import Cell
from advisor.intake.values.lengths import read_length
from advisor.intake.values.numbers import Notation, Span, read_measure
from advisor.intake.values.scalars import read_count, read_strength, read_text, read_word
from advisor.language.errors import InputError
from advisor.language.words import name_key
from advisor.model.fields import FIELDS
from advisor.model.jobs import SheetGrade
from advisor.shop.grade_names import find_sheet
from advisor.shop.punch_steels import KINDS, Steel, Steels, bundled_steels
from advisor.shop.rules import Rules, bundled_rules, rule_name
from advisor.shop.sheet_grades import bundled_grades, families, family_by_strength, own_grade
from advisor.shop.shop import Shop
from advisor.shop.shop_file import ShopFile

T = TypeVar("T")
_MODULUS = Span(50_000, 800_000, "MPa")
# A rule this many times larger or smaller than the bundled one is a slip, most likely of its unit.
_FURTHEST_RULE = 100
_MAY_BE_ZERO = re.compile("allowance|gap|penalty|margin$|thicknesses|stock|entry|land|thin_sheet")
# What a job would still have to say for itself.
_LEFT_TO_THE_JOB = frozenset(
    ("needs_material", "needs_thickness", "needs_hole", "needs_radius", "gauge_needs_material")
)


@dataclass
class _Reader:
    """Gathers the faults, so that the user hears of them all at once."""

    file: ShopFile
    faults: list[InputError] = field(default_factory=list)

    def fault(self, key: str, error: InputError) -> None:
        self.faults.append(error.at(place_of(self.file, key), key))

    def read(
        self, entry: Mapping[str, Any], section: str, key: str, parse: Callable[[Cell, Notation], T]
    ) -> T | None:
        try:
            return Entries(entry, self.file.units).read(key, parse)
        except InputError as error:
            self.fault(f"{section}.{key}", error)
            return None

    def named_entries(self, key: str) -> list[tuple[str, Mapping[str, Any], list[str]]]:
        """Each one's place, itself and its names."""
        found, taken = [], set()
        for number, entry in enumerate(self.file.settings.get(key, ()), 1):
            section, others = f"{key}[{number}]", entry.get("other_names", [])
            typed = [entry.get("name", ""), *(others if isinstance(others, list) else [others])]
            names = [str(name).strip() for name in typed]
            keys = set(map(name_key, names))
            if not all(keys) or not all(name.isprintable() and len(name) <= 60 for name in names):
                self.fault(f"{section}.name", InputError("shop.needs_name"))
            elif twice := [name for name in names if name_key(name) in taken]:
                self.fault(f"{section}.name", InputError("shop.name_twice", value=twice[0]))
            else:
                found.append((section, entry, names))
            taken |= keys
        return found


def own_shop(file: ShopFile) -> Shop:
    """With the bundled catalog and curves still."""
    reader = _Reader(file)
    rules = _rules(reader)
    grades, other_names = _grades(reader, rules)
    shop = Shop(rules, _steels(reader), grades, other_names, file=file)
    refuse(reader.faults)
    return shop


def _rule(name: str, cell: Cell, notation: Notation) -> float:
    """A rule's name gives its unit, so the file's `units` play no part."""
    usual = bundled_rules()[name]
    span = Span(0 if _MAY_BE_ZERO.search(name) else usual / _FURTHEST_RULE, (usual or 1) * _FURTHEST_RULE)
    span = next((Span(*each.span) for each in FIELDS.values() if each.default == name and each.span[1]), span)
    if name.endswith("_mm"):
        return read_length(cell, Notation("si"), replace(span, unit="mm"))
    if name.endswith("_mpa"):
        return read_strength(cell, Notation("si"), replace(span, unit="MPa"))
    if name.endswith("_shots") or name.startswith("most_"):
        return read_count(cell, notation, span, is_life=True)
    if re.search("(share|ratio|aim|margin)$", name) and usual <= 1:
        span = replace(span, high=1)
    return read_measure(cell, notation, {"%": 0.01}, bare=1.0, span=span, like=f"{usual:g}")


def _rules(reader: _Reader) -> Rules:
    typed = reader.file.settings.get("rules", {})
    read = {name: reader.read(typed, "rules", name, partial(_rule, name)) for name in typed}
    own = {name: value for name, value in read.items() if value is not None}
    rules = bundled_rules().but(own, reader.file.name)
    if rules["least_shots"] >= rules["most_shots"]:
        error = InputError("shop.shots_crossed", other=rule_name("most_shots"), most=rules["most_shots"])
        reader.fault("rules.least_shots", error)
    return rules


def _grades(reader: _Reader, rules: Rules) -> tuple[list[SheetGrade], dict[str, Sequence[str]]]:
    grades, other_names = [], dict[str, Sequence[str]]()
    for section, entry, (name, *others) in reader.named_entries("materials"):
        faults_before = len(reader.faults)
        shear, tensile = (reader.read(entry, section, key, read_strength) for key in ("shear", "tensile"))
        family = reader.read(entry, section, "family", lambda cell, _: read_word(cell, "", list(families())))
        if len(reader.faults) > faults_before:
            continue
        if not (shear or tensile):
            reader.fault(section, InputError("shop.needs_strength", material=name))
        elif shear and tensile and shear > tensile:
            error = InputError("shop.shear_over_tensile", shear=shear, tensile=tensile)
            reader.fault(f"{section}.shear", error)
        else:
            family = family or _likely_family(name, tensile or (shear or 0) / rules["shear_ratio"], rules)
            grades.append(own_grade(name, family, shear, tensile, rules["shear_ratio"], reader.file.name))
            other_names[name] = others
    return grades, other_names


def _likely_family(name: str, tensile: float, rules: Rules) -> str:
    """That of the bundled grade of this name, if there is one."""
    try:
        return find_sheet(bundled_grades(rules["shear_ratio"]), name).family
    except InputError:
        return family_by_strength(tensile)


def _steels(reader: _Reader) -> Steels:
    """What an entry leaves out is that of the bundled steel of its name, else the safe choice."""
    steels, lenders = bundled_steels(), {}
    for section, entry, (name, *others) in reader.named_entries("steels"):
        modulus = reader.read(entry, section, "modulus", _modulus)
        kind = reader.read(entry, section, "kind", lambda cell, _: read_word(cell, "", KINDS))
        lender = reader.read(entry, section, "curve_of", lambda cell, _: read_text(cell))
        like = steels.rows[steels.find(lender)].kind if lender and lender in steels else "tool"
        old = steels.named(name) or Steel(name, like, steels.rows[0].modulus)
        new = old._replace(kind=kind or old.kind, modulus=modulus or old.modulus, source=reader.file.name)
        new = new._replace(verified=bool(modulus) or (name in steels and old.verified))
        steels = steels.including(new._replace(other_names=(*old.other_names, *others)))
        if lender:
            lenders[new.name] = section, lender
    for name, (section, lender) in lenders.items():  # a lender may stand later in the file
        try:
            lent = steels.name[steels.find(lender)]
            steels = steels.including(steels.rows[steels.position(name)]._replace(curve_of=lent))
        except InputError as error:
            reader.fault(f"{section}.curve_of", error)
    return steels


def _modulus(cell: Cell, notation: Notation) -> float:
    if isinstance(cell, int | float) or str(cell).strip().isdigit():
        raise InputError("shop.modulus_unit", value=cell)
    return read_strength(cell, notation, _MODULUS)


def check_against_tables(shop: Shop, file: ShopFile) -> None:
    """What can only be judged once the shop's catalog and curves are read too."""
    reader = _Reader(file)
    for section, entry, (name, *_) in reader.named_entries("steels"):
        if entry.get("curve_of") and shop.steels.find(name) not in shop.curves.by_steel:
            rated = list(dict.fromkeys(curve.steel for curve in shop.curves.by_steel.values()))
            error = InputError("shop.lender_has_no_curve", value=entry["curve_of"], steels=rated)
            reader.fault(f"{section}.curve_of", error)
    # They are read as a job would be. A value that cannot be read ends that, so it is tried again without.
    defaults, bare = dict(file.defaults), replace(shop, file=None)
    while defaults:
        try:
            errors = read_jobs(Rows(None, Entries(defaults, file.units)), bare, "check").error[0] or ()
            defaults = {}
        except InputError as error:
            errors = (error,)
            del defaults[str(error.field)]
        for each in errors:
            if each.reason.code not in _LEFT_TO_THE_JOB:
                reader.fault(f"defaults.{each.field}", each)
    refuse(reader.faults)
