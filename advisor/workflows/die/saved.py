"""The dies that a shop keeps by name, each a project in `dies/` in its folder."""

import re
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from advisor.die.project import Project
from advisor.export.formats.files import write_whole
from advisor.intake.die.project_file import read_project
from advisor.intake.spreadsheets import load
from advisor.language.errors import InputError

FOLDER, _SUFFIX = "dies", ".die.json"
# The folder may be shared with Windows, so its rules hold everywhere.
_NO_NAME = re.compile(r'[<>:"/\\|?*]|^\.|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)', re.IGNORECASE)
_LONGEST_NAME = 80


class SavedDie(NamedTuple):
    name: str
    path: Path
    saved_at: datetime

    def open(self) -> Project:
        """`work_out` then gives its die. A faulty file raises InputError."""
        return read_project(load(self.path))


def saved_dies(shop_folder: Path) -> list[SavedDie]:
    """By name. No file is read, so a faulty one hides no other."""
    found = []
    for path in (shop_folder / FOLDER).glob(f"*{_SUFFIX}"):
        if path.is_file() and not path.name.startswith("."):
            saved_at = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
            found.append(SavedDie(path.name[: -len(_SUFFIX)], path, saved_at))
    return sorted(found, key=lambda each: each.name.casefold())


def saved_die(shop_folder: Path, name: str) -> SavedDie | None:
    """In capitals or not, as on Windows."""
    alike = [each for each in saved_dies(shop_folder) if each.name.casefold() == name.casefold()]
    return max(alike, key=lambda each: each.name == name, default=None)


def save_die(shop_folder: Path, name: str, project: Project) -> None:
    """It replaces a die of that name."""
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable() or _NO_NAME.search(name):
        raise InputError("die.bad_name", most=_LONGEST_NAME)
    folder, old = shop_folder / FOLDER, saved_die(shop_folder, name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError("output.failed", cause=error.strerror).at(str(folder)) from None
    write_whole(old.path if old else folder / f"{name}{_SUFFIX}", project.to_json().encode())
