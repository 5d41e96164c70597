"""The text of a shop file: a new one with its comments, or an old one with some values changed."""

import re
from collections.abc import Mapping, MutableMapping, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

import tomlkit

from advisor.language.voice import Voice
from advisor.shop.rules import bundled_rules
from advisor.shop.sheet_grades import families

Entries = Sequence[Mapping[str, Any]]


def new_text(file_format: int, voice: Voice, **chosen: str | None) -> str:
    """It sets only what is `chosen`, of `lang`, `units` and `prefer`."""

    def comment(name: str, **fields: Any) -> str:
        return "\n".join(f"# {line}" for line in voice(f"shop.about_{name}", **fields).split("\n"))

    def setting(key: str, example: str) -> str:
        return f'{key} = "{chosen[key]}"' if chosen.get(key) else f'# {key} = "{example}"'

    rules = bundled_rules()
    shown = ("marginal_share", "shear_ratio", "stripping_share", "backing_plate_mpa", "press_margin")
    example_rules = "\n".join(f"# {name} = {rules[name]:g}" for name in shown)
    return f"""\
{comment("file")}
format = {file_format}

{comment("display")}
{setting("lang", "en")}
{setting("units", "si")}

{comment("tables")}
# catalog = ["bundled", "our-catalog.xlsx"]
# prices = "prices.xlsx"
# stock = "stock.xlsx"
# curves = "curves.csv"
# cost_index = "cost-index.csv"

[defaults]
{comment("defaults")}
{setting("prefer", "advised")}
# plate = "25 mm"
# shots = "500k"
# guided = true
# clearance = "ordinary"

[rules]
{comment("rules")}
{example_rules}

{comment("materials", families=list(families()))}
# [[materials]]
# name = "Coil 7"
# tensile = "640 MPa"
# family = "high_strength"

{comment("steels")}
# [[steels]]
# name = "DRM3"
# modulus = "210 GPa"
# curve_of = "SKH51"
"""


def edited(text: str, settings: Mapping[str, Any], changes: Mapping[str, Any]) -> str:
    """`settings` are what the text now says. Comments, and values that do not change, stay as typed."""
    whole, rest = re.sub(r"\r\n?", "\n", text).replace("\xa0", " "), dict(changes)
    for key, entries in changes.items():
        if isinstance(entries, list) and all(isinstance(entry, Mapping) for entry in entries):
            # From a [[heading]] to its last value. The comments after that belong to what follows.
            block = rf"(?m)(^[ \t]*\[\[ *{key} *\]\].*\n(?:(?:[ \t]*(?:#.*)?\n)*[ \t]*[^\s#\[].*\n)*)"
            parts, old = re.split(block, whole.removesuffix("\n") + "\n"), settings.get(key, [])
            if isinstance(old, list) and len(parts[1::2]) == len(old) and (old or entries):
                whole = _with_entries(parts, key, old, rest.pop(key))
    whole = _changed(whole, settings, rest) if rest else whole
    return whole.replace("\n", "\r\n") if "\r\n" in text else whole


def _changed(text: str, old: Mapping[str, Any], changes: Mapping[str, Any]) -> str:
    document = tomlkit.parse(text)
    _change(document, old, changes)
    return tomlkit.dumps(document)


def _with_entries(parts: list[str], key: str, old: Entries, new: Entries) -> str:
    """Every second part is the block of an `old` entry. Each is edited apart, so that no comment moves."""
    new = [entry for entry in map(_without_blanks, new) if entry]
    was, now = ([str(entry.get("name")) for entry in entries] for entries in (old, new))
    heading = f"[[{key}]]\n"
    for _, start, end, first, last in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        for at, entry in zip_longest(range(start, end), new[first:last]):
            if at is None:
                parts[2 * end - 1 if end else 0] += "\n" + heading + _changed("", {}, entry)
            elif entry is None:
                parts[2 * at + 1] = ""
            else:
                top, values = parts[2 * at + 1].split("\n", 1)
                parts[2 * at + 1] = f"{top}\n{_changed(values, old[at], dict.fromkeys(old[at]) | entry)}"
    return "".join(parts)


def _change(table: MutableMapping[str, Any], old: Mapping[str, Any], changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        if isinstance(value, list):
            value = [entry for entry in map(_without_blanks, value) if entry]
        if isinstance(value, Mapping):
            if key in table or _without_blanks(value):
                table.setdefault(key, {})
                _change(table[key], old.get(key, {}), value)
        elif value in (None, "", []):
            table.pop(key, None)
        elif key not in old or str(value) != str(old[key]):  # a form sends 25 as "25"
            table[key] = value


def _without_blanks(entry: Any) -> Any:
    if not isinstance(entry, Mapping):
        return entry
    return {key: value for key, value in entry.items() if value not in (None, "", [])}
