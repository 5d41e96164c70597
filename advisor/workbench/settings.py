"""The shop file on the page. The browser holds the changes until they are saved, all or none."""

import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from advisor.export.shop_file import new_text
from advisor.intake.shop.settings import FORMAT, parse_settings, text_of
from advisor.language.errors import InputError
from advisor.language.voice import Voice, printable
from advisor.model.units import UnitSystem
from advisor.resources import bundled_root, word_list
from advisor.shop.rules import bundled_rules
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
# As the shop file's errors name a grade's or a steel's key: materials[2].tensile
_ENTRY_KEY = re.compile(r"(\w+)\[(\d{1,4})\]\.(\w+)")
# Any setting but a table's file, as in lang or defaults.plate.
_KEY = rf"^(?:{'|'.join(CHOICES)}|(?:defaults|rules)\.\w+)$"
_Key = Annotated[str, Field(pattern=_KEY)]


class Draft(PageState):
    """What differs from the file, typed in `units`."""

    units: UnitSystem | None = None
    values: dict[_Key, str] = Field(default_factory=dict)
    entries: dict[str, list[dict[str, str]]] = Field(default_factory=dict)  # the grades or the steels, whole
    tables: dict[str, list[str]] = Field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return not (self.values or self.entries or self.tables)


def rule_defaults() -> dict[str, tuple[float, str]]:
    """Each rule's built-in value, and its meaning."""
    files = (path.name for path in (bundled_root() / "data").glob("*rules.csv"))
    meanings = {row.get("name"): row.get("meaning", "") for name in files for row in word_list(name)}
    return {name: (value, meanings.get(name, "")) for name, (value, _) in bundled_rules().rows.items()}


def shop_file_now(shop: LiveShop) -> ShopFile:
    """As it stands on disk, even if a table that it names is faulty; or as a new one would start."""
    path = shop.path or Path("punch.toml")
    exists = shop.path and shop.path.exists()
    return parse_settings(text_of(path) if exists else new_text(FORMAT, None, None, Voice()), path)


def _in_units(values: Mapping[str, Any], old: UnitSystem | None, new: UnitSystem | None) -> dict[str, str]:
    """A rule names its own unit, and its name is no field's, so it stays as it is."""
    return {
        key: with_unit(key.rpartition(".")[2], as_typed(value), old, new) for key, value in values.items()
    }


def values_of(draft: Draft, file: ShopFile) -> dict[str, str]:
    saved = {key: file.settings[key] for key in CHOICES if key in file.settings}
    for section in ("defaults", "rules"):
        saved |= {f"{section}.{name}": value for name, value in file.settings.get(section, {}).items()}
    return _in_units(saved, file.units, draft.units) | draft.values


def entries_of(kind: str, draft: Draft, file: ShopFile) -> list[dict[str, str]]:
    if kind in draft.entries:
        return draft.entries[kind]
    return [_in_units(entry, file.units, draft.units) for entry in file.settings.get(kind, [])]


def tables_of(kind: str, draft: Draft, file: ShopFile) -> list[str]:
    named = draft.tables.get(kind, file.settings.get(kind)) or ([BUNDLED] if kind == "catalog" else [])
    return [named] if isinstance(named, str) else list(named)


def after(action: Action, draft: Draft, file: ShopFile, units: UnitSystem | None) -> Draft:
    draft.values = _in_units(draft.values, draft.units, units)
    draft.entries = {
        kind: [_in_units(entry, draft.units, units) for entry in entries]
        for kind, entries in draft.entries.items()
    }
    draft.units, name = units, action.name
    match action.do:
        case "set" if (key := _ENTRY_KEY.fullmatch(name)) and key[3] in LISTS.get(key[1], ()):
            draft.entries[key[1]] = entries = entries_of(key[1], draft, file)
            for entry in entries[int(key[2]) - 1 : int(key[2])]:
                entry[key[3]] = action.value.strip()
        case "set" if re.fullmatch(_KEY, name):
            draft.values[name] = action.value.strip()
        case "add_entry" if name in LISTS:
            draft.entries[name] = [*entries_of(name, draft, file), {}]
        case "remove_entry" if name in LISTS:
            numbered = enumerate(entries_of(name, draft, file), 1)
            draft.entries[name] = [entry for number, entry in numbered if number != action.row]
        case "remove_table" if name in FILE_KEYS:
            draft.tables[name] = [each for each in tables_of(name, draft, file) if each != action.value]
        case "add_bundled":
            draft.tables["catalog"] = list(dict.fromkeys([BUNDLED, *tables_of("catalog", draft, file)]))
        case "discard":
            return Draft(units=units)
    return draft


def _changes(draft: Draft, file: ShopFile) -> dict[str, Any]:
    """In the file's own shape. Its units may be changing too, and no figure may change its size with them."""
    values = values_of(draft, file)
    units = next((each for each in ("si", "kgf", "inch") if each == values.get("units")), None)
    all_move = units != file.units
    changes: dict[str, Any] = {}
    for key, text in _in_units(values, draft.units, units).items():
        section, _, name = key.rpartition(".")
        if key in draft.values or (all_move and section == "defaults"):
            (changes.setdefault(section, {}) if section else changes)[name] = _stored(key, text)
    for kind in LISTS:
        if kind in draft.entries or all_move:
            entries = (_in_units(entry, draft.units, units) for entry in entries_of(kind, draft, file))
            changes[kind] = [{key: _stored(key, text) for key, text in entry.items()} for entry in entries]
    for kind, names in draft.tables.items():
        if kind in FILE_KEYS:
            changes[kind] = names if kind == "catalog" else "".join(names[:1])
    return changes


def _stored(key: str, text: str) -> Any:
    if key == "other_names":
        return [name for part in re.split("[,、，]", text) if (name := part.strip())]
    if key.startswith("rules.") and re.fullmatch(r"\d{1,12}(\.\d+)?", text):
        return float(text) if "." in text else int(text)
    return text


def save(draft: Draft, shop: LiveShop) -> None:
    with shop.lock:
        file = shop_file_now(shop)
        # Only the file itself or `add_table` names a table, so none can be read from elsewhere.
        for kind, names in draft.tables.items():
            named = [BUNDLED, *tables_of(kind, Draft(), file)] if kind in FILE_KEYS else []
            draft.tables[kind] = [name for name in names if name in named]
        _save(draft, file, shop)


def _save(draft: Draft, file: ShopFile, shop: LiveShop) -> None:
    if shop.path is None:
        raise InputError("web.read_only")
    draft.entries = {
        kind: [each for each in rows if any(each.values())] for kind, rows in draft.entries.items()
    }
    shop.use(save_settings(shop.setup(), _changes(draft, file), shop.path))


def add_table(kind: str, upload: Upload, draft: Draft, shop: LiveShop) -> None:
    """Copies it into the shop's folder and saves. A price list replaces an older one of its name."""
    if shop.path is None or kind not in FILE_KEYS:
        raise InputError("web.read_only")
    with shop.lock:
        file, wanted = shop_file_now(shop), _safe_name(upload.name)
        path = _free_path(shop.path.parent, wanted)
        named = [BUNDLED, *tables_of(kind, Draft(), file)]
        same = re.compile(rf"{re.escape(wanted.stem)}( \(\d+\))?{re.escape(wanted.suffix)}", re.IGNORECASE)
        others = [name for name in tables_of(kind, draft, file) if name in named and not same.fullmatch(name)]
        tables = {kind: [*others, path.name] if kind == "catalog" else [path.name]}
        make_folder(path)
        write_whole(path, upload.data)
        try:
            _save(Draft(tables=tables), file, shop)
        except Exception:
            path.unlink()
            raise
        draft.tables.pop(kind, None)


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
