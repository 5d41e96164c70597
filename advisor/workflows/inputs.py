"""What a workflow is given."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from advisor.intake.rows import Entries
from advisor.intake.table import ReadOptions
from advisor.intake.table import Upload as Upload
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class Inputs:
    setup: Setup
    # Flags or parameters by name, as typed. One that may be repeated is a list.
    values: Mapping[str, Any] = field(default_factory=dict)
    as_flags: bool = False
    # Where the page keeps the shop's files, even before there is a shop file.
    shop_folder: Path | None = None

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    def entries(self, names: Iterable[str] = ()) -> Entries:
        cells = {name: self[name] for name in names}
        for name, cell in cells.items():
            if isinstance(cell, list):  # each entry of `together` has commas of its own
                cells[name] = ("; " if name == "together" else ",").join(cell)
        return Entries(cells, self.setup.units, self.as_flags)

    def name_of(self, name: str) -> str:
        """As an error's place."""
        return self.entries().name_of(name)

    def reading(self) -> ReadOptions:
        typed = ReadOptions.typed(
            self["sheet"], self["encoding"], self["column"] or (), self.name_of("column")
        )
        defaults = self.setup.shop.file.defaults if self.setup.shop.file else {}
        given = (name for name, value in self.values.items() if value not in (None, ""))
        return replace(typed, given=frozenset((*given, *defaults)))


def load_file(path: Path) -> Upload:
    """For the commands, which reach intake only through workflows."""
    from advisor.intake.spreadsheets import load

    return load(path)
