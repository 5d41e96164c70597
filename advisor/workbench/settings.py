"""The shop file on the page. The browser holds the changes until they are saved, all or none."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from advisor.export.shop_file import new_text
from advisor.intake.shop.settings import (
    ENTRY_KEY,
    FORMAT,
    SEVERAL_FILES,
    entry_setting_name,
    parse_settings,
    setting_name,
    text_of,
)
from advisor.language.errors import InputError
from advisor.language.voice import Message, Voice, printable
from advisor.model.units import UnitSystem
from advisor.resources import bundled_root, word_list
from advisor.shop.rules import bundled_rules, rule_name
from advisor.shop.shop_file import ShopFile
from advisor.workbench.actions import Action, PageState
from advisor.workbench.live_shop import LiveShop
from advisor.workbench.units import as_typed, with_unit
from advisor.workflows.inputs import Upload
from advisor.workflows.outcome import write_whole
from advisor.workflows.shop_file import CHOICES, FILE_KEYS, LISTS, make_folder, save_settings

BUNDLED = "bundled"
_TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
# Any setting but a table's file, as in lang or defaults.plate.
_KEY = rf"^(?:{'|'.join(CHOICES)}|(?:defaults|rules)\.\w+)$"
_Key = Annotated[str, Field(pattern=_KEY)]


class Draft(PageState):
    """Only what was changed, typed in `units`, so that saving leaves anybody else's changes alone."""

    units: UnitSystem | None = None
    values: dict[_Key, str] = Field(default_factory=dict)
    # The grades and the steels, by the ids of `_saved_entries`; a new one's starts with +. None removes one.
    entries: dict[str, dict[str, dict[str, str] | None]] = Field(default_factory=dict)
    tables: dict[str, list[str]] = Field(default_factory=dict)  # those to stop using
    adds_bundled: bool = False
    text: str | None = None  # of a file that cannot be read as settings
    # What the file said of each setting when it was first changed here.
    before: dict[str, str] = Field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return self == Draft(units=self.units)


def rule_defaults() -> dict[str, tuple[Message | str, str, float]]:
    """What each rule is called, its meaning in English, and its built-in value."""
    files = (path.name for path in (bundled_root() / "data").glob("*rules.csv"))
    meanings = {row.get("name"): row.get("meaning", "") for name in files for row in word_list(name)}
    rules = bundled_rules()
    return {name: (rule_name(name), meanings.get(name, ""), rules[name]) for name in rules.rows}


def shop_file_now(shop: LiveShop) -> ShopFile:
    """As it stands on disk, even if a table that it names is faulty; or as a new one would start."""
    path = shop.path or Path("punch.toml")
    exists = shop.path and shop.path.exists()
    return parse_settings(text_of(path) if exists else new_text(FORMAT, Voice()), path)


def _in_units(values: Mapping[str, Any], old: UnitSystem | None, new: UnitSystem | None) -> dict[str, str]:
    """A rule names its own unit, and its name is no field's, so it stays as it is."""
    return {
        key: with_unit(key.rpartition(".")[2], as_typed(value), old, new) for key, value in values.items()
    }


def _saved_values(file: ShopFile) -> dict[str, Any]:
    saved = {key: file.settings[key] for key in CHOICES if key in file.settings}
    for section in ("defaults", "rules"):
        saved |= {f"{section}.{name}": value for name, value in file.settings.get(section, {}).items()}
    return saved


def _saved_entries(kind: str, file: ShopFile) -> dict[str, dict[str, Any]]:
    """By an id, such as "1:Coil 7", that holds when other entries come and go."""
    found, seen = {}, Counter[str]()
    for entry in file.settings.get(kind, []):
        seen[name := str(entry.get("name", ""))] += 1
        found[f"{seen[name]}:{name}"] = entry
    return found


def _saved_text(key: str, file: ShopFile) -> str:
    """For a key of `Draft.before`: defaults.plate, or materials/1:Coil 7/tensile."""
    if "/" not in key:
        return as_typed(_saved_values(file).get(key, ""))
    kind, _, rest = key.partition("/")
    entry, _, name = rest.rpartition("/")
    saved = _saved_entries(kind, file).get(entry) if kind in LISTS else None
    return "removed" if saved is None else as_typed(saved.get(name, ""))


def values_of(draft: Draft, file: ShopFile) -> dict[str, str]:
    return _in_units(_saved_values(file), file.units, draft.units) | draft.values


def entries_of(kind: str, draft: Draft, file: ShopFile) -> dict[str, dict[str, str]]:
    saved = _saved_entries(kind, file).items()
    rows = {entry: _in_units(values, file.units, draft.units) for entry, values in saved}
    for entry, changes in draft.entries.get(kind, {}).items():
        if changes is None:
            rows.pop(entry, None)
        else:  # one that has since left the file keeps its name
            rows[entry] = rows.get(entry, {"name": entry.partition(":")[2]}) | changes
    return rows


def tables_of(kind: str, draft: Draft, file: ShopFile) -> list[str]:
    usual = [BUNDLED] if kind == "catalog" else []
    named = file.settings.get(kind) or usual
    names = [*(usual if draft.adds_bundled else []), *([named] if isinstance(named, str) else named)]
    return [name for name in dict.fromkeys(names) if name not in draft.tables.get(kind, [])] or usual


def _name_of(key: str, file: ShopFile) -> Message | str:
    """For a key of `Draft.before`."""
    if "/" not in key:
        return setting_name(key, file)
    kind, _, rest = key.partition("/")
    entry, _, name = rest.rpartition("/")
    return entry_setting_name(entry.partition(":")[2], name, kind)


def after(action: Action, draft: Draft, file: ShopFile, units: UnitSystem | None) -> Draft:
    draft.values = _in_units(draft.values, draft.units, units)
    draft.entries = {
        kind: {entry: values and _in_units(values, draft.units, units) for entry, values in changes.items()}
        for kind, changes in draft.entries.items()
    }
    draft.units, name, draft.text = units, action.name, None
    draft.before.pop("text", None)

    def entries_meant(kind: str, number: int) -> list[str]:
        """The page names the row that it showed, which may no longer have that number."""
        shown = action.values.get("entry")
        return [shown] if shown else list(entries_of(kind, draft, file))[number - 1 : number]

    match action.do:
        case "set" if (key := ENTRY_KEY.fullmatch(name)) and key[3] in LISTS.get(key[1], ()):
            for entry in entries_meant(key[1], int(key[2])):
                changes = draft.entries.setdefault(key[1], {})
                changes[entry] = (changes.get(entry) or {}) | {key[3]: action.value.strip()}
                draft.before.setdefault(place := f"{key[1]}/{entry}/{key[3]}", _saved_text(place, file))
        case "set" if re.fullmatch(_KEY, name):
            draft.values[name] = action.value.strip()
            draft.before.setdefault(name, _saved_text(name, file))
        case "add_entry" if name in LISTS:
            changes = draft.entries.setdefault(name, {})
            changes[f"+{len(changes)}"] = {}
        case "remove_entry" if name in LISTS:
            draft.entries.setdefault(name, {}).update(dict.fromkeys(entries_meant(name, action.row)))
        case "remove_table" if name in FILE_KEYS:
            draft.tables.setdefault(name, []).append(action.value)
        case "add_bundled":
            draft.adds_bundled = True
            draft.tables["catalog"] = [each for each in draft.tables.get("catalog", []) if each != BUNDLED]
        case "discard":
            return Draft(units=units)
    return draft


def _changes(draft: Draft, file: ShopFile) -> dict[str, Any]:
    """In the file's own shape. Its units may be changing too, and no figure may change its size with them."""
    chosen = values_of(draft, file).get("units")
    units = next((each for each in ("si", "kgf", "inch") if each == chosen), None)

    def changed(saved: Mapping[str, Any], typed: Mapping[str, str]) -> dict[str, Any]:
        moved = _in_units(saved, file.units, units).items()
        texts = {key: text for key, text in moved if text != as_typed(saved[key])}
        return {
            key: _stored(key, text) for key, text in (texts | _in_units(typed, draft.units, units)).items()
        }

    changes: dict[str, Any] = {}
    for key, value in changed(_saved_values(file), draft.values).items():
        section, _, name = key.rpartition(".")
        (changes.setdefault(section, {}) if section else changes)[name] = value
    for kind in LISTS:
        saved, typed = _saved_entries(kind, file), draft.entries.get(kind, {})
        entries = [
            saved[entry] | changed(saved[entry], typed.get(entry) or {})
            if entry in saved
            else changed({}, row)
            for entry, row in entries_of(kind, draft, file).items()
        ]
        if entries != list(saved.values()):
            changes[kind] = entries
    # The draft names no table to use, so none can be read from elsewhere.
    for kind in FILE_KEYS:
        if (names := tables_of(kind, draft, file)) != tables_of(kind, Draft(), file):
            changes[kind] = names if kind in SEVERAL_FILES and names else ""
    return changes


def _stored(key: str, text: str) -> Any:
    if key == "other_names":
        return [name for part in re.split("[,、，]", text) if (name := part.strip())]
    if key.startswith("rules.") and re.fullmatch(r"\d{1,12}(\.\d+)?", text):
        return float(text) if "." in text else int(text)
    return text


def save(draft: Draft, shop: LiveShop) -> None:
    """A setting that was also changed elsewhere is replaced only at the second asking."""
    if shop.path is None:
        raise InputError("web.read_only")
    with shop.lock:
        file = shop_file_now(shop)
        now = {key: _saved_text(key, file) for key in draft.before}
        clashes = [_name_of(key, file) for key in now if now[key] != draft.before[key]]
        draft.before = now
        if clashes:
            raise InputError("shop.changed_elsewhere", settings=clashes)
        for changes in draft.entries.values():
            blank = (key for key, row in changes.items() if key[:1] == "+" and not any((row or {}).values()))
            changes.update(dict.fromkeys(blank))
        shop.use(save_settings(shop.setup(), _changes(draft, file), shop.path))


def mending(action: Action, draft: Draft, path: Path) -> str:
    """The text to show of a file that cannot be read as settings."""
    text = text_of(path)
    if action.do == "discard":
        draft.text = None
        draft.before.pop("text", None)
    elif (action.do, action.name) == ("set", "text"):
        draft.text = action.value
        draft.before.setdefault("text", text)
    return text if draft.text is None else draft.text


def save_mended(draft: Draft, path: Path) -> None:
    """Once it can be read, the form takes over and shows any other fault."""
    old = text_of(path)
    if draft.before.get("text", old) != old:
        draft.before["text"] = old
        raise InputError("shop.changed_elsewhere", settings=Message("shop.text"))
    file = parse_settings(text := old if draft.text is None else draft.text, path)
    for name in (name for kind in FILE_KEYS for name in tables_of(kind, Draft(), file)):
        # As on the form, no table outside the shop's folder can be newly named.
        as_named = rf"""["'= ]{re.escape(_one_slash(name))}["'\s]"""
        if re.search(r"[\\/:]", name) and not re.search(as_named, _one_slash(old) + "\n"):
            raise InputError("shop.table_elsewhere", value=name)
    write_whole(path, re.sub(r"\r?\n", "\r\n" if "\r\n" in old else "\n", text).encode())


def _one_slash(text: str) -> str:
    return re.sub(r"\\+", "/", text)


def add_table(kind: str, upload: Upload, draft: Draft, shop: LiveShop) -> None:
    """Copies it into the shop's folder and saves. A table replaces an older one of its name."""
    if shop.path is None or kind not in FILE_KEYS:
        raise InputError("web.read_only")
    with shop.lock:
        file, wanted = shop_file_now(shop), _safe_name(upload.name)
        path = _free_path(shop.path.parent, wanted)
        same = re.compile(rf"{re.escape(wanted.stem)}( \(\d+\))?{re.escape(wanted.suffix)}", re.IGNORECASE)
        others = [name for name in tables_of(kind, draft, file) if not same.fullmatch(name)]
        changes = {kind: [*others, path.name] if kind in SEVERAL_FILES else path.name}
        make_folder(path)
        write_whole(path, upload.data)
        try:
            shop.use(save_settings(shop.setup(), changes, shop.path))
        except Exception:
            path.unlink()
            raise
        draft.tables.pop(kind, None)
        draft.adds_bundled &= kind != "catalog"


def _safe_name(name: str) -> Path:
    """
    >>> [str(_safe_name(each)) for each in ("../a:b.CSV", "nul.csv")]
    ['a_b.csv', '_nul.csv']
    """
    stem, dot, suffix = re.split(r"[\\/]", printable(name))[-1].rpartition(".")
    if dot + suffix.lower() not in _TABLE_SUFFIXES:
        raise InputError("bench.not_a_table", value=name)
    stem = re.sub(r'[:*?"<>|]', "_", stem)[:60].strip(" .") or "table"
    return Path(f"{'_' if _WINDOWS_DEVICE.match(stem) else ''}{stem}.{suffix.lower()}")


def _free_path(folder: Path, name: Path) -> Path:
    """Nothing in the folder is ever written over."""
    paths = (
        folder / (name if number == 1 else f"{name.stem} ({number}){name.suffix}") for number in count(1)
    )
    return next(path for path in paths if not (path.exists() or path.is_symlink()))
