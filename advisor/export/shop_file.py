"""The text of a shop file: a new one with its comments, or an old one with some values changed."""

import re
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit

from advisor.language.voice import Voice
from advisor.shop.rules import bundled_rules
from advisor.shop.sheet_grades import families


def new_text(file_format: int, lang: str | None, units: str | None, voice: Voice) -> str:
    def comment(name: str, **fields: Any) -> str:
        return "\n".join(f"# {line}" for line in voice(f"shop.about_{name}", **fields).split("\n"))

    def setting(key: str, value: str | None, example: str) -> str:
        return f'{key} = "{value}"' if value else f'# {key} = "{example}"'

    rules = bundled_rules()
    shown = ("marginal_share", "shear_ratio", "stripping_share", "backing_plate_mpa", "press_margin")
    example_rules = "\n".join(f"# {name} = {rules[name]:g}" for name in shown)
    return f"""\
{comment("file")}
format = {file_format}

{comment("display")}
{setting("lang", lang, "en")}
{setting("units", units, "si")}

{comment("tables")}
# catalog = ["bundled", "prices.xlsx"]
# stock = "stock.xlsx"
# curves = "curves.csv"
# cost_index = "cost-index.csv"

[defaults]
{comment("defaults")}
prefer = "advised"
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
    document = tomlkit.parse(re.sub(r"\r\n?", "\n", text))
    _change(document, settings, changes)
    whole = tomlkit.dumps(document)
    return whole.replace("\n", "\r\n") if "\r\n" in text else whole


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
