"""A job sheet or a breakage log to fill in, with drop-downs and hints."""

from dataclasses import replace

from advisor.export.blocks import Block, Column, DataSheet, Facts, Lines, Page, Title
from advisor.export.job_list.job_columns import choice_words, field_header
from advisor.language.labels import area_labels
from advisor.language.voice import Voice
from advisor.language.words import choices
from advisor.model.fields import JOB_FIELDS, of_kind
from advisor.shop.shop import Shop

_LEADING = ("id", "material", "thickness", "hole", "shape", "shots", "guided", "ejector", "quantity")
_FIELDS = (*_LEADING, *(name for name in JOB_FIELDS if name not in _LEADING))


def field_hint(name: str, shop: Shop, voice: Voice) -> str:
    """A hint names its default by the rule, so that it states the shop's own."""
    key = f"{name}_{voice.units}"  # its examples may depend on the units
    key = key if key in area_labels("en", "hints") else name
    return voice(f"hints.{key}", **{rule: shop.rules[rule] for rule in shop.rules.rows})


def field_column(name: str, values: list[object], shop: Shop, voice: Voice) -> Column:
    lists = {
        **{each: choice_words(each, voice) for each in of_kind("choice")},
        **{each: [voice("common.yes"), voice("common.no")] for each in of_kind("yes_no")},
        "material": list(dict.fromkeys(sheet.name for sheet in shop.grades.sheets)),
        "steel": shop.steels.choices,
    }
    # Excel would turn 3/8 into a date and 1.4310 into 1.431 in any other format.
    as_text = "@" if name in ("id", "material", "thickness", "hole", "steel", "part_number") else None
    hint = field_hint(name, shop, voice)
    return Column(field_header(name, voice), values, as_text, choices=lists.get(name, ()), hint=hint)


def template_columns(shop: Shop, voice: Voice) -> list[Column]:
    yes, no = voice("common.yes"), voice("common.no")
    circle, slot, *_ = choice_words("shape", voice)
    thickness, hole = ("1.2", "16 ga", "1.5"), ("2.8", "6 +0.1/0", "12 x 5")
    if voice.units == "inch":
        thickness, hole = ("0.048", "16 ga", "0.063"), ("0.125", "0.25 +0.004/0", "0.5 x 0.2")
    examples = [
        ("A1", "SPCC", thickness[0], hole[0], circle, 100_000, no, no, 4),
        ("A2", "SUS304", thickness[1], hole[1], circle, 100_000, yes, no, 2),
        ("A3", "A5052-H32", thickness[2], hole[2], slot, 500_000, no, yes, 1),
    ]
    cells = dict(zip(_LEADING, zip(*examples, strict=True), strict=True))
    return [
        field_column(name, list(cells.get(name, [None] * len(examples))), shop, voice) for name in _FIELDS
    ]


def template_sheets(shop: Shop, voice: Voice) -> list[Page | DataSheet]:
    guide: list[Block] = [
        Title(voice("hints.title"), below=[voice("hints.intro")]),
        Facts([(voice(f"field.{name}"), field_hint(name, shop, voice)) for name in _FIELDS]),
    ]
    return [
        DataSheet(voice("hints.sheet_jobs"), template_columns(shop, voice)),
        Page(voice("hints.sheet_guide"), guide, (22, 95)),
    ]


def log_sheets(shop: Shop, voice: Voice) -> list[Page | DataSheet]:
    """No example rows: one left in by mistake would count as evidence."""

    def column(name: str, own_hint: bool = False) -> Column:
        plain = field_column(name, [], shop, voice)
        return replace(plain, hint=voice(f"calibration.hint_{name}")) if own_hint else plain

    outcomes = choices("outcome")
    columns = [
        column("id"),
        replace(column("part_number"), least_width=26),
        column("material"),
        column("thickness"),
        replace(column("shots", own_hint=True), format="#,##0"),
        Column(voice("field.outcome"), [], choices=outcomes, hint=voice("calibration.hint_outcome")),
        column("temper"),
        column("tensile"),
        column("shear"),
        column("steel", own_hint=True),
    ]
    # As sentences, so that the reader cannot take the guide for the log's header.
    guide: list[Block] = [
        Title(voice("calibration.log_title"), below=[voice("calibration.log_intro")]),
        Lines([voice("common.placed", place=each.header, reason=each.hint) for each in columns]),
        Lines([voice(f"calibration.means_{w}", word=w) for w in outcomes], voice("calibration.log_outcomes")),
    ]
    return [
        DataSheet(voice("calibration.sheet_log"), columns, frozen_columns=2),
        Page(voice("hints.sheet_guide"), guide, (80,)),
    ]


def price_list_sheets(_: Shop, voice: Voice) -> list[Page | DataSheet]:
    """No example rows: one left in by mistake would put its price on an order."""
    formats = {"part_number": "@", "price": "#,##0.00", "currency": None, "lead_time": None}
    columns = [
        Column(voice(f"catalogs.head_{name}"), [], form, hint=voice(f"catalogs.hint_{name}"), least_width=22)
        for name, form in formats.items()
    ]
    guide: list[Block] = [
        Title(voice("catalogs.price_list"), below=[voice("catalogs.price_list_intro")]),
        Lines([voice("common.placed", place=each.header, reason=each.hint) for each in columns]),
    ]
    return [DataSheet(voice("catalogs.price_list"), columns), Page(voice("hints.sheet_guide"), guide, (80,))]
