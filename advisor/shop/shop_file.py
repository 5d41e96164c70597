"""What a shop's own file, `punch.toml`, has set, so that an answer can say which values came from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from advisor.model.units import UnitSystem


@dataclass(frozen=True)
class ShopFile:
    path: Path
    # The whole file, as typed.
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def units(self) -> UnitSystem | None:
        """Of the file's own bare numbers, whatever units an answer is asked in."""
        units: UnitSystem | None = self.settings.get("units")
        return units

    @property
    def defaults(self) -> Mapping[str, Any]:
        """Job field → its value, typed as in a cell. A blank one sets nothing."""
        return {name: cell for name, cell in self.settings.get("defaults", {}).items() if str(cell).strip()}

    def paths(self, key: str) -> list[Path]:
        """The files that a key names. Backslashes part folders on any system, so the file can be shared."""
        named = self.settings.get(key) or []
        return [
            Path(each) if each == "bundled" else self.path.parent / each.replace("\\", "/")
            for each in ([named] if isinstance(named, str) else named)
        ]
