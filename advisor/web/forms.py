"""The controls of the page's forms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from advisor.language.voice import Voice
from advisor.model.fields import FIELDS, JOB_FIELDS, LIST_FIELDS, Group
from advisor.web.query import Query
from advisor.workbench.units import Reader, as_shown, as_typed, job_value, with_unit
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
    placeholder: str = ""  # what holds while it is blank


@dataclass(frozen=True)
class Form:
    leading: Sequence[Control]
    folded: Mapping[str, Sequence[Control]] = field(default_factory=dict)  # by heading
    reader: Reader = job_value

    @property
    def controls(self) -> list[Control]:
        return [*self.leading, *(each for group in self.folded.values() for each in group)]


def yes_or_no(control: Control, voice: Voice) -> Control:
    """A box that is not ticked says nothing, and so cannot overrule a "yes" from elsewhere."""
    if not control.is_switch:
        return control
    options = {word: voice(f"common.{word}") for word in ("yes", "no")}
    return replace(control, is_switch=False, options=options)


def job_control(name: str, query: Query) -> Control:
    shop, voice = query.started.shop, query.voice
    label, hint = voice(f"field.{name}"), field_hint(name, shop, voice)
    if not (row := FIELDS.get(name)):
        return Control(name, label, hint)
    options = {word: voice(row.label_of(word)) for word in row.choices}
    if name == "steel":
        options = {steel: steel for steel in shop.steels.choices}
    unit = voice.unit(row.kind)[0] if row.kind in ("length", "stress") else ""
    control = Control(name, label, hint, unit, options, is_switch=row.kind == "yes_no")
    if not shop.file or name not in shop.file.defaults:
        if name in ("shots", "safety") and row.default:  # the others' defaults depend on the job
            return replace(control, placeholder=voice.show(shop.rules[str(row.default)], "number"))
        return inheriting(control, str(row.default), voice) if name == "prefer" else control
    usual = with_unit(name, as_typed(shop.file.defaults[name]), shop.file.units, query.units)
    return inheriting(control, usual, voice)


def inheriting(control: Control, value: str, voice: Voice) -> Control:
    """One that shows the value that holds while it is blank."""
    control = yes_or_no(control, voice)
    if control.options and control.name in FIELDS and FIELDS[control.name].or_any:
        control = replace(control, options={**control.options, "any": voice("shop.any")})
    shown = control.options.get(value, as_shown(control.name, value, voice).shown)
    return replace(control, placeholder=f"({shown})" if control.options and shown else shown)


def own_control(name: str, voice: Voice, **how: Any) -> Control:
    """For something that is no job field."""
    return Control(name, voice(f"web.field_{name}"), voice(f"web.hint_{name}"), **how)


def grouped_form(names: Sequence[str], query: Query) -> Form:
    groups = {
        group: [job_control(name, query) for name in names if FIELDS[name].group == group]
        for group in get_args(Group)
    }
    leading = groups.pop("main")
    return Form(leading, {query.voice(f"web.group_{group}"): each for group, each in groups.items()})


def job_form(query: Query, *first: str) -> Form:
    form = grouped_form(JOB_FIELDS, query)
    return replace(form, leading=[*(job_control(name, query) for name in first), *form.leading])


def table_controls(voice: Voice) -> list[Control]:
    """How a spreadsheet is read."""
    return [own_control(name, voice, has_lines=name == "column") for name in ("sheet", "encoding", "column")]


def list_form(query: Query, *, has_file: bool) -> Form:
    voice, form = query.voice, grouped_form([name for name in LIST_FIELDS if name != "hole"], query)
    more = {
        voice("web.group_workbook"): [own_control("calc_sheets", voice)],
        voice("web.group_reading"): table_controls(voice) if has_file else [],
    }
    return replace(form, folded={**form.folded, **more})
