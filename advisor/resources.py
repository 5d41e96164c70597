"""The version, and where the bundled `catalog/`, `data/` and `reports/` folders are."""

import csv
from functools import cache
from pathlib import Path

__version__ = "0.3.0"


@cache
def bundled_root() -> Path:
    """`advisor/bundled` in an installed wheel, else the repository root."""
    package = Path(__file__).resolve().parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


@cache
def word_list(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a vocabulary in `data/`, as text."""
    with (bundled_root() / "data" / name).open(encoding="utf-8-sig", newline="") as file:
        return tuple(csv.DictReader(file))
