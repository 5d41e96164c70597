"""The label files: `reports/labels/<language>/<area>.toml` holds the keys `<area>.<name>`."""

import tomllib
from functools import cache
from typing import Literal, get_args

from advisor.resources import bundled_root

Language = Literal["en", "th", "ja"]
LANGUAGES: tuple[Language, ...] = get_args(Language)


@cache
def area_labels(language: Language, area: str) -> dict[str, str]:
    """One file's labels by name. English stands in for any that are missing."""
    path = bundled_root() / "reports" / "labels" / language / f"{area}.toml"
    own: dict[str, str] = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    return own if language == "en" else area_labels("en", area) | own


@cache
def label(language: Language, key: str) -> str:
    area, name = key.split(".", 1)
    return area_labels(language, area)[name]
