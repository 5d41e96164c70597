"""The tab that edits the shop file."""

from dataclasses import replace
from typing import Any

from fastapi import APIRouter
from starlette.responses import Response

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.fields import FIELDS, LIST_FIELDS
from advisor.web.diagnose import may_write
from advisor.web.forms import Control, Form, grouped_form, yes_or_no
from advisor.web.query import Asked, Query
from advisor.web.replies import page
from advisor.web.serving.guards import require_local
from advisor.web.workbench.steps import add_step_route, drawn
from advisor.workbench import settings
from advisor.workbench.actions import Action, Step
from advisor.workbench.settings import Draft
from advisor.workbench.units import as_shown
from advisor.workflows.inputs import Upload
from advisor.workflows.shop_file import CHOICES, FILE_KEYS, LISTS, entry_choices

router = APIRouter()
_CHOICE_LABELS = {"lang": "web.language_{}", "units": "web.units_{}", "rank": "bench.rank_{}"}


@router.get("/settings")
def settings_page(query: Asked) -> Response:
    return page(query, "settings", "settings", Form([]), "bench.html")


def _general(query: Query) -> list[Control]:
    voice = query.voice
    return [
        Control(
            key,
            voice(f"bench.setting_{key}"),
            voice("bench.started_with") if key in query.started.flags else "",
            options={word: voice(_CHOICE_LABELS[key].format(word)) for word in words},
            placeholder=voice(f"bench.unset_{key}"),
        )
        for key, words in CHOICES.items()
    ]


def _defaults(query: Query) -> Form:
    def keyed(each: Control) -> Control:
        return replace(yes_or_no(each, query.voice), name=f"defaults.{each.name}", placeholder="")

    form = grouped_form([name for name in LIST_FIELDS if not FIELDS[name].per_hole], query)
    folded = {heading: list(map(keyed, group)) for heading, group in form.folded.items()}
    return Form(list(map(keyed, form.leading)), folded)


def _entry(kind: str, number: int, query: Query) -> list[Control]:
    voice, steels = query.voice, query.started.shop.steels.choices
    words = {
        key: {word: voice(f"shop.{key}_{word}") for word in each} for key, each in entry_choices().items()
    }
    words["curve_of"] = {steel: steel for steel in steels}
    examples = {"tensile": "640 MPa", "modulus": "210 GPa"}
    if voice.units == "inch":
        examples = {"tensile": "93 ksi", "modulus": "30000 ksi"}
    return [
        Control(
            f"{kind}[{number}].{key}",
            voice(f"bench.entry_{key}"),
            voice("web.such_as", example=examples[key]) if key in examples else "",
            options=words.get(key, {}),
        )
        for key in LISTS[kind]
    ]


def _write(step: Step[Draft], data: bytes, query: Query) -> None:
    require_local(query.request)
    action = step.action
    if action.do == "save":
        settings.save(step.work, query.shop)
        step.work = Draft(units=step.work.units)
    else:
        settings.add_table(action.do, Upload(action.name, data), step.work, query.shop)


def _faults(fault: InputError | None) -> list[tuple[str, Message, Message]]:
    """For each: its control, its reason, and the whole message without the file's name."""
    found = []
    for each in [] if fault is None else fault.details or [fault.message]:
        place = each.fields.get("place")
        if isinstance(place, Message) and place.key == "shop.key":
            key, reason = place.fields["key"], each.fields["reason"]
            found.append((key, reason, Message(each.key, place=place.fields["setting"], reason=reason)))
        else:
            found.append(("", each, each))
    return found


def _mend(step: Step[Draft], fault: InputError, query: Query) -> Response:
    """The file cannot be read as settings, so its text is edited instead."""
    if not (may_write(query) and (path := query.shop.path)):
        raise fault
    text = settings.mending(step.action, step.work, path)
    if step.action.do == "save":
        try:
            with query.shop.lock:
                settings.save_mended(step.work, path)
                query.shop.setup()
            return _take(step.model_copy(update={"action": Action()}), b"", query)
        except InputError as error:
            fault = error
    faults = _faults(fault)
    said = [query.voice.say(whole) for *_, whole in faults]
    return drawn(step, "settings_bench.html", query, text=text, fault="\n".join(said), may_write=True)


def _take(step: Step[Draft], data: bytes, query: Query) -> Response:
    shop, before, action = query.shop, query.started, step.action
    if action.do == "open":
        raise InputError("bench.which_table")
    try:
        file = settings.shop_file_now(shop)
    except InputError as error:
        return _mend(step, error, query)
    step.work = settings.after(action, step.work, file, query.units)
    fault, is_saved = shop.fault, False
    if action.do in ("save", *FILE_KEYS):
        try:
            _write(step, data, query)
            file, fault, is_saved = settings.shop_file_now(shop), None, True
        except InputError as error:
            if error.reason.code == "read_only":
                raise
            fault = error
    draft, now = step.work, shop.setup()
    entries = {kind: settings.entries_of(kind, draft, file) for kind in LISTS}
    values = settings.values_of(draft, file)
    for kind, rows in entries.items():
        values |= {
            f"{kind}[{at}].{key}": text
            for at, row in enumerate(rows.values(), 1)
            for key, text in row.items()
        }
    parts: dict[str, Any] = {
        "general": _general(query),
        "defaults": _defaults(query),
        "rules": [
            Control(f"rules.{name}", query.voice.show(called), meaning, placeholder=f"{value:.10g}")
            for name, (called, meaning, value) in settings.rule_defaults().items()
        ],
        "entries": {
            kind: {entry: _entry(kind, at, query) for at, entry in enumerate(rows, 1)}
            for kind, rows in entries.items()
        },
    }
    faults = _faults(fault)
    return drawn(
        step,
        "settings_bench.html",
        query,
        **parts,
        typed={key: as_shown(key.rpartition(".")[2], text, query.voice) for key, text in values.items()},
        errors={key: query.voice.say(reason) for key, reason, _ in faults},
        fault="\n".join(query.voice.say(whole) for *_, whole in faults),
        tables={kind: settings.tables_of(kind, draft, file) for kind in FILE_KEYS},
        started_with=now.flags,
        path=shop.path,
        exists=bool(shop.path and shop.path.exists()),
        may_write=may_write(query),
        is_saved=is_saved,
        notices=[query.voice.say(each) for each in now.notices if each.code != "in_use"],
        starts_anew=(now.lang, now.units) != (before.lang, before.units),
    )


add_step_route(router, "settings", Step[Draft], _take)
