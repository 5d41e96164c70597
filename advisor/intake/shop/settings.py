"""The text of the shop file, and its keys. What their values mean is read in `own_tables.py`."""

import difflib
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES
from advisor.language.voice import Message
from advisor.model.fields import LIST_FIELDS
from advisor.model.units import DISPLAY_UNITS
from advisor.shop.rules import bundled_rules, rule_name
from advisor.shop.shop_file import ShopFile

# Raise this only when an older release would misread a new file, and go on reading the old ones.
FORMAT = 1
_MOST_BYTES = 1_000_000
CHOICES = {"lang": LANGUAGES, "units": tuple(DISPLAY_UNITS), "rank": ("price", "run")}
FILE_KEYS = ("catalog", "prices", "stock", "curves", "cost_index")
SEVERAL_FILES = ("catalog", "prices")
_TOP = ("format", *CHOICES, *FILE_KEYS)
LISTS = {
    "materials": ("name", "other_names", "family", "tensile", "shear"),
    "steels": ("name", "other_names", "kind", "modulus", "curve_of"),
}
# The key of a grade's or a steel's setting: materials[2].tensile
ENTRY_KEY = re.compile(r"(\w+)\[(\d{1,4})\](?:\.(.+))?")


def _sections() -> dict[str, Collection[str]]:
    return {"defaults": LIST_FIELDS, "rules": list(bundled_rules().rows)}


def place_of(file: ShopFile, key: str) -> Message:
    return Message("shop.key", file=str(file.path), key=key, setting=setting_name(key, file))


def setting_name(key: str, file: ShopFile) -> Message | str:
    """What users call a key, such as materials[1].tensile. An unknown one is named as it was typed."""
    if (found := ENTRY_KEY.fullmatch(key)) and found[1] in LISTS:
        entries = file.settings.get(found[1], [])[int(found[2]) - 1 :]
        name = entries[0].get("name") if entries and found[3] != "name" else None
        row = Message("shop.row", section=Message(f"bench.own_{found[1]}"), row=found[2])
        return entry_setting_name((isinstance(name, str) and name.strip()) or row, found[3], found[1])
    if key in CHOICES or key in FILE_KEYS:
        return Message(f"bench.{'setting' if key in CHOICES else 'table'}_{key}")
    section, _, name = key.partition(".")
    if section == "defaults" and name in LIST_FIELDS:
        return Message("shop.of_entry", entry=Message("bench.defaults"), setting=Message(f"field.{name}"))
    return rule_name(name) if section == "rules" and name else name or key


def entry_setting_name(entry: Message | str, key: str | None, kind: str) -> Message | str:
    if key not in LISTS.get(kind, ()):
        return entry
    return Message("shop.of_entry", entry=entry, setting=Message(f"bench.entry_{key}"))


def text_of(path: Path) -> str:
    """Notepad may have saved it with a byte-order mark, or in the computer's own code page."""
    from advisor.intake.spreadsheets.formats.codepages import decode

    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except (OSError, ValueError):
        raise InputError("shop.unreadable" if path.is_file() else "shop.missing").at(str(path)) from None
    if len(data) > _MOST_BYTES or data.startswith(b"PK\x03\x04"):
        raise InputError("shop.not_a_shop_file").at(str(path))
    try:
        return decode(data, None)[0]
    except InputError:
        raise InputError("shop.encoding").at(str(path)) from None


def parse_settings(text: str, path: Path) -> ShopFile:
    """With every key known, and every value of the right sort."""
    text = re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")  # as pasted from a web page
    try:
        file = ShopFile(path, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise _bad_line(text, str(error), path) from None
    except (RecursionError, ValueError):
        raise InputError("shop.not_a_shop_file").at(str(path)) from None
    found = file.settings.get("format", FORMAT)
    if type(found) is not int or found < 1:
        raise InputError("shop.format", value=found, known=FORMAT).at(place_of(file, "format"))
    if found > FORMAT:
        raise InputError("shop.newer", found=found, known=FORMAT).at(place_of(file, "format"))
    refuse([error.at(place_of(file, key), key) for key, error in _faults(file.settings)])
    return file


def refuse(faults: list[InputError]) -> None:
    if len(faults) == 1:
        raise faults[0]
    if faults:
        whole = InputError("catalogs.faulty", count=len(faults)).at(None, faults[0].field)
        raise whole.listing([fault.message for fault in faults[:30]])


def _bad_line(text: str, complaint: str, path: Path) -> InputError:
    lines = text.rstrip("\n").split("\n")
    named = re.search(r"at line (\d+)", complaint)
    number = min(int(named[1]), len(lines)) if named else len(lines)
    line, key = lines[number - 1].strip(), "shop.bad_line"
    if "\\" in line:
        key = "shop.backslash"
    elif re.search("overwrite|twice", complaint):
        key = "shop.twice"
    return InputError(key, value=line).at(Message("shop.line", file=str(path), line=number))


def _faults(settings: Mapping[str, Any]) -> Iterator[tuple[str, InputError]]:
    sections = _sections()
    for key, value in settings.items():
        if key in sections:
            if isinstance(value, dict):
                yield from _entry_faults(value, key, sections[key])
            else:
                yield key, InputError("shop.needs_heading", heading=f"[{key}]")
        elif key in LISTS:
            if isinstance(value, list) and all(isinstance(entry, dict) for entry in value):
                for number, entry in enumerate(value, 1):
                    yield from _entry_faults(entry, f"{key}[{number}]", LISTS[key])
            else:
                yield key, InputError("shop.needs_heading", heading=f"[[{key}]]")
        elif key not in _TOP:
            yield key, _unknown(key, value, (*_TOP, *sections, *LISTS))
        elif key in CHOICES and value not in CHOICES[key]:
            yield key, InputError("values.unknown_word", value=value, choices=list(CHOICES[key]))
        elif key in FILE_KEYS:
            for name in value if key in SEVERAL_FILES and isinstance(value, list) else [value]:
                if not isinstance(name, str):
                    yield key, InputError("shop.needs_file_name", value=name)
                elif re.search("[\x00-\x1f]", name):  # "data\new.xlsx" holds a line break
                    yield key, InputError("shop.backslash", value=repr(name)[1:-1])


def _entry_faults(
    entry: Mapping[str, Any], section: str, known: Collection[str]
) -> Iterator[tuple[str, InputError]]:
    for key, value in entry.items():
        each = value if key == "other_names" and isinstance(value, list) else [value]
        if key not in known:
            yield f"{section}.{key}", _unknown(key, value, known)
        elif not all(isinstance(one, str | int | float) for one in each):
            yield f"{section}.{key}", InputError("shop.one_value", value=value)


def _unknown(key: str, value: Any, known: Collection[str]) -> InputError:
    if key in _TOP:
        return InputError("shop.belongs_on_top", key=key, value=value)
    for section, keys in _sections().items():
        if key in keys:
            return InputError("shop.belongs_under", key=key, value=value, heading=f"[{section}]")
    if near := difflib.get_close_matches(key[:100].lower(), known, n=3, cutoff=0.7):
        return InputError("shop.key_near", key=key, value=value, near=near)
    return InputError("shop.key_unknown", key=key, value=value, known=list(known))
