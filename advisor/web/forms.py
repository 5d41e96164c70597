"""The controls of the page's forms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from advisor.model.fields import FIELDS, JOB_FIELDS, LIST_FIELDS, Group
from advisor.web.query import Query
from advisor.workflows.listings import field_hint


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


def job_control(name: str, query: Query) -> Control:
    shop, voice = query.started.shop, query.voice
    label, hint = voice(f"field.{name}"), field_hint(name, shop, voice)
    if not (row := FIELDS.get(name)):
        return Control(name, label, hint)
    options = {word: voice(row.label_of(word)) for word in row.choices}
    if name == "steel":
        options = {steel: steel for steel in shop.steels.choices}
    unit = voice.unit(row.kind)[0] if row.kind in ("length", "stress") else ""
    return Control(name, label, hint, unit, options, is_switch=row.kind == "yes_no")


def _controls(group: Group, names: Sequence[str], query: Query) -> list[Control]:
    return [job_control(name, query) for name in names if FIELDS[name].group == group]


def _folded(names: Sequence[str], query: Query) -> dict[str, Sequence[Control]]:
    return {
        query.voice(f"web.group_{group}"): _controls(group, names, query)
        for group in get_args(Group)
        if group != "main"
    }


def job_form(query: Query, *first: str) -> Form:
    leading = [job_control(name, query) for name in first] + _controls("main", JOB_FIELDS, query)
    return Form(leading, _folded(JOB_FIELDS, query))


def file_form(query: Query) -> Form:
    voice = query.voice

    def own(name: str, **how: Any) -> Control:
        return Control(name, voice(f"web.field_{name}"), voice(f"web.hint_{name}"), **how)

    usual = _controls("main", [name for name in LIST_FIELDS if name != "hole"], query)
    reading = [
        own("sheet"),
        own("encoding"),
        own("column", has_lines=True),
        own("layer", has_lines=True),
        own("drawing_units", options={unit: voice(f"web.drawn_in_{unit}") for unit in ("mm", "inch")}),
    ]
    return Form(
        [*usual, own("press"), own("blank", is_switch=True), own("calc_sheets")],
        {voice("web.group_reading"): reading, **_folded(LIST_FIELDS, query)},
    )
