"""Starting a shop file, and changing one."""

import datetime
import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from advisor.export.formats.files import write_whole
from advisor.export.shop_file import edited, new_text
from advisor.intake.shop.settings import CHOICES as CHOICES
from advisor.intake.shop.settings import FILE_KEYS as FILE_KEYS
from advisor.intake.shop.settings import FORMAT, parse_settings, text_of
from advisor.intake.shop.settings import LISTS as LISTS
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, Language
from advisor.language.voice import Voice
from advisor.model.units import DISPLAY_UNITS, UnitSystem
from advisor.shop.punch_steels import KINDS
from advisor.shop.sheet_grades import families
from advisor.workflows.setup import Setup, setup_from, shop_path

Word = TypeVar("Word", bound=str)


def entry_choices() -> dict[str, list[str]]:
    """For the keys of a grade or a steel that take one of a few words."""
    return {"family": list(families()), "kind": list(KINDS)}


def spoken_in(path: Path) -> tuple[Language | None, UnitSystem | None]:
    """The file's language and units, found even where the rest of it is faulty."""
    try:
        text = text_of(shop_path(path))
    except InputError:
        return None, None

    def chosen(key: str, words: tuple[Word, ...]) -> Word | None:
        found = (word for word in words if re.search(rf"""(?m)^\s*{key}\s*=\s*["']{word}["']""", text))
        return next(found, None)

    return chosen("lang", LANGUAGES), chosen("units", tuple(DISPLAY_UNITS))


def start_shop_file(folder: Path, lang: Language | None, units: UnitSystem | None) -> Path:
    path = folder if folder.suffix.lower() == ".toml" else folder / "punch.toml"
    if path.exists():
        raise InputError("shop.exists").at(str(path))
    _write(path, new_text(FORMAT, Voice(lang or "en"), lang=lang, units=units, prefer="advised"))
    return path


def save_settings(setup: Setup, changes: Mapping[str, Any], new_path: Path = Path("punch.toml")) -> Setup:
    """The setup after these changes, which are written only if the whole file is then sound.

    `changes` has the file's own shape. None or "" removes a key, and `materials` and `steels` are given
    whole. A setup with no file gets one at `new_path`.
    """
    path = setup.shop.file.path if setup.shop.file else new_path
    old = text_of(path) if path.exists() else new_text(FORMAT, Voice(setup.voice.language))
    text = edited(old, parse_settings(old, path).settings, changes)
    changed = setup_from(parse_settings(text, path), setup.flags)
    _write(path, text)
    return changed


def adopt_curves(setup: Setup, curves: bytes, new_path: Path) -> Setup:
    """The curves get a new file beside the shop file, so that the earlier ones can be gone back to."""
    if "curves" in setup.flags:
        raise InputError("calibration.curves_by_flag")
    folder, today = (setup.shop.file.path if setup.shop.file else new_path).parent, datetime.date.today()
    names = (f"curves-{today}{f'-{number}' if number > 1 else ''}.csv" for number in count(1))
    path = next(folder / name for name in names if not (folder / name).exists())
    _write(path, curves.decode())
    try:
        return save_settings(setup, {"curves": path.name}, new_path)
    except InputError:
        path.unlink()
        raise


def make_folder(path: Path) -> None:
    """The one that this file is to be in."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError("output.failed", cause=error.strerror).at(str(path)) from None


def _write(path: Path, text: str) -> None:
    make_folder(path)
    write_whole(path, text.encode())
