"""The controls of the page's forms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from advisor.language.voice import Voice
from advisor.language.words import choices
from advisor.model.fields import LENGTH_FIELDS, STRENGTH_FIELDS, YES_NO_FIELDS
from advisor.shop.shop import Shop

LEADING = ("material", "thickness", "hole", "shape", "shots", "guided", "ejector")
FOLDED = {
    "sheet": ("temper", "shear", "tensile", "radius", "clearance"),
    "punch": ("steel", "style", "shank", "max_shank", "length", "min_length", "tip_length"),
    "method": ("plate", "located_by", "safety", "safety_on", "allowed_stress", "tip_first"),
    "order": ("id", "quantity", "production", "wear_life"),
}
_CHOICE_LABELS = {
    "shape": "words.{}",
    "temper": "words.{}",
    "style": "words.{}_punch",
    "located_by": "web.located_by_{}",
    "safety_on": "web.safety_on_{}",
}


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    hint: str = ""
    unit: str = ""  # of a bare number
    options: Mapping[str, str] = field(default_factory=dict)
    is_switch: bool = False
    has_lines: bool = False


@dataclass(frozen=True)
class Form:
    leading: Sequence[Control]
    folded: Mapping[str, Sequence[Control]] = field(default_factory=dict)  # by heading


def job_control(name: str, shop: Shop, voice: Voice) -> Control:
    kind = "length" if name in (*LENGTH_FIELDS, "hole") else "stress" if name in STRENGTH_FIELDS else None
    options = {}
    if name in _CHOICE_LABELS:
        options = {word: voice(_CHOICE_LABELS[name].format(word)) for word in choices(name)}
    elif name == "steel":
        options = {steel: steel for steel in shop.steels.choices}
    return Control(
        name,
        voice(f"field.{name}"),
        voice(f"hints.{name}"),
        voice.unit(kind)[0] if kind else "",
        options,
        is_switch=name in YES_NO_FIELDS,
    )


def job_groups(shop: Shop, voice: Voice, without: Sequence[str] = ()) -> dict[str, Sequence[Control]]:
    return {
        voice(f"web.group_{group}"): [job_control(name, shop, voice) for name in names if name not in without]
        for group, names in FOLDED.items()
    }


def job_form(shop: Shop, voice: Voice, *first: str) -> Form:
    return Form([job_control(name, shop, voice) for name in (*first, *LEADING)], job_groups(shop, voice))


def file_form(shop: Shop, voice: Voice) -> Form:
    def own(name: str, **how: Any) -> Control:
        return Control(name, voice(f"web.field_{name}"), voice(f"web.hint_{name}"), **how)

    usual = [
        job_control(name, shop, voice)
        for name in ("material", "thickness", "shots", "shape", "guided", "ejector")
    ]
    reading = [
        own("sheet"),
        own("encoding"),
        own("column", has_lines=True),
        own("layer", has_lines=True),
        own("drawing_units", options={unit: voice(f"web.drawn_in_{unit}") for unit in ("mm", "inch")}),
    ]
    return Form(
        [*usual, own("press"), own("blank", is_switch=True), own("calc_sheets")],
        {voice("web.group_reading"): reading, **job_groups(shop, voice, without=["id"])},
    )
